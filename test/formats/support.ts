// Fixtures, and ffmpeg as a second opinion.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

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

/** For `*.programs.test.ts` files. It fails where ffmpeg is missing. */
export const ffmpegTest = test;

export const ffmpeg = (flags, input) => execFileSync('ffmpeg', ['-v', 'error', ...flags.split(' '), '-'], { input });
