// Turns each assembly/**/<name>/index.ts into build/kernels/<name>.js: one library, for all three back ends.

import { mkdirSync, writeFileSync } from 'node:fs';
import { findEntries, javaScript, nameOf } from './javascript.js';
import { compileAll, moduleLiteral } from './modules.js';

const OUTPUT = 'build/kernels';
const TARGETS = ['simd', 'wasm'] as const;

/** Returns each library's SIMD module, by its name. */
export async function buildKernels(): Promise<Map<string, Buffer<ArrayBuffer>>> {
  mkdirSync(OUTPUT, { recursive: true });
  const entries = findEntries();
  const binaries = await compileAll(
    entries.flatMap((entry) => TARGETS.map((target) => ({ entry: `assembly/${entry}.ts`, target }))),
  );
  for (const [index, entry] of entries.entries()) {
    const name = nameOf(entry);
    const [simd, wasm] = binaries.slice(2 * index, 2 * index + 2).map((binary) => moduleLiteral(binary));
    const js = await javaScript(entry);
    writeFileSync(`${OUTPUT}/${name}.js`, `export default {\nsimd: ${simd},\nwasm: ${wasm},\njs: ${js},\n};\n`);
    writeFileSync(
      `${OUTPUT}/${name}.d.ts`,
      `import type * as Kernels from '../../assembly/${entry}.js';
import type { Library } from '../../src/runtime/library.js';
declare const library: Library<typeof Kernels>;
export default library;
`,
    );
  }
  return new Map(entries.map((entry, index) => [nameOf(entry), binaries[2 * index]]));
}
