import assert from 'node:assert/strict';
import { expect, test } from 'vitest';
import { decode, decodeSequence, EdgelError, encode, encodeSequence, inspect } from '../../build/index.js';
import { failsWith, flipped, record, slidingBox, slidingBoxes } from './frames.js';

const salvage = (bytes) => {
  const errors = [];
  return { maps: [...decodeSequence(bytes, { onDamage: (error) => errors.push(error) })], errors };
};

test.each(['fast', 'normal', 'best'])('a lossless sequence comes back exactly at %s effort', (effort) => {
  for (const Type of [Uint8Array, Uint16Array, Float32Array, Float64Array]) {
    const frames = slidingBoxes(7, { Type });
    assert.deepEqual([...decodeSequence(encodeSequence(frames, { effort, keyframeInterval: 3 }))], frames);
  }
});

test('an error bound holds on every frame of a long group', () => {
  const frames = slidingBoxes(50);
  [...decodeSequence(encodeSequence(frames, { maxError: 3 }))].forEach(({ data }, k) => {
    assert(frames[k].data.every((value, i) => Math.abs(value - data[i]) <= 3 && !value === !data[i]));
  });
});

test('each frame gets back its own metadata', () => {
  const camera = { fx: 500, fy: 501, cx: 20, cy: 12 };
  const metadata = [
    { timestamp: 1_700_000_000_000_000_000n, camera },
    { timestamp: 1_700_000_000_033_333_333n, camera },
    { timestamp: 1_700_000_000_066_666_666n, camera },
    { timestamp: 1_700_000_000_066_000_001n, camera },
    { timestamp: -(2n ** 63n), camera },
    { timestamp: 2n ** 63n - 1n, camera: { ...camera, cx: -0 } },
    {},
    {},
    { metersPerUnit: 0.001, timestamp: 0n },
    { invalid: 200 },
    { invalid: null },
  ];
  const frames = metadata.map((fields, i) => ({ ...slidingBox(i), ...fields }));
  assert.deepEqual([...decodeSequence(encodeSequence(frames))], frames);
});

test('a caller may reuse one frame object and its buffers', () => {
  const frames = slidingBoxes(4).map((frame, fx) => ({ ...frame, camera: { fx, fy: 1, cx: 0, cy: 0 } }));
  function* reused() {
    const shared = structuredClone(frames[0]);
    for (const { data, camera } of frames) {
      shared.data.set(data);
      shared.camera.fx = camera.fx;
      yield shared;
    }
  }
  let number = 0;
  for (const map of decodeSequence(encodeSequence(reused()))) {
    assert.deepEqual(map, frames[number++]);
    map.data.fill(9);
    map.camera.fy = 9;
  }
  expect(number).toBe(4);
});

test('steady timestamps cost nothing after the second frame', () => {
  const frames = slidingBoxes(5);
  const stamped = frames.map((frame, i) => ({ ...frame, timestamp: 10n ** 18n + 33_333_333n * BigInt(i) }));
  const lengths = (maps) => record(maps).packets.map(({ length }) => length);
  expect(lengths(stamped).slice(2)).toEqual(lengths(frames).slice(2));
});

test('a frame of another size or type is refused with its number', () => {
  const frames = slidingBoxes(3);
  const odd = (shape) => () => encodeSequence([...frames, slidingBox(3, shape)]);
  assert.throws(odd({ width: 41 }), failsWith('invalid-argument', 'Frame 3 is 41×24 u16.*40×24 u16'));
  assert.throws(odd({ Type: Float32Array }), failsWith('invalid-argument', 'Frame 3 is 40×24 f32'));
  assert.throws(() => encodeSequence([frames[0], {}]), failsWith('invalid-argument', 'frames\\[1\\].data'));
});

test('bad arguments are named', () => {
  const frames = slidingBoxes(2);
  assert.throws(() => encodeSequence([]), failsWith('invalid-argument', 'at least one frame'));
  assert.throws(() => encodeSequence(frames[0]), failsWith('invalid-argument', 'frames must be'));
  assert.throws(
    () => encodeSequence(frames, { keyframeInterval: 0 }),
    failsWith('invalid-argument', 'keyframeInterval'),
  );
  assert.throws(() => decodeSequence(new Uint8Array(9), { onDamage: 1 }), failsWith('invalid-argument', 'onDamage'));
  assert.throws(() => [...decodeSequence(encode(frames[0]))], failsWith('invalid-argument', 'with decode'));
  assert.throws(() => decode(encodeSequence(frames)), failsWith('invalid-argument', 'decodeSequence'));
});

