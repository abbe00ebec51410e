import assert from 'node:assert/strict';
import { expect, test } from 'vitest';
import { decodeSequence, encodeSequence } from '../../build/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { assertSameBits, assertWithinBound, CODECS, draw, EFFORTS } from './maps.js';
import { bounds, check, onEveryBackend, sceneOf, scenes } from './scenes.js';

const runsAt = (effort) => (effort === 'best' ? 50 : 150);

test.each(EFFORTS)('%s effort is lossless, and the same on every back end', (effort) => {
  check(runsAt(effort), scenes, (scene) => assertSameBits(sceneOf(scene), onEveryBackend(sceneOf(scene), { effort })));
});

test.each(EFFORTS)('%s effort keeps any bound and every hole, the same on every back end', (effort) => {
  check(runsAt(effort), scenes, bounds, (scene, bound) => {
    assertWithinBound(sceneOf(scene), onEveryBackend(sceneOf(scene), { effort, ...bound }), bound);
  });
});

test.each(EFFORTS)('%s effort keeps any bound on every frame of a sequence, the same on every back end', (effort) => {
  check(runsAt(effort) / 5, scenes, bounds, (scene, bound) => {
    const frames = [0, 0, 1, 2].map((time) => sceneOf(scene, time));
    const [bytes, ...others] = CODECS.map((codec) => codec.encodeSequence(frames, { effort, ...bound }));
    for (const other of others) assert.deepEqual(other, bytes);
    const copies = [...CODECS[scene.seed % 3].decodeSequence(bytes)];
    for (const [k, frame] of frames.entries()) assertWithinBound(frame, copies[k], bound);
  });
});

/** What the last two frames cost on average, as a share of a quantised keyframe. */
function laterShare(frames, options) {
  const first = encodeSequence(frames.slice(0, 1), { ...options, compatibility: '1.0' });
  const [most, all] = [-2, frames.length].map((count) => encodeSequence(frames.slice(0, count), options));
  for (const [k, copy] of [...decodeSequence(all)].entries()) assertWithinBound(frames[k], copy, options);
  return (all.length - most.length) / 2 / first.length;
}

test.each(EFFORTS)('at %s effort, a texture that stays from frame to frame is not paid for again', (effort) => {
  const frames = Array.from({ length: 4 }, (_, time) => {
    const random = seededRandom(1);
    return draw(Uint16Array, 128, 48, (x, y) => 1000 + 60 * random() + (x < 2 * time && y < 8 ? 500 : 0));
  });
  expect(laterShare(frames, { effort })).toBeLessThan(0.05);
});

test.each(EFFORTS)(
  'at %s effort, noise inside the bound comes to cost a still camera under a fifth of a keyframe',
  (effort) => {
    for (const Type of [Uint16Array, Float32Array]) {
      const random = seededRandom(2);
      const wall = () => draw(Type, 128, 64, (x, y) => 1000 + 0.7 * x + 1.3 * y + 4 * random());
      expect(laterShare(Array.from({ length: 24 }, wall), { effort, maxError: 5 })).toBeLessThan(0.2);
    }
  },
);
