// Puts into python/ what its package carries from the rest of the project: the codec, the version and the licences.

import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { builtKernels } from './bundles.js';

const PACKAGE = 'python/src/edgel';

const read = (path: string): string => readFileSync(path, 'utf8');

export async function buildPython(): Promise<void> {
  await build({
    entryPoints: ['src/bridge/main.ts'],
    outfile: `${PACKAGE}/bridge.cjs`,
    bundle: true,
    platform: 'node',
    // One CommonJS file starts sooner than a module.
    format: 'cjs',
    target: 'es2022',
    minify: !process.env.EDGEL_DEBUG,
    // Node prints the line at which it fails.
    lineLimit: 500,
    plugins: [builtKernels],
    logLevel: 'warning',
  });
  writeFileSync(`${PACKAGE}/_version.py`, `__version__ = "${JSON.parse(read('package.json')).version}"\n`);
  const loader = 'bridge.cjs includes @assemblyscript/loader, by the AssemblyScript Authors, under this licence:';
  writeFileSync('python/LICENSE', [read('LICENSE'), loader, read('node_modules/assemblyscript/LICENSE')].join('\n\n'));
}
