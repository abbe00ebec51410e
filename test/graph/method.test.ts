import { describe, expect, test } from 'vitest';
import { createCodec, decode, EdgelError, encode } from '../../build/index.js';
import { readPicture, writePicture } from '../../src/container/picture.js';
import { methodNamed } from '../../src/methods/encoders.js';
import { renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { mapOf } from '../support/pictures.js';

const graph = methodNamed('graph');

const method = 'graph';
const largestError = (a, b) => a.data.reduce((most, value, i) => Math.max(most, Math.abs(value - b.data[i])), 0);
const { disparity, depth } = renderScene({ width: 139, height: 83 });

describe('the graph method', () => {
  test.each([
    [1, 1],
    [1, 70],
    [70, 1],
    [64, 64],
    [67, 45],
  ])('reproduces 16-bit noise with holes at a fine step, at %i×%i', (width, height) => {
    const random = seededRandom(width);
    const map = mapOf(Uint16Array, width, height, () => (random() < 0.1 ? 0 : 65536 * random()));
    expect(decode(encode(map, { method, step: 0.05 })).data).toEqual(map.data);
  });

  test.each([
    ['a checkerboard', (x, y) => 255 * ((x ^ y) & 1)],
    ['rings one pixel wide', (x, y) => 255 * (Math.max(Math.abs(x - 40), Math.abs(y - 35)) & 1)],
  ])('reproduces %s, whose large blocks have too many nodes', (_, sampleAt) => {
    const map = mapOf(Uint8Array, 80, 70, sampleAt);
    expect(decode(encode(map, { method, step: 0.1 })).data).toEqual(map.data);
  });

  test('keeps a step a step, at a coarse quantiser', () => {
    const map = mapOf(Uint16Array, 150, 100, (x, y) => (Math.hypot(x - 70, y - 50) < 30 ? 600 : 2400));
    expect(largestError(map, decode(encode(map, { method, step: 60 })))).toBeLessThan(30);
  });

  test('predicts a plane, so that sixteen times the area takes under twice the bytes', () => {
    const [small, large] = [96, 384].map(
      (side) =>
        encode(
          mapOf(Uint16Array, side, side, (x, y) => 999 + 7 * x + 3 * y),
          { method, step: 40 },
        ).length,
    );
    expect(large).toBeLessThan(2 * small);
  });

  test.each(['fast', 'normal', 'best'])('reaches a PSNR at %s effort', (effort) => {
    const { data } = decode(encode(disparity, { method, psnr: 44, effort }));
    const meanSquare = disparity.data.reduce((sum, value, i) => sum + (value - data[i]) ** 2, 0) / data.length;
    expect(10 * Math.log10(255 ** 2 / meanSquare)).toBeGreaterThanOrEqual(44);
  });

  test('writes the same bytes and reads the same samples on every back end', () => {
    const holed = { ...depth, data: depth.data.map((value, i) => (i % 97 < 3 ? Number.NaN : value)) };
    for (const [map, step] of [
      [disparity, 12],
      [holed, 0.02],
    ]) {
      const options = { method, step, effort: 'best' };
      const bytes = encode(map, options);
      for (const codec of ['wasm', 'js'].map((backend) => createCodec({ backend }))) {
        expect(codec.encode(map, options)).toEqual(bytes);
        expect(codec.decode(bytes)).toEqual(decode(bytes));
      }
    }
  });

  test('turns any bytes behind a valid CRC into the same map on every back end, or an EdgelError', () => {
    const random = seededRandom(9);
    const picture = readPicture(encode(disparity, { method, step: 30, contourModel: 'von-mises' }), [graph], {});
    const [used, fresh] = [createCodec({ backend: 'simd' }), () => createCodec({ backend: 'wasm' })];
    let decoded = 0;
    for (let round = 0; round < 60; round++) {
      const damage = (section) => section.map((byte) => (random() < 0.1 ? 256 * random() : byte));
      const sections = picture.payload.sections.map((section, i) =>
        i === (round % 4 ? 2 : 1) ? damage(section) : section,
      );
      const bytes = writePicture({ ...picture, payload: { sections } });
      let map = disparity;
      try {
        map = used.decode(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(EdgelError);
        continue;
      }
      expect(Buffer.compare(map.data, fresh().decode(bytes).data)).toBe(0);
      decoded++;
    }
    expect(decoded).toBeGreaterThanOrEqual(45);
  });
});
