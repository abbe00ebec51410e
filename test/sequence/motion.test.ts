import assert from 'node:assert/strict';
import { expect, test } from 'vitest';
import { motionPoint } from '../../bench/papers/motion/coding.js';
import { decodeSequence as decodeOnly } from '../../build/decode.js';
import { createCodec, decodeSequence, EdgelError, encodeSequence, inspect } from '../../build/index.js';
import { crc32 } from '../../src/container/crc.js';
import { renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { record, slidingBoxes } from './frames.js';

const film = (count, options) =>
  Array.from({ length: count }, (_, i) => renderScene({ width: 160, height: 120, seed: 1, time: 2 * i, ...options }));
const scenes = film(5);
const room = scenes.map(({ disparity: { width, height, data } }) => ({ width, height, data }));

function psnr(original, copy, peak = 255) {
  const error = original.data.reduce((sum, value, i) => sum + (value - copy.data[i]) ** 2, 0);
  return 10 * Math.log10((peak * peak * original.data.length) / error);
}

/** A ragged blob in front of a furrowed wall, each moving by whole pixels. */
function layers(time, blobSpeed, wallSpeed, approach = 0) {
  const data = Uint8Array.from({ length: 192 * 128 }, (_, i) => {
    const [x, y] = [i % 192, Math.floor(i / 192)];
    const [u, v] = [x - 70 - blobSpeed * time, y - 64];
    const edge = 36 + 5 * Math.sin(7 * Math.atan2(v, u)) + 2 * Math.sin(u * v * 0.03);
    const wall = x - wallSpeed * time;
    return Math.hypot(u, v) < edge
      ? 180 + approach * time + 9 * Math.sin(u / 5)
      : 60 + 14 * Math.sin(wall / 4 + Math.sin(y / 7));
  });
  return { width: 192, height: 128, data };
}

const lengths = (frames, options) => record(frames, options).packets.map(({ length }) => length);

test.each(['pyramid', 'wavelet', 'graph', 'diffusion'])(
  'every frame reaches its PSNR after a %s keyframe',
  (method) => {
    const file = encodeSequence(room, { psnr: 42, method });
    expect(inspect(file)).toMatchObject({ method, keyframes: [0] });
    expect([...decodeSequence(file)].map((map, i) => psnr(room[i], map) >= 42)).toEqual(room.map(() => true));
  },
);

test('every packet fits a byte target, whatever its metadata takes', () => {
  const frames = scenes.map(({ depth }, i) => ({ ...depth, metersPerUnit: 1 + (i >> 1), timestamp: BigInt(i ** 9) }));
  const sizes = lengths(frames, { bytes: 400 });
  expect(Math.max(...sizes)).toBeLessThanOrEqual(400);
  expect(Math.min(...sizes)).toBeGreaterThan(300);
});

test('a still scene costs a few bytes a frame, and does not fade', () => {
  const { packets, file } = record(Array(12).fill(room[0]), { step: 16 });
  const maps = [...decodeSequence(file)];
  expect(packets[11].length).toBeLessThan(24);
  expect(maps[11]).toEqual(maps[0]);
});

test('a scene that pans and nears costs a small part of its keyframe', () => {
  const [keyframe, ...predicted] = lengths(
    [0, 1, 2].map((time) => layers(time, 7, 7, 6)),
    { step: 12 },
  );
  expect(Math.max(...predicted)).toBeLessThan(keyframe / 3);
});

test('split blocks save bytes where an object and the surface behind it move apart', () => {
  const frames = [0, 1, 2, 3].map((time) => layers(time, 4, -3));
  const [split, whole] = [false, true].map((wholeBlocks) => motionPoint(frames, 12, wholeBlocks));
  expect(split.bytes).toBeLessThan(0.97 * whole.bytes);
  expect(split.quality).toBeGreaterThan(whole.quality - 0.1);
});

test('a moving contour stays a step, with no points between its surfaces', () => {
  const frames = [0, 1, 2, 3].map((time) => layers(time, 3.4, -2.3));
  [...decodeSequence(encodeSequence(frames, { step: 24 }))].forEach(({ data }, k) => {
    assert(data.every((value, i) => Math.abs(value - frames[k].data[i]) < 25));
  });
});

test.each(['fast', 'normal', 'best'])('a cut to another scene costs no more than a keyframe at %s effort', (effort) => {
  const other = film(1, { seed: 7 })[0].disparity;
  const frames = [room[0], { ...room[0], data: other.data }];
  const [cut, alone] = [60, 1].map((keyframeInterval) => lengths(frames, { step: 16, effort, keyframeInterval })[1]);
  expect(cut).toBeLessThanOrEqual(alone);
});

test('motion takes over again soon after a run of unrelated frames', () => {
  const unrelated = [2, 3, 4, 5, 6].map((seed) => ({ ...room[0], data: film(1, { seed })[0].disparity.data }));
  const sizes = lengths([...unrelated, ...new Array(6).fill(room[0])], { step: 16 });
  expect(sizes.at(-1)).toBeLessThan(lengths([room[0]], { step: 16 })[0] / 3);
});

test('holes move with their frames, in every type and while the range changes', () => {
  for (const Type of [Uint16Array, Float32Array, Float64Array]) {
    const frames = slidingBoxes(5, { Type }).map((frame, k) => ({
      ...frame,
      data: frame.data.map((v) => (k === 3 ? 0 : v * 3 ** k)),
    }));
    [...decodeSequence(encodeSequence(frames, { step: 2 }))].forEach(({ data }, k) => {
      assert(data instanceof Type && frames[k].data.every((v, i) => !v === !data[i] && Math.abs(v - data[i]) < 4));
    });
  }
});

test('noise of any size comes back exactly at a fine enough step', () => {
  const random = seededRandom(1);
  for (const [width, height] of [
    [1, 1],
    [1, 37],
    [150, 1],
    [17, 33],
  ]) {
    const frames = [0, 1, 2].map(() => ({
      width,
      height,
      data: Uint8Array.from({ length: width * height }, () => 256 * random()),
    }));
    assert.deepEqual([...decodeSequence(encodeSequence(frames, { step: 0.01 }))], frames);
  }
});

test('all back ends, and the small decoder, agree on the bytes and the samples', () => {
  const frames = [0, 1].map((time) => layers(time, 3.4, -2.3, 2));
  const file = encodeSequence(frames, { step: 20 });
  const maps = [...decodeSequence(file)];
  for (const backend of ['wasm', 'js']) {
    const codec = createCodec({ backend });
    assert.deepEqual(codec.encodeSequence(frames, { step: 20 }), file);
    assert.deepEqual([...codec.decodeSequence(file)], maps);
  }
  assert.deepEqual([...decodeOnly(file)], maps);
});

test('any bytes behind a valid checksum give a frame of the right size or an EdgelError, the same on two back ends', () => {
  const frames = film(2, { width: 75, height: 50 }).map(({ disparity }) => disparity);
  const { packets } = record(frames, { step: 10 });
  const random = seededRandom(2);
  const decoders = ['simd', 'wasm'].map((backend) => createCodec({ backend }).createSequenceDecoder({ onDamage() {} }));
  let decoded = 0;
  for (let trial = 0; trial < 120; trial++) {
    const packet = packets[1].slice();
    for (let hit = 0; hit <= trial % 3; hit++)
      packet[2 + Math.floor(random() ** 2 * (packet.length - 6))] = 256 * random();
    new DataView(packet.buffer).setUint32(packet.length - 4, crc32(packet.subarray(0, -4)), true);
    const [first, second] = decoders.map((decoder) => {
      decoder.decode(packets[0]);
      try {
        return decoder.decode(packet);
      } catch (error) {
        assert(error instanceof EdgelError);
        return undefined;
      }
    });
    assert.deepEqual(first, second);
    if (first?.data.length === 75 * 50) decoded++;
  }
  expect(decoded).toBeGreaterThan(20);
});
