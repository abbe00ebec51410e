// Fixtures, and ffmpeg as a second opinion.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { openDepth } from '../../build/formats.js';

const FIXTURES = new URL('fixtures/', import.meta.url);

export const fixture = (name) => readFileSync(new URL(name, FIXTURES));
export const fixtureNames = (pattern) => readdirSync(FIXTURES).filter((name) => pattern.test(name));

export const latin1 = (text) => Buffer.from(text, 'latin1');
export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const bytesOf = (data) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

export async function refusal(work, code, message = /./) {
  const error = await (async () => (typeof work === 'function' ? work() : work))().catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'EdgelError', code, message: expect.stringMatching(message) });
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** All frames of a file, and the warnings that reading them gave as one text. */
export async function readAll(source, options = {}) {
  const warnings = [];
  const file = await openDepth(source, { ...options, onWarning: (message) => warnings.push(message) });
  const maps = [];
  for (let number = 0; number < file.frames; number++) maps.push(await file.frame(number));
  return { maps, said: warnings.join('\n') };
}

export function npy(shape, samples = Buffer.alloc(0), type = '<f4') {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape})}`;
  return Buffer.concat([latin1(`\x93NUMPY\x01\0\x50\0${header.padEnd(80)}`), bytesOf(samples)]);
}

export const ffmpeg = (flags, input) => execFileSync('ffmpeg', ['-v', 'error', ...flags.split(' '), '-'], { input });
