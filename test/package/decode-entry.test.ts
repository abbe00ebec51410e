import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as small from '../../build/decode.js';
import * as full from '../../build/index.js';
import { renderScene } from '../../src/scene/index.js';
import { encodeCases } from '../browser/support/fingerprints.js';
import { goldenStreams } from '../browser/support/parity.js';

const LEFT_OUT = ['wavelet', 'graph', 'diffusion'];

const { disparity } = renderScene({ width: 40, height: 30 });

function framesOf(entry, stream) {
  try {
    return entry.isKeyframe(stream) ? [...entry.decodeSequence(stream)] : [entry.decode(stream)];
  } catch (error) {
    if (error instanceof full.EdgelError) return error.code;
    throw error;
  }
}

function methodOf(stream) {
  try {
    return full.inspect(stream).method;
  } catch {
    return undefined;
  }
}

test('edgel/decode is one file of at most 140 kB gzipped', () => {
  const code = readFileSync('build/decode.js');
  expect(gzipSync(code).length).toBeLessThanOrEqual(140_000);
  expect(code.toString()).not.toMatch(/\bfrom ?["']|\bimport\(/);
});

test("it decodes the default methods' stills and sequences like the main entry", () => {
  const streams = Object.entries({ ...encodeCases(full), ...goldenStreams() }).filter(([, stream]) =>
    ['pyramid', 'predictive', 'packed'].includes(methodOf(stream)),
  );
  expect(streams.length).toBeGreaterThan(30);
  expect(streams.map(([name]) => name)).toContain('u16 sequence {"step":12}');
  for (const [name, stream] of streams) expect(framesOf(small, stream), name).toEqual(framesOf(full, stream));
});

test('it seeks', async () => {
  const frames = [0, 1, 2].map((time) => renderScene({ width: 40, height: 30, time }).disparity);
  const reader = await small.openSequence(full.encodeSequence(frames));
  expect(await reader.frame(2)).toEqual(frames[2]);
});

test.each(LEFT_OUT)('it names the entry that reads %s', (method) => {
  const refusal = expect.objectContaining({
    code: 'unsupported',
    message: expect.stringContaining(`the ${method} method; import 'edgel'`),
  });
  const options = { method, step: 4 };
  expect(() => small.decode(full.encode(disparity, options))).toThrow(refusal);
  expect(() => [...small.decodeSequence(full.encodeSequence([disparity], options))]).toThrow(refusal);
});
