// Python with NumPy and PIL, as a second opinion.

import { execFileSync, spawnSync } from 'node:child_process';
import { test } from 'vitest';

const PYTHON = ['/usr/bin/python3', 'python3'].find(
  (name) => spawnSync(name, ['-c', 'import numpy, PIL']).status === 0,
);

/** For `*.programs.test.ts` files. It fails where Python is missing. */
export const pythonTest = test;

/** Runs a script that has `given`, a list of files, and appends files to `made`. */
export function python(script, given = []) {
  if (!PYTHON) throw new Error('This test needs Python with NumPy and Pillow');
  const program = [
    'import io, json, sys, numpy as np',
    'from PIL import Image',
    'given, made = [io.BytesIO(bytes.fromhex(text)) for text in json.load(sys.stdin)], []',
    'def saved(save, *arrays, **named): file = io.BytesIO(); save(file, *arrays, **named); return file.getvalue()',
    script,
    'json.dump([file.hex() for file in made], sys.stdout)',
  ].join('\n');
  const input = JSON.stringify(
    given.map((file) => Buffer.from(file.buffer, file.byteOffset, file.byteLength).toString('hex')),
  );
  return JSON.parse(execFileSync(PYTHON, ['-c', program], { input, maxBuffer: 2 ** 28 })).map((text) =>
    Buffer.from(text, 'hex'),
  );
}
