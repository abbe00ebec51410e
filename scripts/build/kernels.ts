// Turns each assembly/**/<name>/index.ts into build/kernels/<name>.js: one library, for all three back ends.

import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { build } from 'esbuild';
import { compileAll } from './modules.js';

const OUTPUT = 'build/kernels';
const TARGETS = ['simd', 'wasm'] as const;

/** Without their extension, and from assembly/. */
const findEntries = (): string[] =>
  readdirSync('assembly', { recursive: true, encoding: 'utf8' })
    .filter((path) => basename(path) === 'index.ts')
    .map((path) => path.slice(0, -'.ts'.length).replaceAll('\\', '/'));

const nameOf = (entry: string): string => basename(dirname(entry));

/** A function that makes a fresh instance, with module-level variables of its own like a WebAssembly instance. */
async function javaScript(entry: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export * from './${entry}'; export { attachMemory } from './runtime/mem';`,
      resolveDir: 'assembly',
    },
    bundle: true,
    write: false,
    format: 'iife',
    globalName: 'kernels',
    target: 'es2022',
    minifySyntax: true,
    resolveExtensions: ['.host.ts', '.ts'],
    inject: ['assembly/runtime/builtins.host.ts'],
  });
  return `(checkDeadline) => {\n${outputFiles[0].text}return kernels;\n}`;
}

/** Returns each library's SIMD module, by its name. */
export async function buildKernels(): Promise<Map<string, Buffer<ArrayBuffer>>> {
  mkdirSync(OUTPUT, { recursive: true });
  const entries = findEntries();
  const binaries = await compileAll(
    entries.flatMap((entry) => TARGETS.map((target) => ({ entry: `assembly/${entry}.ts`, target }))),
  );
  for (const [index, entry] of entries.entries()) {
    const name = nameOf(entry);
    const [simd, wasm] = binaries.slice(2 * index, 2 * index + 2).map((binary) => binary.toString('base64'));
    const js = await javaScript(entry);
    writeFileSync(`${OUTPUT}/${name}.js`, `export default {\nsimd: '${simd}',\nwasm: '${wasm}',\njs: ${js},\n};\n`);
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
