// Builds the package. With the argument `code`, only the kernels and the bundles: enough for most tests.

import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { buildBundles } from './build/bundles.js';
import { buildKernels } from './build/kernels.js';
import { buildPlayground } from './build/playground.js';
import { buildPython } from './build/python.js';
import { buildVendored } from './build/vendor.js';

function buildTypes(): void {
  rmSync('build/types', { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}

buildVendored();
await buildBundles(await buildKernels());
await buildPython();
if (process.argv[2] !== 'code') {
  await buildPlayground();
  buildTypes();
}
