// The command on one recording: what a second thread gains, and whether memory grows with its length.

import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { bytesOf } from '../../src/samples.js';
import type { DepthMap } from '../../src/types.js';
import { printTable } from '../papers/support/table.js';
import { frameFolder, runCommand, verifyFolder } from '../support/command.js';
import { verify } from '../support/contender.js';
import { figure, mebibytes } from '../support/figures.js';
import { describeSize, renderedSensorFrame, sizeOf } from '../support/inputs.js';
import { scratchFile } from '../support/programs.js';

const digestOf = (path: string): string => createHash('sha256').update(readFileSync(path)).digest('hex');

function rawFile(frames: DepthMap[], count: number): string {
  const path = scratchFile('.raw');
  for (let i = 0; i < count; i++) appendFileSync(path, bytesOf(frames[i % frames.length].data));
  return path;
}

/** Runs a command on one thread and on two. `check` is given each output. */
async function timeBoth(args: string[], suffix: string, check: (output: string) => unknown): Promise<string[]> {
  const runs = [];
  for (const threads of [1, 2]) {
    const output = scratchFile('') + suffix;
    runs.push(runCommand(...args, '-o', output, '--jobs', `${threads}`));
    await check(output);
    rmSync(output, { recursive: true });
  }
  const [one, two] = runs.map(({ seconds }) => seconds);
  return [...[one, two, one / two].map(figure), ...runs.map(({ peakBytes }) => mebibytes(peakBytes))];
}

export async function run(quick: boolean): Promise<void> {
  const size = sizeOf(640, 480, quick);
  const frames = [1, 2, 3].map((seed) => renderedSensorFrame(size, seed));
  const rows = [];
  for (const count of quick ? [6] : [300, 3000]) {
    const [raw, folder, file] = [rawFile(frames, count), await frameFolder(frames, count), scratchFile('.edgl')];
    const fromRaw = ['encode', raw, '--raw', `${size.width}x${size.height}:u16`];
    runCommand(...fromRaw, '-o', file);
    const sameAs = (expected: string) => (output: string) =>
      verify(digestOf(output) === digestOf(expected), `${output} differs from ${expected}`);
    const jobs: [string, ...Parameters<typeof timeBoth>][] = [
      ['Encode, from raw', fromRaw, '.edgl', sameAs(file)],
      ['Encode, from PNG', ['encode', folder], '.edgl', sameAs(file)],
      ['Decode, to raw', ['decode', file], '.raw', sameAs(raw)],
      ['Decode, to PNG', ['decode', file], '/', (output) => verifyFolder(output, frames, count)],
    ];
    for (const [name, ...job] of jobs) rows.push([name, count, ...(await timeBoth(...job))]);
    for (const path of [raw, folder, file]) rmSync(path, { recursive: true });
  }
  printTable(
    `The command on rendered ${describeSize(size)} sensor frames, losslessly`,
    ['Work', 'Frames', 'One thread, s', 'Two threads, s', 'Speed-up', 'Peak MiB, one', 'Peak MiB, two'],
    rows,
  );
}
