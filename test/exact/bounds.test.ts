// Bounds beyond the quantiser: a lossy base, a cap on `psnr`, and a bound that grows with distance.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, decodeSequence, encode, encodeSequence, inspect } from '../../build/index.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { psnrOf } from '../support/lossy.js';
import { assertSameBits, assertWithinBound, bytesOf, draw, EFFORTS } from './maps.js';
import { bounds, check, onEveryBackend, sceneOf, scenes } from './scenes.js';

const sceneAt = (time) => renderScene({ width: 200, height: 150, seed: 4, time, movingCamera: true });
const inMillimetres = ({ width, height, data }) => ({ width, height, data: Uint16Array.from(data, (z) => 1000 * z) });
const { depth, disparity } = sceneAt(0);
const rendered = inMillimetres(depth);
const sensor = asSensor(depth);
const refusal = (pattern) =>
  expect.objectContaining({ code: 'invalid-argument', message: expect.stringMatching(pattern) });

describe('a lossy base', () => {
  test.each([
    ['integers', rendered, { maxError: 10 }],
    ['floats', depth, { maxError: 0.01 }],
    ['doubles', { ...depth, data: Float64Array.from(depth.data) }, { maxRelativeError: 0.004 }],
  ])('makes smooth %s far smaller than quantising does, and is still called predictive', (_, map, bound) => {
    const stream = encode(map, bound);
    expect(stream.length).toBeLessThan(0.75 * encode(map, { ...bound, compatibility: '1.0' }).length);
    expect(inspect(stream)).toMatchObject({ method: 'predictive', bound });
    assertWithinBound(map, onEveryBackend(map, bound), bound);
  });

  test('leaves a slope smoother than terraces', () => {
    const map = draw(Uint16Array, 160, 120, (x, y) => 2000 + 1.3 * x + 0.01 * y * y);
    const steepest = ({ data }) => Math.max(...data.subarray(9600, 9759).map((v, i) => Math.abs(data[9601 + i] - v)));
    expect(steepest(decode(encode(map, { maxError: 20, compatibility: '1.0' })))).toBeGreaterThan(30);
    expect(steepest(decode(encode(map, { maxError: 20 })))).toBeLessThan(10);
  });

  test('keeps the bits of every NaN', () => {
    const map = { ...depth, data: depth.data.slice() };
    bytesOf(map.data).writeUInt32LE(0xffc00001, 4000);
    assertWithinBound(map, decode(encode(map, { maxError: 0.01 })), { maxError: 0.01 });
  });

  test('serves a rendered sequence at best effort, without drift', () => {
    const maps = [0, 1, 2, 3].map((time) => inMillimetres(sceneAt(time).depth));
    const [file, old] = [{}, { compatibility: '1.0' }].map((more) =>
      encodeSequence(maps, { maxError: 10, effort: 'best', ...more }),
    );
    expect(file.length).toBeLessThan(0.85 * old.length);
    for (const [i, copy] of [...decodeSequence(file)].entries()) assertWithinBound(maps[i], copy, { maxError: 10 });
  });

  test('may come and go within a group', () => {
    const noisy = { ...rendered, data: rendered.data.map((v, i) => v + ((i * i * 7919) % 301)) };
    const maps = [rendered, noisy, noisy, rendered, rendered];
    const copies = [...decodeSequence(encodeSequence(maps, { maxError: 10, effort: 'best' }))];
    for (const [i, map] of maps.entries()) assertWithinBound(map, copies[i], { maxError: 10 });
  });
});

describe('psnr with a cap', () => {
  const caps = bounds.filter((bound) => Object.keys(bound).length > 0);

  test('holds on every type and extreme value, and is the same on every back end', () => {
    check(60, scenes, caps, (scene, cap) => {
      // Lossy methods keep the kind of a NaN, and not its bits.
      const map = sceneOf(scene);
      for (const [i, value] of map.data.entries()) if (Number.isNaN(value)) map.data[i] = Number.NaN;
      assertWithinBound(map, onEveryBackend(map, { ...cap, psnr: 30, method: 'pyramid' }), cap);
    });
  });

  test.each(EFFORTS)('meets both at %s effort, where psnr alone breaks the cap', (effort) => {
    const largest = (copy) => Math.max(...copy.data.map((v, i) => Math.abs(v - disparity.data[i])));
    expect(largest(decode(encode(disparity, { psnr: 38, effort })))).toBeGreaterThan(12);
    const stream = encode(disparity, { psnr: 38, maxError: 12, effort });
    expect(largest(decode(stream))).toBeLessThanOrEqual(12);
    expect(psnrOf(disparity, decode(stream))).toBeGreaterThanOrEqual(38);
    expect(inspect(stream)).toMatchObject({ method: 'pyramid', bound: { maxError: 12 } });
  });

  test('meets both in each frame of a sequence', () => {
    const maps = [0, 1, 2, 3].map((time) => sceneAt(time).disparity);
    for (const [i, copy] of [...decodeSequence(encodeSequence(maps, { psnr: 40, maxError: 9 }))].entries()) {
      assertWithinBound(maps[i], copy, { maxError: 9 });
      expect(psnrOf(maps[i], copy)).toBeGreaterThanOrEqual(40);
    }
  });

  test('is refused where it cannot be written', () => {
    expect(() => encode(disparity, { psnr: 40, maxError: 9, method: 'wavelet' })).toThrow(refusal(/wavelet/));
    expect(() => encode(disparity, { psnr: 40, maxError: 9, compatibility: '1.0' })).toThrow(refusal(/compatibility/));
    expect(() => encode(disparity, { bytes: 900, maxError: 9 })).toThrow(refusal(/one target/));
  });
});

describe('errorDistance', () => {
  test.each(EFFORTS)('holds at %s effort on every type and extreme value', (effort) => {
    const distances = fc.constantFrom(1e-300, 0.5, 150, 4000, 1e30);
    check(40, scenes, bounds, distances, (scene, bound, errorDistance) => {
      const options = { maxError: 2, ...bound, errorDistance };
      const map = sceneOf(scene);
      assertWithinBound(map, decode(encode(map, { ...options, effort })), options);
    });
  });

  test.each([
    ['integers', sensor, { maxError: 2, errorDistance: 1000 }],
    ['floats', depth, { maxError: 0.002, errorDistance: 1 }],
  ])('saves bytes on far %s', (_, map, options) => {
    const [growing, flat] = [options, { maxError: options.maxError }].map((o) => encode(map, { ...o, effort: 'fast' }));
    expect(growing.length).toBeLessThan(0.8 * flat.length);
    expect(inspect(growing).bound).toEqual(options);
  });

  test('needs maxError', () => {
    expect(() => encode(sensor, { errorDistance: 1000 })).toThrow(refusal(/needs options.maxError/));
  });
});

describe('a lossy target', () => {
  test.each(EFFORTS)('gives the lossless stream where that is smaller, at %s effort', (effort) => {
    const lossless = encode(sensor, { effort });
    for (const target of [{ step: 0.5 }, { psnr: 95 }, { bytes: 2 * lossless.length }]) {
      const stream = encode(sensor, { ...target, effort });
      assert(stream.length <= lossless.length, `${JSON.stringify(target)} took ${stream.length} of ${lossless.length}`);
    }
    assertSameBits(sensor, decode(encode(sensor, { step: 0.5, effort })));
  });

  test('keeps a method that is named', () => {
    expect(inspect(encode(sensor, { step: 0.5, method: 'pyramid' })).method).toBe('pyramid');
  });
});