test('what is not damage throws even with onDamage', () => {
  const file = encodeSequence(slidingBoxes(2));
  assert.throws(() => salvage(Buffer.from('not a depth video')), failsWith('not-edgel'));
  assert.throws(() => salvage(flipped(file, 3, 3)), failsWith('unsupported', 'Upgrade'));
  assert.throws(() => [...decodeSequence(file, { maxPixels: 100, onDamage() {} })], failsWith('too-large'));
});

test('inspect counts the frames and accounts for every byte', () => {
  const file = encodeSequence(slidingBoxes(7), { keyframeInterval: 3 });
  const { parts, ...info } = inspect(file);
  expect(info).toMatchObject({ width: 40, height: 24, type: 'u16', frames: 7, keyframes: [0, 3, 6] });
  expect(parts.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(file.length);
});

test('a file cut at any byte gives back every whole frame, and says that it is cut', () => {
  const frames = slidingBoxes(5, { width: 8, height: 8 });
  const { file, ends } = record(frames, { keyframeInterval: 3, effort: 'fast' });
  for (let length = 1; length < file.length; length++) {
    const { maps, errors } = salvage(file.subarray(0, length));
    assert.deepEqual(maps, frames.slice(0, ends.filter((end) => end <= length).length));
    expect(errors.map(({ code }) => code)).toEqual(['truncated']);
  }
  assert.throws(() => [...decodeSequence(file.subarray(0, ends[2]))], failsWith('truncated', 'after frame 2'));
});

test('a flipped bit is reported, and loses only the rest of its group', () => {
  const frames = slidingBoxes(9, { width: 8, height: 8 });
  const { file, ends } = record(frames, { keyframeInterval: 3, effort: 'fast' });
  for (let at = 0; at < file.length; at++) {
    const hit = ends.filter((end) => end <= at).length;
    const { maps, errors } = salvage(flipped(file, at));
    const spared = frames.filter((_, i) => i < hit || Math.floor(i / 3) > Math.floor(hit / 3));
    assert.deepEqual(maps, spared);
    expect(errors).toHaveLength(1);
    assert.throws(() => [...decodeSequence(flipped(file, at))], EdgelError);
  }
});

test('packets that are missing from a file are noticed, even a whole group or the last', () => {
  const frames = slidingBoxes(6);
  const { file, ends } = record(frames, { keyframeInterval: 2 });
  const without = (first, last) =>
    salvage(Buffer.concat([file.subarray(0, ends[first - 1]), file.subarray(ends[last])]));
  assert.deepEqual(without(2, 3).maps, [frames[0], frames[1], frames[4], frames[5]]);
  expect(without(2, 3).errors[0].message).toMatch('frames 2 to 3 are lost');
  expect(without(5, 5).errors[0].message).toMatch('frame 5 is lost');
});

test('a megabyte of overlapping false keyframes is given up on, not checked one by one', () => {
  // Each claims 2^19 bytes: checking them all would read 30 GB.
  const decoy = [0xed, 0x47, 0x4c, 1, 0x88, 0x80, 0x80, 0x04];
  expect(salvage(Uint8Array.from({ length: 1 << 20 }, (_, i) => decoy[i % 8])).maps).toEqual([]);
});

test('a frame that does not fit quotes the size that was asked for, and names one that is enough', () => {
  const refusal = (bytes) => {
    try {
      return void encodeSequence([slidingBox(0)], { bytes });
    } catch (error) {
      return error.message;
    }
  };
  const [, least] = /^Frame 0: options\.bytes is 10, but this map needs at least (\d+)/.exec(refusal(10));
  expect(refusal(Number(least))).toBeUndefined();
});

test('a file records its bound, unless its parts differ in theirs', () => {
  const [fine, coarse] = [1, 3].map((maxError) => encodeSequence(slidingBoxes(2), { maxError }));
  expect(inspect(Buffer.concat([fine, fine])).bound).toEqual({ maxError: 1 });
  expect(inspect(Buffer.concat([fine, coarse])).bound).toBeUndefined();
});
