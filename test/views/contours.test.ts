import { describe, expect, test } from 'vitest';
import library from '#kernels/von-mises';
import { contoursOf, withFixedContours } from '../../bench/papers/approximation/chains.js';
import { markovComplexity } from '../../bench/papers/approximation/complexity.js';
import { approximateRow } from '../../bench/papers/approximation/row.js';
import { createCodec, decode, encode } from '../../build/index.js';
import { Engine } from '../../src/runtime/engine.js';
import { seededRandom } from '../../src/scene/random.js';

const [EAST, SOUTH, NORTH] = [0, 1, 3];
const engine = new Engine('simd');
const { remember, turnOdds, predictedDirection } = engine.load(library);
const historyOf = (directions) => directions.reduce((history, direction) => remember(history, direction), 1);
const oddsAfter = (directions) =>
  [0, 16].map((shift) => ((turnOdds(historyOf(directions)) >>> shift) & 0xffff) / 65536);

/** Two flat surfaces that meet at a ragged line, with holes on and beside it. */
function raggedMap() {
  const random = seededRandom(2);
  const borders = Array.from({ length: 120 }, () => 40 + (random() < 0.15 ? 1 : 0));
  const sampleAt = (x, y) => (y % 50 === 30 && x > 38 && x < 43 ? 0 : x < borders[y] ? 600 : 2400);
  return {
    width: 80,
    height: 120,
    data: Uint16Array.from({ length: 9600 }, (_, i) => sampleAt(i % 80, Math.floor(i / 80))),
  };
}

describe('the von Mises model', () => {
  test('weighs the three directions after a straight run as e^2.5, 1 and 1', () => {
    const [turn, right] = oddsAfter(new Array(20).fill(SOUTH));
    expect(turn).toBeCloseTo(2 / (Math.exp(2.5) + 2), 4);
    expect(right).toBe(0.5);
  });

  test('has the least concentration on a diagonal, where going on and turning back are alike', () => {
    const [near, far] = [Math.exp(Math.SQRT2), Math.exp(-Math.SQRT2)];
    const [turn, right] = oddsAfter([SOUTH, EAST]);
    expect(turn).toBeCloseTo((near + far) / (2 * near + far), 4);
    expect(right).toBeCloseTo(near / (near + far), 4);
  });

  test('expects a line to go on after one stair', () => {
    expect(predictedDirection(historyOf([EAST, EAST, EAST, EAST, EAST, NORTH]))).toBe(EAST);
  });

  test('carries contours exactly, on every back end', () => {
    const map = raggedMap();
    const options = { method: 'graph', step: 1, contourModel: 'von-mises' };
    const bytes = encode(map, options);
    expect(bytes.length).toBeLessThan(250);
    expect(createCodec({ backend: 'js' }).encode(map, options)).toEqual(bytes);
    expect(createCodec({ backend: 'js' }).decode(bytes).data).toEqual(map.data);
  });
});

describe('contour approximation', () => {
  const map = raggedMap();
  const coarseStep = 900;

  test('shortens the contours and their code', () => {
    const [exact, approximated] = [0, 0.2].map((horizon) => contoursOf(engine, map, coarseStep, horizon));
    expect(approximated.chains.flat().length).toBeLessThan(exact.chains.flat().length);
    expect(approximated.bytes).toBeLessThan(0.75 * exact.bytes);
  });

  test('moves pixels from one surface to the other, leaves none between, and moves no hole', () => {
    const { data } = withFixedContours(engine, map, coarseStep, 0.2, [1])[0].map;
    const moved = [...data.keys()].filter((i) => data[i] !== map.data[i]);
    expect(moved.length).toBeGreaterThan(5);
    for (const i of moved) expect([data[i] + map.data[i], Math.abs((i % 80) - 40) <= 1]).toEqual([3000, true]);
  });

  test('keeps contours exact at a fine step, and is the same on every back end at a coarse one', () => {
    const options = { method: 'graph', contourModel: 'von-mises', contourApproximation: 0.2 };
    expect(decode(encode(map, { ...options, step: 1 })).data).toEqual(map.data);
    const bytes = encode(map, { ...options, step: coarseStep });
    expect(bytes.length).toBeLessThan(encode(map, { ...options, step: coarseStep, contourApproximation: 0 }).length);
    expect(createCodec({ backend: 'js' }).encode(map, { ...options, step: coarseStep })).toEqual(bytes);
  });

  test('finds the same error for a row as brute force', () => {
    const random = seededRandom(5);
    for (let round = 0; round < 30; round++) {
      const row = Array.from({ length: 9 }, () => Math.floor(5 * random()) ** 2);
      const jumps = round % 5;
      let least = Number.POSITIVE_INFINITY;
      for (let cuts = 0; cuts < 256; cuts++) {
        const segments = [[]];
        for (const [x, value] of row.entries()) {
          segments.at(-1).push(value);
          if ((cuts >> x) & 1) segments.push([]);
        }
        const spread = (part) =>
          part.reduce((sum, v) => sum + v * v, 0) - part.reduce((a, b) => a + b) ** 2 / part.length;
        if (segments.length <= jumps + 1)
          least = Math.min(
            least,
            segments.reduce((sum, part) => sum + spread(part), 0),
          );
      }
      const result = approximateRow(row, jumps);
      expect(result.filter((value, x) => x > 0 && value !== result[x - 1]).length).toBeLessThanOrEqual(jumps);
      expect(row.reduce((sum, value, x) => sum + (value - result[x]) ** 2, 0)).toBeCloseTo(least, 9);
    }
  });

  test('measures complexity as the entropy of the share of jumps', () => {
    const oneInFour = Array.from({ length: 41 }, (_, i) => i % 4 === 0);
    expect(markovComplexity([oneInFour])).toBeCloseTo(0.25 * 2 + 0.75 * Math.log2(4 / 3), 9);
    expect(markovComplexity([[false, false, false]])).toBe(0);
  });
});
