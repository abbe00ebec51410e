// Runs the examples as they are printed.

import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { encode, inspect } from '../../build/index.js';
import { scripts } from '../../package.json';
import { renderScene } from '../../src/scene/index.js';
import { frame, workspace } from '../cli/support.js';
import { assertWithinBound } from '../exact/maps.js';
import { blocksOf, proseOf } from './markdown.js';

/** Inside the package, Node resolves `edgel` to the build. */
const runModule = (code) => execFileSync(process.execPath, ['--input-type=module', '-e', code], { encoding: 'utf8' });

const [setUp, commands] = blocksOf('README.md', 'sh');

test("the README's library example gives the copy that its comment promises", () => {
  const [example] = blocksOf('README.md', 'js');
  const report = `const error = data.reduce((most, sample, i) => Math.max(most, Math.abs(sample - copy.data[i])), 0);
    console.log(JSON.stringify({ ...copy, data: copy.data.constructor.name, error }));`;
  const { error, ...copy } = JSON.parse(runModule(example + report));
  expect(copy).toEqual({ width: 640, height: 480, data: 'Uint16Array', metersPerUnit: 0.001 });
  expect(error).toBeLessThanOrEqual(2);
});

test("the README's commands code a PNG within 2 and give it back", () => {
  const { writePng, readPng, shell } = workspace();
  writePng('depth.png', frame());
  expect(shell(`set -e; npx() { "$@"; }\n${commands}`)).toMatchObject({ status: 0 });
  assertWithinBound(frame(), readPng('back.png'), { maxError: 2 });
});

test("the README's npm start prints a table of the sample", () => {
  expect(setUp).toContain('npm start');
  // Without its build, since other tests are using this one.
  const [, script] = scripts.start.split(' && ');
  expect(execFileSync('npx', ['--no', ...script.split(' ')], { encoding: 'utf8' })).toMatch(/psnr: 45 .* dB/);
});

test("each row of the README's modes picks the method that it names", () => {
  const map = renderScene({ width: 320, height: 240 }).depth;
  const rows = [...proseOf('README.md').matchAll(/\| (None|`\{.*\}`) +\| `(\w+)` +\|$/gm)];
  expect(new Set(rows.map(([, , method]) => method)).size).toBe(6);
  for (const [, cell, method] of rows) {
    for (const options of cell.match(/\{.*?\}/g) ?? ['{}']) {
      expect(inspect(encode(map, new Function(`return ${options}`)())).method, options).toBe(method);
    }
  }
});

test("the library page's examples keep a hole, and report the bytes that a map needs", () => {
  const [roundTrip, failure] = blocksOf('docs/library.md', 'js');
  expect(runModule(`${roundTrip} console.log(method, String(copy.data[2]));`)).toBe('predictive NaN\n');
  expect(runModule(failure)).toMatch(/needs at least \d+/);
});
