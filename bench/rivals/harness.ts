// Rivals that are libraries of C or Python. A harness calls them and times the calls itself, so no start-up counts.
//
// Its arguments are: codec, setting, sample type, width, height, frames, rounds, a file of samples, and a file for the
// decoded copy. For each round it prints a line: the bytes, and the milliseconds to encode and to decode all frames.

import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { lazy } from '../../src/runtime/library.js';
import { bytesOf, SAMPLE_ARRAYS, sampleTypeOf } from '../../src/samples.js';
import { joined, type Rival } from '../support/contender.js';
import { pythonWith, runProgram, scratchFile } from '../support/programs.js';
import { median } from '../support/race.js';

/** The program and its first arguments, if it can run here. */
type Harness = () => string[] | undefined;

const MOST_ROUNDS = 5;
/** Rounds stop at about this many samples, which a long clip has in one. */
const SAMPLES_TO_TIME = 4e6;

const source = (name: string) => fileURLToPath(new URL(name, import.meta.url));

const inC: Harness = lazy(() => {
  const program = scratchFile('');
  const words = ['-O3', '-o', program, source('harness.c'), '-lpng', '-lzstd'];
  return spawnSync(process.env.CC ?? 'cc', words).status === 0 ? [program] : undefined;
});

const inPython = (...modules: string[]): Harness =>
  lazy(() => {
    const python = pythonWith(...modules);
    return python ? [python, source('harness.py')] : undefined;
  });

/** A codec with no `level` is given the trial's setting. */
function harnessed(name: string, harness: Harness, codec: string, level?: number): Rival {
  return {
    name,
    installed: () => harness() !== undefined,
    async trialOnFrames(frames, setting) {
      const [program, ...first] = harness() as string[];
      const [{ width, height }, samples] = [frames[0], joined(frames)];
      const type = sampleTypeOf(samples);
      const rounds = Math.min(MOST_ROUNDS, Math.ceil(SAMPLES_TO_TIME / samples.length));
      const files = [scratchFile('.raw', bytesOf(samples)), scratchFile('.raw')];
      const words = [...first, codec, level ?? setting, type, width, height, frames.length, rounds, ...files];
      const lines = runProgram(program, words.map(String)).stdout.trim().split('\n');
      const [bytes, encode, decode] = [0, 1, 2].map((at) => median(lines.map((line) => Number(line.split(' ')[at]))));
      const copy = new SAMPLE_ARRAYS[type](new Uint8Array(readFileSync(files[1])).buffer);
      for (const file of files) rmSync(file);
      return { bytes, copy, encode, decode };
    },
  };
}

/** 6 is the library's default level. */
export const libpng = (level = 6): Rival => harnessed(`PNG, libpng level ${level}`, inC, 'png', level);
export const zstd = harnessed('zstd level 3', inC, 'zstd', 3);
export const rvl = harnessed('RVL, in C', inC, 'rvl', 0);

/** The setting of these two is the error bound. They take a hole for a sample like any other. */
export const lerc = harnessed('LERC with zstd', inPython('numpy', 'imagecodecs'), 'lerc');
export const sz3 = harnessed('SZ3', inPython('numpy', 'h5py', 'hdf5plugin'), 'sz3');
