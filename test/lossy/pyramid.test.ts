import { describe, expect, test } from 'vitest';
import { AREA, CENTER_X, RECORD_BYTES, RECORD_COUNT, RECORDS } from '../../assembly/methods/pyramid/tier.js';
import { decode, encode, extractContours, inspect } from '../../build/index.js';
import { countChains, decodeContours, encodeContours, traceContours } from '../../src/contours/index.js';
import { linkFrame, openSource } from '../../src/methods/lossy/levels.js';
import { buildTiers } from '../../src/methods/pyramid/tiers.js';
import { Engine } from '../../src/runtime/engine.js';
import { planeBytes, reservePlane } from '../../src/runtime/grid.js';
import { headerOf } from '../../src/samples.js';
import { renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { corpusJson, corpusMap, corpusTest } from '../support/corpus.js';
import { psnrOf } from '../support/lossy.js';
import { mapOf } from '../support/pictures.js';

const engine = new Engine('simd');
const frameOf = (map) => openSource(engine, headerOf(map), map.data);
const partOf = (stream, name) => inspect(stream).parts.find((part) => part.name === name)?.bytes ?? 0;
const inDisc = (x, y) => Math.hypot(x - 60, y - 50) < 31;

describe('contours', () => {
  test('a rectangle is one closed chain as long as its perimeter', () => {
    const frame = frameOf(mapOf(Uint8Array, 40, 30, (x, y) => (x >= 5 && x < 25 && y >= 8 && y < 20 ? 200 : 20)));
    expect(countChains(engine, traceContours(frame, 16 * frame.scale, { effort: 'normal' }))).toEqual({
      chains: 1,
      edgels: 64,
    });
  });

  test('a strong contour is coded exactly where the samples jump', () => {
    const cracks = extractContours(
      encode(
        mapOf(Uint8Array, 120, 100, (x, y) => (inDisc(x, y) ? 200 : 20)),
        { step: 16 },
      ),
    );
    const jumps = mapOf(
      Uint8Array,
      120,
      100,
      (x, y) => (inDisc(x, y) !== inDisc(x + 1, y)) + 2 * (inDisc(x, y) !== inDisc(x, y + 1)),
    );
    expect(cracks).toEqual(jumps.data);
  });

  test('a steep plane has none', () => {
    expect(
      partOf(
        encode(
          mapOf(Uint16Array, 64, 64, (x, y) => 500 + 40 * x + 25 * y),
          { step: 30 },
        ),
        'contours',
      ),
    ).toBe(0);
  });

  test('chains keep off steep surfaces, even at a step far finer than their slope', () => {
    const map = renderScene({ width: 320, height: 240, seed: 1 }).depth;
    const cracks = [...extractContours(encode(map, { step: 0.005 })).entries()].flatMap(([i, cuts]) =>
      [1, map.width]
        .filter((_, axis) => (cuts >> axis) & 1)
        .map((gap) => [-1, 0, 1].map((k) => map.data[i + (k + 1) * gap] - map.data[i + k * gap])),
    );
    const onSlopes = cracks.filter(
      ([before, jump, after]) => Math.abs(before - jump) + Math.abs(after - jump) < 0.1 * Math.abs(jump),
    );
    expect(onSlopes.length).toBeLessThan(0.1 * cracks.length);
  });

  test('a weak, ragged contour is straightened, which at least halves its bytes', () => {
    const random = seededRandom(1);
    const edge = Array.from({ length: 200 }, () => 30 + Math.round(random()));
    const map = mapOf(Uint8Array, 64, 200, (x, y) => (x < edge[y] ? 100 : 110));
    const [traced, reshaped] = ['fast', 'normal'].map((effort) =>
      partOf(encode(map, { step: 24, effort }), 'contours'),
    );
    expect(reshaped).toBeGreaterThan(0);
    expect(reshaped).toBeLessThan(traced / 2);
  });

  test('reshaping stays with a strong contour that it has lost sight of', () => {
    const map = renderScene({ width: 448, height: 320, seed: 7 }).disparity;
    const [traced, reshaped] = ['fast', 'normal'].map((effort) =>
      psnrOf(map, decode(encode(map, { step: 35, effort }))),
    );
    expect(reshaped).toBeGreaterThan(traced - 1.5);
  });

  test('the decoder cuts the same cracks, in a tangle of branches and crossings', () => {
    const random = seededRandom(2);
    const blocks = Array.from({ length: 400 }, () => 255 * random());
    const frame = frameOf(
      mapOf(Uint8Array, 61, 47, (x, y) => blocks[20 * Math.floor((y + x / 5) / 4) + Math.floor(x / 4)]),
    );
    const chains = traceContours(frame, 8 * frame.scale, { effort: 'best' });
    const { bytes } = encodeContours(frame, chains);
    const surface = { ...frame, links: linkFrame(engine, frame.grid) };
    expect(countChains(engine, decodeContours(surface, bytes))).toEqual(countChains(engine, chains));
    expect(countChains(engine, chains).chains).toBeGreaterThan(30);
    expect(planeBytes(engine, frame.grid, surface.links, 1)).toEqual(planeBytes(engine, frame.grid, frame.links, 1));
  });
});

describe('the pyramid', () => {
  test('a cell that a contour crosses has a piece on each side, with its area and centroid', () => {
    const frame = frameOf(mapOf(Uint8Array, 16, 8, (x) => (x < 3 ? 10 : 200)));
    encodeContours(frame, traceContours(frame, 8 * frame.scale, { effort: 'normal' }));
    const tier = buildTiers(frame, reservePlane(engine, frame.grid))[2];
    const pieces = Array.from({ length: tier.get(RECORD_COUNT) }, (_, i) => {
      const record = tier.get(RECORDS) + i * RECORD_BYTES;
      return [engine.view(Int32Array, record, 16)[AREA], engine.view(Float32Array, record, 16)[CENTER_X]];
    });
    expect(pieces.filter(([area]) => area !== 16)).toEqual([
      [12, -0.125],
      [4, 0.375],
      [12, -0.125],
      [4, 0.375],
    ]);
  });

  test('two planes cost next to nothing beyond their contour, and nothing leaks between them', () => {
    const map = mapOf(Float32Array, 128, 100, (x, y) => (inDisc(x, y) ? 200 - x / 5 : 20 + y / 4));
    const stream = encode(map, { step: 8 });
    expect(partOf(stream, 'details')).toBeLessThan(60);
    expect(Math.max(...decode(stream).data.map((value, i) => Math.abs(value - map.data[i])))).toBeLessThan(2);
  });

  test('a blurred map takes far fewer bytes than at fast effort, which does not look for blur', () => {
    const rim = (x, y) => 1 / (1 + Math.exp(1.2 * (Math.hypot(x - 100, y - 80) - 60)));
    const map = mapOf(Uint8Array, 200, 160, (x, y) => 20.5 + 120 * rim(x, y));
    expect(encode(map, { psnr: 45 }).length).toBeLessThan(0.6 * encode(map, { psnr: 45, effort: 'fast' }).length);
  });

  test('a finer step gives a larger and better stream', () => {
    const map = renderScene({ width: 160, height: 120 }).disparity;
    const points = [64, 16, 4, 1]
      .map((step) => encode(map, { step }))
      .map((stream) => [stream.length, psnrOf(map, decode(stream))]);
    for (let i = 1; i < points.length; i++)
      for (const k of [0, 1]) expect(points[i][k]).toBeGreaterThan(points[i - 1][k]);
  });

  corpusTest("takes under 0.75 of AV1's bytes at its PSNR, on real maps", () => {
    for (const name of ['stills/art.png', 'stills/cones.png']) {
      const [bytes, psnr] = corpusJson('peers.json').stills[name].av1[3];
      expect(encode(corpusMap(name), { psnr }).length).toBeLessThan(0.75 * bytes);
    }
  });
});
