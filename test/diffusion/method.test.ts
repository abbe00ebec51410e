import { describe, expect, test } from 'vitest';
import { mapPsnr } from '../../bench/papers/support/quality.js';
import { createCodec, decode, EdgelError, encode, inspect, trim } from '../../build/index.js';
import { readPicture, writePicture } from '../../src/container/picture.js';
import { REVISIONS } from '../../src/methods/registry.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { corpusMap, corpusTest } from '../support/corpus.js';

const method = 'diffusion';
const codecs = ['simd', 'wasm', 'js'].map((backend) => createCodec({ backend }));
const { width, height, data } = renderScene({ width: 241, height: 179, seed: 2 }).disparity;
const scene = { width, height, data };
const sensor = asSensor(renderScene({ width: 97, height: 61, seed: 1 }).depth);

const mapOf = (width, height, sampleAt, Type = Uint8Array) => ({
  width,
  height,
  data: Type.from({ length: width * height }, (_, i) => sampleAt(i % width, Math.floor(i / width))),
});
const hex = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('hex');
const codeOf = (work) => {
  try {
    work();
  } catch (error) {
    if (error instanceof EdgelError) return error.code;
    throw error;
  }
};

function expectLayersToImprove(map, options) {
  const stream = encode(map, { method, ...options });
  const { layerEnds } = inspect(stream);
  const qualities = layerEnds.map((end) => mapPsnr(map, decode(stream.subarray(0, end), { partial: true })));
  expect(layerEnds.length).toBeGreaterThanOrEqual(3);
  expect(layerEnds[0]).toBeLessThanOrEqual(stream.length / 2);
  for (let i = 1; i < qualities.length; i++) expect(qualities[i]).toBeGreaterThan(qualities[i - 1] + 0.05);
}

describe('layers', () => {
  test.each([36, 42, 50])('each improve the map, over a base of at most half the bytes, at %i dB', (psnr) =>
    expectLayersToImprove(scene, { psnr }),
  );

  corpusTest('do so on a real map', () => expectLayersToImprove(corpusMap('stills/teddy.png'), { psnr: 42 }));

  test('bring the stronger contour first', () => {
    const box = (x, y, left) => x >= left && x < left + 150 && y >= 40 && y < 190;
    const map = mapOf(420, 230, (x, y) => 20 + 30 * box(x, y, 20) + 200 * box(x, y, 240));
    const stream = encode(map, { method, step: 40 });
    const { data } = decode(stream.subarray(0, inspect(stream).layerEnds[1]), { partial: true });
    const jumpAt = (x) => data[100 * 420 + x] - data[100 * 420 + x - 1];
    expect(jumpAt(240)).toBeGreaterThan(190);
    expect(Math.abs(jumpAt(20))).toBeLessThan(10);
  });

  test('that are cut off are left out, and the whole ones are used', () => {
    const stream = encode(scene, { method, step: 64 });
    const { layerEnds } = inspect(stream);
    const maps = layerEnds.map((end) => hex(decode(trim(stream, end)).data));
    expect(new Set(maps).size).toBe(layerEnds.length);
    for (let length = layerEnds[0]; length < stream.length; length++) {
      // A layer that lacks only its checksum is all there.
      const last = layerEnds.findLastIndex((end) => end - 4 <= length);
      expect(hex(decode(stream.subarray(0, length), { partial: true }).data) === maps[last], `at ${length}`).toBe(true);
    }
    expect(codeOf(() => decode(stream.subarray(0, layerEnds[1])))).toBe('truncated');
    expect(codeOf(() => decode(stream.subarray(0, layerEnds[0] - 1), { partial: true }))).toBe('truncated');
  });
});

