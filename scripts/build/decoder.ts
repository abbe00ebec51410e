// Bundles `edgel/decode`. Plain imports leave the encoders out. A library has the kernels of both sides in one
// module, so this also drops the kernels that no remaining code calls.

import { type BuildOptions, build, type Plugin } from 'esbuild';
import { cached, moduleLiteral } from './modules.js';

/** The module without the exports that are not in `wanted`, and without the functions that only they reach. */
function prune(binary: Uint8Array<ArrayBuffer>, wanted: Set<string>): Promise<Buffer> {
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(binary));
  const unwanted = exported.map(({ name }) => name).filter((name) => !wanted.has(name));
  return cached([binary, `without ${unwanted}`], async () => {
    const { default: binaryen } = await import('assemblyscript/binaryen');
    const module = binaryen.readBinary(binary);
    module.setFeatures(binaryen.Features.SIMD128 | binaryen.Features.BulkMemory);
    for (const name of unwanted) module.removeExport(name);
    module.runPasses(['remove-unused-module-elements']);
    return module.emitBinary();
  });
}

/** Resolves `#kernels/<name>` to a library that has only a SIMD module. The modules lie together, where gzip finds what they share. */
const librariesOf = (names: string[], moduleOf: (name: string) => Promise<Buffer>): Plugin => ({
  name: 'SIMD libraries',
  setup(bundler) {
    const namespace = 'library';
    const declare = async (name: string, i: number) =>
      `export const module${i} = ${moduleLiteral(await moduleOf(name))};`;
    bundler.onResolve({ filter: /^#kernels\// }, ({ path }) => ({
      path: path.split('/')[1],
      namespace,
      sideEffects: false,
    }));
    bundler.onLoad({ filter: /./, namespace }, async ({ path }) => ({
      contents: names.includes(path)
        ? `import { module${names.indexOf(path)} as simd } from '#kernels/*'; export default { simd };`
        : (await Promise.all(names.map(declare))).join('\n'),
    }));
  },
});

/** `modules` are the SIMD modules, by their library's name. */
export async function buildDecoder(options: BuildOptions, modules: Map<string, Buffer<ArrayBuffer>>): Promise<void> {
  const bundle = (moduleOf: (name: string) => Promise<Buffer>, more: BuildOptions = {}) =>
    build({
      ...options,
      ...more,
      entryPoints: ['src/decode.ts'],
      plugins: [librariesOf([...modules.keys()], moduleOf)],
    });
  // Kernels are called by their names, which minifying keeps, so a trial bundle tells which ones are used.
  const { outputFiles = [] } = await bundle(async () => Buffer.alloc(0), { write: false, minify: true });
  const words = new Set(outputFiles[0].text.match(/\w+/g));
  await bundle((name) => prune(modules.get(name) as Buffer<ArrayBuffer>, words));
}
