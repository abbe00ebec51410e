import { describe, expect, test } from 'vitest';
import { createCodec, decode, encode, extractContours } from '../../build/index.js';
import { openSource } from '../../src/methods/lossy/levels.js';
import { decodeDetails, encodeDetails } from '../../src/methods/pyramid/details.js';
import { SHARP_FILTER, SOFT_FILTER } from '../../src/methods/pyramid/filter.js';
import { mosaicOf } from '../../src/methods/pyramid/mosaic.js';
import { PYRAMID_2 } from '../../src/methods/pyramid/revisions.js';
import { characterOf } from '../../src/methods/pyramid/trials.js';
import { Engine } from '../../src/runtime/engine.js';
import { expandNetwork, unpackNetwork } from '../../src/runtime/network.js';
import { headerOf } from '../../src/samples.js';
import { renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { corpusJson, corpusMap, corpusTest } from '../support/corpus.js';
import { mapOf } from '../support/pictures.js';

const engine = new Engine('simd');
const frameOf = (map) => openSource(engine, headerOf(map), map.data);
const levelsOf = ({ height, stride }, plane) => engine.view(Int32Array, plane, height * stride).slice();
const model = PYRAMID_2.format.details;

/** Discs on a slope, with rims that rise as a logistic curve of this width. */
const discs = (type, width, height, rim) =>
  mapOf(type, width, height, (x, y) => {
    const distance = Math.hypot(((x + 7) % 90) - 45, ((y + 3) % 84) - 42);
    return 20.5 + x / 9 + 120 / (1 + Math.exp((distance - 27) / rim));
  });

test('a compact network is laid out like the same weights in the first form', () => {
  // A scale of (−12 + 44)² = 1,024 makes the digits 0, 4, −8 and 16 stand for 0, 160, −384 and 1,024.
  const digits = String.fromCharCode(...[-12, 1, -2, 0, 4, -8, 16].map((digit) => 83 + digit));
  const units = Buffer.from([32, 85, 0, 0, 5, -12, 32]).toString('base64');
  expect(expandNetwork({ layers: [[4, 1]], digits })).toEqual(unpackNetwork({ widths: [4, 1], units }));
});

describe('the choice of softness', () => {
  const softnessOf = (rim) => {
    const frame = frameOf(discs(Uint8Array, 450, 336, rim));
    return characterOf(PYRAMID_2.format, frame, 20 * frame.scale, { effort: 'normal' }).softness;
  };

  test('is 0 for jumps, and grows with the width of the ramps', () => {
    const [sharp, narrow, wide] = [0.01, 0.6, 1.5].map(softnessOf);
    expect(sharp).toBe(0);
    expect(narrow).toBeGreaterThan(0);
    expect(wide).toBeGreaterThan(narrow + 2);
  });

  test('is made on the windows that have weight, each with its own levels', () => {
    const frame = frameOf(mapOf(Uint8Array, 300, 200, (x, y) => 10 * (y >> 6) + (x >> 6)));
    const { grid, plane } = mosaicOf(
      frame,
      Array.from({ length: 20 }, (_, window) => Number(window === 2 || window === 11)),
    );
    const firsts = [0, 64].map((y) => levelsOf(grid, plane)[y * grid.stride] / frame.scale);
    expect([grid.width, grid.height, ...firsts]).toEqual([64, 128, 2, 21]);
  });
});

describe('the restoration filter', () => {
  test.each([SHARP_FILTER, SOFT_FILTER])('of kind %i lowers the error, keeps the holes, and decodes alike', (kind) => {
    const map = discs(Uint16Array, 181, 170, 1);
    map.data.fill(0, 181 * 40 + 20, 181 * 40 + 90);
    const frame = frameOf(map);
    const code = (filter) => encodeDetails(frame, frame.plane, 20 * frame.scale, { model, effort: 'normal', filter });
    const [plain, filtered] = [undefined, { original: frame.plane, kinds: [kind], reach: 1, maxShare: 1 }].map(code);
    const [wanted, before, after] = [frame, plain, filtered].map(({ plane }) => levelsOf(frame.grid, plane));
    const errorOf = (levels) => levels.reduce((sum, level, i) => sum + (level - wanted[i]) ** 2, 0);
    expect(errorOf(after)).toBeLessThan(0.95 * errorOf(before));
    expect(after.subarray(40 * frame.grid.stride + 20, 40 * frame.grid.stride + 90).some(Boolean)).toBe(false);
    expect(levelsOf(frame.grid, decodeDetails(frame, filtered.bytes, { model }))).toEqual(after);
  });

  test('leaves no pixel hanging between two surfaces of a sharp map', () => {
    const map = mapOf(Uint8Array, 150, 120, (x, y) =>
      Math.hypot(x - 70, y - 60) < 41 ? 200 - (x - 70) ** 2 / 90 : 30 + y / 7,
    );
    const copy = decode(encode(map, { step: 16, effort: 'best' }));
    expect(Math.max(...copy.data.map((value, i) => Math.abs(value - map.data[i])))).toBeLessThan(8);
  });
});

test.each(['normal', 'best'])('a soft map has the same bytes and samples on every back end, at %s effort', (effort) => {
  const map = discs(Float32Array, 93, 77, 0.8);
  const [first, ...others] = ['simd', 'wasm', 'js'].map((backend) => {
    const codec = createCodec({ backend });
    const stream = codec.encode(map, { method: 'pyramid', step: 12, effort });
    return [stream, codec.decode(stream).data];
  });
  for (const other of others) expect(other).toEqual(first);
});

test('any bytes are details, and give the same levels on every back end', () => {
  const random = seededRandom(3);
  const map = renderScene({ width: 45, height: 38 }).disparity;
  const engines = ['simd', 'js'].map((backend) => new Engine(backend));
  for (let turn = 0; turn < 60; turn++) {
    const bytes = Uint8Array.from({ length: 4 + 10 * turn }, () => 256 * random());
    const [quick, plain] = engines.map((own) =>
      own.scope(() => {
        const frame = openSource(own, headerOf(map), map.data);
        return own.view(Int32Array, decodeDetails(frame, bytes, { model }), map.height * frame.grid.stride).slice();
      }),
    );
    expect(plain).toEqual(quick);
  }
});

test('the contours of either move network can be read back', () => {
  const map = discs(Uint8Array, 120, 100, 0.01);
  const [light, full, first] = [{}, { effort: 'best' }, { compatibility: '1.0' }].map((options) =>
    extractContours(encode(map, { method: 'pyramid', step: 2, ...options })),
  );
  expect(first.some(Boolean)).toBe(true);
  expect(light).toEqual(first);
  expect(full).toEqual(first);
});

corpusTest("depth from networks takes under 0.85 of AV1's bytes at its PSNR", () => {
  for (const name of ['network/depth-anything-2-walker.png', 'network/unknown-garden.png']) {
    const points = corpusJson('peers.json').stills[name].av1;
    const [bytes, psnr] = points.reduce((a, b) => (Math.abs(b[1] - 44) < Math.abs(a[1] - 44) ? b : a));
    expect(encode(corpusMap(name), { psnr }).length).toBeLessThan(0.85 * bytes);
  }
});
