import assert from 'node:assert/strict';
import { expect, test } from 'vitest';
import { createDecoderStream, decodeSequence, inspect, openSequence } from '../../build/index.js';
import { Cache } from '../../src/sequence/cache.js';
import { collect, failsWith, flipped, record, slidingBoxes } from './frames.js';

const frames = slidingBoxes(10).map((frame, i) => ({ ...frame, timestamp: BigInt(i * i) }));
const recording = () => record(frames, { keyframeInterval: 4 });

function watched(bytes) {
  const reads = [];
  const read = async (offset, length) => {
    reads.push([offset, offset + length]);
    return bytes.slice(offset, offset + length);
  };
  return { size: bytes.length, read, reads };
}

test('frames are read in any order, and at the same time, from bytes, a Blob or a source', async () => {
  const { file } = recording();
  for (const source of [file, new Blob([file]), watched(file)]) {
    const reader = await openSequence(source);
    expect(reader.info).toMatchObject({ width: 40, frames: 10, keyframes: [0, 4, 8], timestamp: 0n });
    const order = [9, 0, 1, 3, 4, 6, 5, 5];
    for (const number of order) assert.deepEqual(await reader.frame(number), frames[number]);
    assert.deepEqual(
      await Promise.all(order.map((number) => reader.frame(number))),
      order.map((number) => frames[number]),
    );
    assert.deepEqual(await collect(reader.frames(3, 9)), frames.slice(3, 9));
    assert.deepEqual(await collect(reader.frames()), frames);
    assert.deepEqual(await collect(reader.frames(10)), []);
  }
});

test('opening reads the two ends of a file, and a seek reads one group', async () => {
  const many = slidingBoxes(3000);
  const { file, ends } = record(many, { effort: 'fast' });
  const source = watched(file);
  const reader = await openSequence(source);
  expect(source.reads.splice(0).reduce((sum, [from, to]) => sum + to - from, 0)).toBeLessThan(20_000);
  assert.deepEqual(await reader.frame(2450), many[2450]);
  assert(source.reads.every(([from, to]) => from >= ends[2399] && to <= ends[2459]));
});

test('a file without its index gives every whole frame', async () => {
  const { file, ends } = recording();
  for (const length of [ends[6], ends[6] + 3, ends[7] - 1]) {
    assert.deepEqual(await collect((await openSequence(file.subarray(0, length))).frames()), frames.slice(0, 7));
  }
  expect((await openSequence(flipped(file, file.length - 9))).info.frames).toBe(10);
});

test('hasIndex tells a finished file, even one that has lost its start, from a cut or damaged end', async () => {
  const { file, ends } = recording();
  const files = [file, file.subarray(ends[3]), file.subarray(0, ends[9]), flipped(file, file.length - 9)];
  const readers = await Promise.all(files.map((bytes) => openSequence(bytes)));
  expect(readers.map(({ hasIndex }) => hasIndex)).toEqual([true, true, false, false]);
});

test('a recording that joined a running stream counts from 0', async () => {
  const { file, ends } = recording();
  const reader = await openSequence(file.subarray(ends[3]));
  expect(reader.info).toMatchObject({ frames: 6, keyframes: [0, 4] });
  assert.deepEqual(await reader.frame(5), frames[9]);
});

test('damage anywhere loses only the rest of a group, with or without the index', async () => {
  const { file, ends } = recording();
  for (const [at, first, end] of [
    [0, 0, 4],
    [9, 0, 4],
    [ends[3] + 9, 4, 8],
    [ends[4], 5, 8],
  ]) {
    for (const bytes of [flipped(file, at), flipped(file, at).subarray(0, ends[9])]) {
      const errors = [];
      const reader = await openSequence(bytes, { onDamage: (error) => errors.push(error.message) });
      assert.deepEqual(await collect(reader.frames()), frames.toSpliced(first, end - first));
      expect(errors).toEqual([`Frames ${first} to ${end - 1} are lost to damage`]);
      await assert.rejects(reader.frame(first + 1), failsWith('corrupt'));
      assert.deepEqual(await reader.frame(9), frames[9]);
    }
  }
});

test('bad sources and positions are named', async () => {
  const reader = await openSequence(recording().file);
  await assert.rejects(reader.frame(10), failsWith('invalid-argument', 'number must be an integer from 0 to 9'));
  assert.throws(() => reader.frames(5, 4), failsWith('invalid-argument', 'end must be'));
  await assert.rejects(openSequence({}), failsWith('invalid-argument', 'source must be'));
  await assert.rejects(openSequence({ size: 9, read: () => new Uint8Array(1) }), failsWith('invalid-argument', 'read'));
  await assert.rejects(openSequence(new Uint8Array(0)), failsWith('not-edgel'));
});

const bytesRead = (source) => source.reads.splice(0).reduce((sum, [from, to]) => sum + to - from, 0);

test("stepping back and asking again read nothing, and give frames that are the caller's own", async () => {
  const camera = { fx: 1, fy: 1, cx: 0, cy: 0 };
  const maps = slidingBoxes(20).map((frame) => ({ ...frame, camera }));
  const source = watched(record(maps).file);
  const reader = await openSequence(source);
  const taken = await reader.frame(19);
  taken.data.fill(7);
  taken.camera.fx = 7;
  bytesRead(source);
  for (let number = 19; number >= 0; number--) assert.deepEqual(await reader.frame(number), maps[number]);
  expect(bytesRead(source)).toBe(0);
});