describe('round trips', () => {
  const random = seededRandom(3);
  const maps = {
    scene: renderScene({ width: 97, height: 61, seed: 2 }).disparity,
    sensor,
    pixel: mapOf(1, 1, () => 77),
    row: mapOf(70, 1, (x) => (x < 30 ? 10 : 200)),
    column: mapOf(1, 70, (_, y) => (y < 30 ? 10 : 200)),
    checkerboard: mapOf(33, 31, (x, y) => 255 * ((x + y) & 1)),
    noise: mapOf(33, 31, () => 65536 * random(), Uint16Array),
    'holes alone': mapOf(20, 20, () => 0, Uint16Array),
  };

  test.each(Object.keys(maps))('of %s give the same bytes and samples on every back end', (name) => {
    const results = codecs.map((codec) => {
      const stream = codec.encode(maps[name], { method, step: 24 });
      return [hex(stream), hex(codec.decode(stream).data)];
    });
    expect(results[1]).toEqual(results[0]);
    expect(results[2]).toEqual(results[0]);
  });

  test.each(Object.keys(maps))('of %s are exact at a fine enough step', (name) => {
    expect(decode(encode(maps[name], { method, step: 0.05 })).data).toEqual(maps[name].data);
  });

  test('keep holes and measurements apart in every layer', () => {
    const stream = encode(sensor, { method, psnr: 45 });
    for (const end of inspect(stream).layerEnds) {
      const { data } = decode(trim(stream, end));
      expect(data.map((sample) => sample > 0)).toEqual(sensor.data.map((sample) => sample > 0));
    }
  });

  test.each([{}, { contourModel: 'von-mises' }, { effort: 'best' }])('reach their psnr with %o', (options) => {
    expect(mapPsnr(scene, decode(encode(scene, { method, psnr: 38, ...options })))).toBeGreaterThanOrEqual(38);
  });

  test('with approximated contours spend fewer bytes on them', () => {
    const ragged = mapOf(120, 100, (x, y) => (x < 60 + ((y * y) % 3) ? 200 : 40));
    const firstLayerOf = (contourApproximation) => {
      const { layerEnds } = inspect(
        encode(ragged, { method, step: 64, contourModel: 'von-mises', contourApproximation }),
      );
      return layerEnds[1] - layerEnds[0];
    };
    expect(firstLayerOf(0.5)).toBeLessThan(0.8 * firstLayerOf(0));
  });

  test('of a disc on a flat ground keep its contour as a step, with no residual', () => {
    const map = mapOf(120, 100, (x, y) => (Math.hypot(x - 60, y - 50) < 30 ? 200 : 40));
    const stream = encode(map, { method, step: 64 });
    expect(inspect(stream).layerEnds).toHaveLength(2);
    expect(Math.max(...decode(stream).data.map((sample, i) => Math.abs(sample - map.data[i])))).toBeLessThan(8);
  });
});

describe('bytes behind a valid checksum', () => {
  const pictureOf = (map) => readPicture(encode(map, { method, step: map === sensor ? 300 : 24 }), REVISIONS, {});
  const small = renderScene({ width: 97, height: 61, seed: 2 }).disparity;

  test.each([small, sensor])('end in the same map or the same error on every back end', (map) => {
    const random = seededRandom(5);
    const pick = (items) => Math.floor(random() * items.length);
    const picture = pictureOf(map);
    const outcomes = new Set();
    for (let round = 0; round < 32; round++) {
      const payload = structuredClone(picture.payload);
      const blocks = [payload.sections[1], ...payload.layers];
      const block = blocks[pick(blocks)];
      const at = pick(block);
      if (round % 4 === 0) block.fill(round % 8 === 0 ? 255 : 0, at);
      else block[at] = 256 * random();
      const stream = writePicture({ ...picture, payload });
      const results = codecs.map((codec) => {
        let samples = '';
        return codeOf(() => (samples = hex(codec.decode(stream).data))) ?? samples;
      });
      expect(new Set(results).size, `round ${round}`).toBe(1);
      outcomes.add(results[0] === 'corrupt' ? 'corrupt' : results[0].length / 2);
    }
    outcomes.delete('corrupt');
    expect(outcomes).toEqual(new Set([map.data.byteLength]));
  });

  test('are corrupt if there are over eight layers, or if the residual is not the last', () => {
    const picture = pictureOf(small);
    const { sections, layers } = picture.payload;
    const codeWith = (layers) => codeOf(() => decode(writePicture({ ...picture, payload: { sections, layers } })));
    expect(codeWith(layers)).toBeUndefined();
    expect(codeWith(Array(9).fill(layers[0]))).toBe('corrupt');
    expect(codeWith([layers.at(-1), layers[0]])).toBe('corrupt');
  });
});
