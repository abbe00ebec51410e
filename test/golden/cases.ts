// What the golden streams of this folder were made from: every method, sample type and feature of release 1.0.

import { writeParts } from '../../src/container/parts.js';
import type { Codec, DepthMap, EncodeOptions } from '../../src/index.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { bodyOf, part } from './failing.js';
import { asRelease1, type Cases } from './topics.js';

const SIZE = { width: 67, height: 45 };
const LOSSY = ['pyramid', 'wavelet', 'graph', 'diffusion'] as const;
const FLOAT_HOLES = [Number.NaN, Infinity, -Infinity, 0, -0];

function mapsAt(time: number): Record<'u8' | 'u16' | 'f32' | 'f64', DepthMap> {
  const { depth, disparity } = renderScene({ ...SIZE, time: 2 * time, movingCamera: true });
  const holed = (meters: number, i: number) => (i % 97 < 3 ? FLOAT_HOLES[i % 5] : meters);
  return {
    u8: { ...SIZE, data: disparity.data },
    u16: { ...asSensor(depth, time), timestamp: 1_700_000_000_000_000_000n + 33_333_333n * BigInt(time) },
    f32: { ...depth, data: depth.data.map(holed) },
    f64: {
      ...SIZE,
      invalid: -9999,
      data: Float64Array.from(depth.data, (meters, i) => (i % 211 ? meters / 3 : -9999)),
    },
  };
}

/** A disc whose rim is a ramp about four pixels wide. */
function softDisc(): DepthMap {
  const data = Uint8Array.from({ length: SIZE.width * SIZE.height }, (_, i) => {
    const [x, y] = [(i % SIZE.width) - 33, Math.floor(i / SIZE.width) - 22];
    const inside = Math.min(Math.max((19 - Math.sqrt(x * x + y * y)) / 6, 0), 1);
    return 30 + 150 * inside * inside * (3 - 2 * inside);
  });
  return { ...SIZE, data };
}

export const release = '1.0';

export function cases(latest: Codec): Cases {
  const codec = asRelease1(latest);
  const maps = mapsAt(0);
  const clip = [0, 1, 2, 3, 4].map(mapsAt);
  const scene = renderScene(SIZE);
  const cases: Cases = {};
  const still = (name: string, map: DepthMap, options: EncodeOptions) => {
    cases[name] = () => codec.encode(map, options);
  };
  for (const [type, map] of Object.entries(maps)) {
    for (const effort of ['fast', 'normal', 'best'] as const) still(`lossless-${effort}-${type}`, map, { effort });
    for (const method of LOSSY) still(`${method}-${type}`, map, { method, psnr: 46 });
    const frames = clip.map((frame) => frame[type as keyof typeof frame]);
    cases[`sequence-lossy-${type}`] = () => codec.encodeSequence(frames, { psnr: 44, keyframeInterval: 3 });
  }
  for (const effort of ['fast', 'normal', 'best'] as const) {
    still(`bounded-${effort}-u16`, maps.u16, { maxError: 5, effort });
    still(`bounded-${effort}-f32`, maps.f32, { maxError: 0.002, effort });
    still(`relative-${effort}-f64`, maps.f64, { maxRelativeError: 0.01, effort });
    still(`pyramid-${effort}`, maps.u8, { step: 12, effort });
    const frames = clip.map(({ u16 }) => u16);
    cases[`sequence-lossless-${effort}`] = () => codec.encodeSequence(frames.slice(0, 3), { effort });
    cases[`sequence-bounded-${effort}`] = () =>
      codec.encodeSequence(frames, { maxError: 10, effort, keyframeInterval: 4 });
    cases[`sequence-motion-${effort}`] = () =>
      codec.encodeSequence(
        clip.map(({ u8 }) => u8),
        { step: 16, effort },
      );
  }
  for (const method of LOSSY) {
    still(`${method}-best-fine`, maps.u8, { method, step: 2, effort: 'best' });
    still(`${method}-von-mises`, maps.u8, { method, step: 16, contourModel: 'von-mises', contourApproximation: 0.2 });
    cases[`sequence-${method}`] = () =>
      codec.encodeSequence(
        clip.slice(0, 2).map(({ u8 }) => u8),
        { method, step: 16 },
      );
  }
  // Only a larger frame has plain cells, high tiers, a floor, and blocks of every size.
  const large = [0, 3, 6].map((time) => renderScene({ width: 301, height: 203, seed: 2, time }).disparity);
  for (const method of LOSSY) still(`${method}-large`, large[0], { method, step: 5, effort: 'best' });
  still('pyramid-floor-2', large[0], { step: 25 });
  still('pyramid-floor-3', large[0], { step: 40 });
  cases['sequence-motion-large'] = () => codec.encodeSequence(large, { step: 12, effort: 'best' });
  const patched = (time: number) => ({ ...maps.u16, data: maps.u16.data.slice().fill(900 + time, 500, 520) });
  cases['sequence-still-camera'] = () => codec.encodeSequence([0, 1, 2].map(patched));
  const scaled = (factor: number) => ({ ...maps.f32, data: maps.f32.data.map((meters) => factor * meters) });
  cases['sequence-changing-range'] = () => codec.encodeSequence([1, 1.1, 2.3].map(scaled), { step: 0.1 });
  still('pyramid-soft', softDisc(), { step: 24 });
  still('all-holes', { width: 9, height: 5, data: new Uint16Array(45) }, { step: 4 });
  still('one-pixel', { width: 1, height: 1, data: Float32Array.of(2.5) }, {});
  still(
    'stored-noise',
    { width: 8, height: 4, data: Uint16Array.from({ length: 32 }, (_, i) => (i + 3) ** 7 % 65521) },
    {},
  );
  still('metadata-inverse-depth', { ...maps.u8, invalid: null, inverseDepth: { near: 0.5, far: 40 } }, { step: 40 });
  still('metadata-disparity', { ...scene.disparity, invalid: 255 }, { step: 40 });
  cases['wavelet-color'] = () => codec.encodeWithColor({ color: scene.color, depth: maps.u8 }, { bytes: 2000 });
  for (const method of ['wavelet', 'diffusion'] as const) {
    cases[`${method}-trimmed`] = () => {
      const whole = codec.encode(maps.u8, { method, psnr: 48 });
      return codec.trim(whole, whole.length - 60);
    };
  }
  cases['optional-part'] = () =>
    writeParts([part('picture', bodyOf(cases['pyramid-u8']()), false), part('optional', [200, 1, 7, 7])]);
  return cases;
}