test('the cache drops what was used longest ago', () => {
  const cache = new Cache(35_000);
  for (const key of 'abc') cache.set(key, key, 10_000);
  cache.get('a');
  cache.set('d', 'd', 10_000);
  expect([...'abcd'].map((key) => cache.get(key))).toEqual(['a', undefined, 'c', 'd']);
  cache.set('e', 'e', 1e6);
  expect([...'acde'].map((key) => cache.get(key))).toEqual([undefined, undefined, undefined, 'e']);
});

const START = 1_700_000_000_000_000_000n;
const timed = (count, first = 0) =>
  slidingBoxes(count).map((frame, i) => ({ ...frame, timestamp: START + BigInt((first + i) * 1e8 + (i % 3) * 1e6) }));

test('a time gives the last frame that is not after it, with or without the index', async () => {
  const maps = timed(10);
  const { file, ends } = record(maps, { keyframeInterval: 4 });
  for (const bytes of [file.buffer, file.subarray(0, ends[9])]) {
    const reader = await openSequence(bytes);
    expect(reader.duration).toBe(0.9);
    for (const [i, { timestamp }] of maps.entries()) {
      assert.deepEqual(await reader.frameAt(timestamp), maps[i]);
      assert.deepEqual(await reader.frameAt(timestamp - 1n), maps[Math.max(i - 1, 0)]);
    }
    const seconds = [-5, 0, 0.4, 0.401, 1e9];
    assert.deepEqual(
      await Promise.all(seconds.map(reader.frameAt)),
      [0, 0, 3, 4, 9].map((i) => maps[i]),
    );
    expect(await reader.timestamps(3, 9)).toEqual(maps.slice(3, 9).map(({ timestamp }) => timestamp));
    await assert.rejects(reader.frameAt('1'), failsWith('invalid-argument', 'time must be'));
  }
});

test('opening and a seek by time read a small part of a long file', async () => {
  const maps = timed(3000);
  const source = watched(record(maps, { effort: 'fast' }).file);
  assert.deepEqual(await (await openSequence(source)).frameAt(245.05), maps[2450]);
  expect(bytesRead(source)).toBeLessThan(source.size / 10);
});

test('a time in a damaged stretch fails, and the times around it are found', async () => {
  const maps = timed(20);
  const { file, ends } = record(maps, { keyframeInterval: 4 });
  const reader = await openSequence(flipped(flipped(file, ends[7] + 9), ends[17] + 2));
  for (const i of [0, 7, 12, 17]) assert.deepEqual(await reader.frameAt(maps[i].timestamp), maps[i]);
  for (const i of [8, 11, 19]) await assert.rejects(reader.frameAt(maps[i].timestamp), failsWith('corrupt', 'lost'));
  expect(await reader.timestamps(7, 9)).toEqual([maps[7].timestamp, undefined]);
});

test('frames with no timestamps, or whose clock starts again, have no duration and no frame at a time', async () => {
  const { file } = record(timed(5));
  for (const [bytes, why] of [
    [record(slidingBoxes(3)).file, 'no timestamps'],
    [Buffer.concat([file, file]), 'go back'],
  ]) {
    const reader = await openSequence(bytes);
    expect(reader.duration).toBeUndefined();
    await assert.rejects(reader.frameAt(0), failsWith('invalid-argument', why));
  }
});

test('files that follow one another read as one, even after a killed recording or one that joined late', async () => {
  const parts = [timed(5), timed(6, 5)];
  const [first, second] = parts.map((maps) => record(maps, { keyframeInterval: 4 }));
  const whole = Buffer.concat([first.file, second.file]);
  assert.deepEqual([...decodeSequence(whole)], parts.flat());
  expect(inspect(whole)).toMatchObject({ frames: 11, keyframes: [0, 4, 5, 9] });
  for (const [bytes, maps] of [
    [whole, parts.flat()],
    [Buffer.concat([first.file.subarray(0, -3), second.file.subarray(9)]), parts.flat().toSpliced(5, 4)],
    [Buffer.concat([first.file.subarray(0, first.ends[3] - 5), second.file]), parts.flat().toSpliced(3, 2)],
    [Buffer.concat([first.file, second.file.subarray(second.ends[3])]), parts.flat().toSpliced(5, 4)],
  ]) {
    const reader = await openSequence(bytes, { onDamage() {} });
    assert.deepEqual(await collect(reader.frames()), maps);
    assert.deepEqual(await reader.frameAt(0.95), parts[1][4]);
    assert.deepEqual([...decodeSequence(bytes, { onDamage() {} })], maps);
  }
  const byteByByte = ReadableStream.from(Array.from(whole, (byte) => Uint8Array.of(byte).buffer));
  assert.deepEqual(await collect(byteByByte.pipeThrough(createDecoderStream())), parts.flat());
  assert.throws(
    () => [...decodeSequence(Buffer.concat([whole, Buffer.of(0xed)]))],
    failsWith('corrupt', 'bytes follow'),
  );
});
