// Random maps and bounds with extreme values, for property tests.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { seededRandom } from '../../src/scene/random.js';
import { assertSameBits, bytesOf, CODECS, draw, TYPES } from './maps.js';

const SPECIALS = [0, 1, 255, 65535, -0, -9999, 1e10, 3e38, -1e308, 5e-324, 1e-42, Number.NaN, Infinity, -Infinity];

/** Two slanted surfaces with noise, and now and then a special value or random bits. */
export function sceneOf({ Type, width, height, seed, offset, slope, noise, oddShare, invalid }, time = 0) {
  const random = seededRandom(seed + time);
  const surface = (x, y) => (x + time > 2 * y ? offset : offset / 2) + slope * (x - y / 3) + noise * random();
  const map = draw(Type, width, height, surface, invalid === undefined ? {} : { invalid });
  const pattern = seededRandom(seed);
  map.data.forEach((_, i) => {
    if (pattern() >= oddShare) return;
    if (pattern() < 0.8) map.data[i] = SPECIALS[Math.floor(pattern() ** 3 * SPECIALS.length)];
    else
      for (const at of bytesOf(map.data.subarray(i, i + 1)).keys())
        bytesOf(map.data)[i * Type.BYTES_PER_ELEMENT + at] = 256 * pattern();
  });
  return map;
}

export const scenesOfSize = (width, height) =>
  fc.record({
    Type: fc.constantFrom(...TYPES),
    width,
    height,
    seed: fc.nat(),
    offset: fc.constantFrom(0, 3, 200, 5000, 65500),
    slope: fc.constantFrom(0, 0.1, 1, -7, 300),
    noise: fc.constantFrom(0, 0.001, 2, 40),
    oddShare: fc.constantFrom(0, 0.02, 0.3, 1),
    invalid: fc.constantFrom(undefined, null, 1, 200, 65535),
  });

export const scenes = scenesOfSize(
  fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 60, max: 80 })),
  fc.integer({ min: 1, max: 14 }),
);

export const bounds = fc.record(
  {
    maxError: fc.constantFrom(0, 1e-310, 1e-7, 0.001, 0.5, 1, 2.5, 20, 1e6, 1.7e308),
    maxRelativeError: fc.constantFrom(0, 1e-12, 1e-4, 0.02, 0.5, 1),
  },
  { requiredKeys: [] },
);

/** Returns the decoded map, once every back end has written the same bytes and read the same samples. */
export function onEveryBackend(map, options) {
  const [bytes, ...others] = CODECS.map((codec) => codec.encode(map, options));
  for (const other of others) assert.deepEqual(other, bytes);
  const [copy, ...copies] = CODECS.map((codec) => codec.decode(bytes));
  for (const other of copies) assertSameBits(copy, other);
  return copy;
}

export const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });
