// Bundles the package's entries into build/.

import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { buildDecoder } from './decoder.js';

const common: BuildOptions = { bundle: true, format: 'esm', target: 'es2022', outdir: 'build', logLevel: 'warning' };

/** Resolves `#kernels/<name>` to the built libraries, and lets a bundle drop the ones that it does not use. */
export const builtKernels: Plugin = {
  name: 'kernels',
  setup(bundler) {
    bundler.onResolve({ filter: /^#kernels\// }, ({ path }) => ({
      path: resolve('build', `${path.slice(1)}.js`),
      sideEffects: false,
    }));
  },
};

/** The other entries import the built core instead of carrying a copy. */
const sharedCore: Plugin = {
  name: 'shared core',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/index\.js$/ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === resolve('src/index.js') ? { path: './index.js', external: true } : undefined,
    );
  },
};

export async function buildBundles(simdModules: Map<string, Buffer<ArrayBuffer>>): Promise<void> {
  for (const name of readdirSync('build')) if (name.endsWith('.js')) rmSync(`build/${name}`);
  const minify = !process.env.EDGEL_DEBUG;
  await Promise.all([
    build({ ...common, minify, entryPoints: ['src/index.ts'], plugins: [builtKernels] }),
    buildDecoder({ ...common, minify }, simdModules),
    build({
      ...common,
      entryPoints: {
        formats: 'src/formats/index.ts',
        cli: 'src/cli/main.ts',
        pool: 'src/pool/index.ts',
        'pool-worker': 'src/pool/worker.ts',
        'cli-worker': 'src/cli/threads/worker.ts',
      },
      platform: 'node',
      packages: 'external',
      splitting: true,
      plugins: [builtKernels, sharedCore],
    }),
  ]);
  chmodSync('build/cli.js', 0o755);
}
