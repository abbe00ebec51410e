import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { decodeSequence, EdgelError, encode, encodeSequence } from '../build/index.js';
import { createPool } from '../build/pool.js';
import { Threads } from '../src/pool/threads.js';
import { FRAME_BYTES, frame, frames, until, workspace } from './cli/support.js';

function pool(options = {}) {
  const made = createPool({ threads: 2, ...options });
  onTestFinished(() => made.close());
  return made;
}

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

test("the pool gives the main entry's bytes and maps, and the caller may reuse its buffer at once", async () => {
  const { encode: encodeThere, decode: decodeThere } = pool();
  const buffer = new Uint16Array(frame().data.length + 3);
  buffer.set(frame().data, 3);
  const map = { ...frame(), metersPerUnit: 0.001, timestamp: 5n };
  const coding = encodeThere({ ...map, data: buffer.subarray(3) }, { effort: 'fast' });
  buffer.fill(7);
  const bytes = await coding;
  expect(bytes).toEqual(encode(map, { effort: 'fast' }));
  expect(await decodeThere(Buffer.from(bytes))).toEqual(map);
});

test('errors keep their class and code, and the pool goes on', async () => {
  const workers = pool({ threads: 1 });
  const error = await workers.decode(encode(frame()).subarray(0, 50)).catch((thrown) => thrown);
  expect([error instanceof EdgelError, error.code]).toEqual([true, 'truncated']);
  await expect(workers.encode(frame(), { psnr: -1 })).rejects.toThrow('options.psnr');
  await expect(workers.encode({ width: 1 })).rejects.toThrow('map.data');
  expect(await workers.encode(frame())).toEqual(encode(frame()));
  expect(() => createPool({ threads: 0 })).toThrow('options.threads');
});

test('a call past the bound on memory is refused, and there is room again afterwards', async () => {
  const workers = pool({ maxPendingBytes: 2 * FRAME_BYTES });
  const calls = await Promise.allSettled(frames(3).map((map) => workers.encode(map)));
  expect(calls.map(({ status, reason }) => reason?.code ?? status)).toEqual(['fulfilled', 'fulfilled', 'too-large']);
  expect(workers.pendingBytes).toBe(0);
  expect(await workers.encode(frame(0, 100, 100))).toEqual(encode(frame(0, 100, 100)));
});

test('encodeAll keeps the order, and reads only a few maps ahead of its reader', async () => {
  const workers = pool();
  let read = 0;
  function* endless() {
    for (;;) yield frame(read++, read % 2 ? 200 : 8, 40);
  }
  let taken = 0;
  for await (const bytes of workers.encodeAll(endless())) {
    expect(bytes).toEqual(encode(frame(taken++, taken % 2 ? 200 : 8, 40)));
    expect(read - taken).toBeLessThanOrEqual(4);
    if (taken === 20) break;
  }
});

test('encodeAll and decodeAll wait for room instead of failing', async () => {
  const workers = pool({ maxPendingBytes: FRAME_BYTES });
  expect(await collect(workers.decodeAll(workers.encodeAll(frames(8))))).toEqual(frames(8));
});

test('a live source gets each result before it has another map, and its failure comes in turn', async () => {
  let release: (value?: unknown) => void;
  async function* camera() {
    const released = new Promise((resolve) => (release = resolve));
    yield frame();
    await released;
    throw new Error('unplugged');
  }
  const results = pool().encodeAll(camera());
  expect((await results.next()).value).toEqual(encode(frame()));
  release();
  await expect(results.next()).rejects.toThrow('unplugged');
});

test('an aborted call fails with its reason; close lets the others finish, and refuses new ones', async () => {
  const workers = pool({ threads: 1 });
  const client = new AbortController();
  const kept = workers.encode(frame(1));
  const dropped = workers.encode(frame(2), { signal: client.signal });
  client.abort(new Error('gone'));
  const closed = workers.close();
  await expect(dropped).rejects.toThrow('gone');
  await expect(workers.encode(frame())).rejects.toThrow('closed');
  await closed;
  expect(await kept).toEqual(encode(frame(1)));
});

/** A map that keeps a thread busy for many seconds at best effort. */
const slowMap = () => frame(0, 2048, 2048);

test('the calls behind an aborted one finish, on a new thread', async () => {
  const workers = pool({ threads: 1 });
  await workers.encode(frame());
  const dropped = workers.encode(slowMap(), { effort: 'best', signal: AbortSignal.timeout(50) });
  const queued = frames(3).map((map) => workers.encode(map));
  await expect(dropped).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(await Promise.all(queued)).toEqual(frames(3).map((map) => encode(map)));
});

test('many calls put one listener on their signal', async () => {
  const workers = pool({ threads: 1 });
  const { signal } = new AbortController();
  const calls = frames(20).map((map) => workers.encode(map, { signal }));
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  await Promise.all(calls);
});

test('a thread that cannot start, or that dies, fails only its own call', async () => {
  const { path, write } = workspace();
  const threads = new Threads(pathToFileURL(path('worker.mjs')), 1);
  onTestFinished(() => threads.close());
  const early = await Promise.allSettled([threads.run('echo', 1), threads.run('echo', 2)]);
  for (const { reason } of early) expect(reason.message).toContain('could not start');
  write(
    'worker.mjs',
    `import { parentPort as port } from 'node:worker_threads';
    port.on('message', ({ name, task }) => (name === 'echo' ? port.postMessage({ result: task }) : process.exit(7)));
    port.postMessage('ready');`,
  );
  const session = threads.session();
  const calls = [session.run('die'), session.run('echo', 1), threads.run('echo', () => {}), threads.run('echo', 3)];
  expect((await Promise.allSettled(calls)).map(({ value, reason }) => value ?? reason.message)).toEqual([
    'A worker thread ended with status 7',
    'A worker thread ended with status 7',
    expect.stringContaining('cannot be sent'),
    3,
  ]);
  await expect(session.run('echo', 4)).rejects.toThrow('status 7');
});

test("the pool's limits hold for every call, which can only tighten them", async () => {
  const workers = pool({ maxPixels: 100 });
  const loose = { maxPixels: 1e6 };
  for (const call of [
    workers.encode(frame(), loose),
    workers.decode(encode(frame()), loose),
    workers.decode(encode(frame(0, 8, 8)), { maxPixels: 63 }),
    collect(workers.decodeAll([encode(frame())])),
    collect(workers.encodeSequence(frames(2))),
    collect(workers.decodeSequence(encodeSequence(frames(2)))),
  ].map((made) => made.catch(({ code }) => code))) {
    expect(await call).toBe('too-large');
  }
  expect(await workers.decode(encode(frame(0, 10, 10)).buffer)).toEqual(frame(0, 10, 10));
});

test('a timeout ends a call that runs too long, and not one that waited for it', async () => {
  const workers = pool({ threads: 1, timeout: 1000 });
  const calls = [
    workers.encode(slowMap(), { effort: 'best', timeout: 1e6 }),
    workers.encode(frame(), { effort: 'fast' }),
  ];
  await expect(calls[0]).rejects.toMatchObject({ code: 'too-large', message: expect.stringContaining('1000 ms') });
  expect(await calls[1]).toEqual(encode(frame(), { effort: 'fast' }));
});

test('a small stream counts as the large map that it holds, until that is taken', async () => {
  const stream = encode({ width: 1000, height: 1000, data: new Uint16Array(1e6) });
  const workers = pool({ maxPendingBytes: 5e6 });
  const calls = await Promise.allSettled([1, 2, 3].map(() => workers.decode(stream)));
  expect(calls.map(({ status, reason }) => reason?.code ?? status)).toEqual(['fulfilled', 'fulfilled', 'too-large']);
  const maps = workers.decodeAll(Array(9).fill(stream));
  await maps.next();
  await until(() => workers.pendingBytes === 4e6);
  await maps.return();
  expect(workers.pendingBytes).toBe(0);
});

test('an abort wakes a reader that waits for a silent source', async () => {
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  await expect(collect(pool().encodeAll(silent, { signal: AbortSignal.timeout(5) }))).rejects.toThrow('timeout');
});

/** Its hole value changes inside a group, which forces a keyframe there. */
const clip = (count) =>
  frames(count).map((map, i) => ({ ...map, timestamp: BigInt(i * i), ...(i >= 6 && { invalid: 65535 }) }));

test.each([{}, { maxError: 3, compatibility: '1.0' }, { psnr: 50 }, { bytes: 500 }, { keyframeInterval: 1 }])(
  "a sequence with %j has one thread's bytes and frames",
  async (target) => {
    const workers = pool({ threads: 3 });
    // Past frame 32, whose number takes another byte.
    const [maps, options] = [clip('bytes' in target ? 40 : 14), { keyframeInterval: 4, ...target }];
    const file = Buffer.concat(await collect(workers.encodeSequence(maps, options)));
    expect(file.equals(encodeSequence(maps, options))).toBe(true);
    assert.deepEqual(await collect(workers.decodeSequence(new Blob([file]))), [...decodeSequence(file)]);
  },
);

test("a sequence fails, and recovers from damage, as one thread's does", async () => {
  const workers = pool();
  const options = { keyframeInterval: 4 };
  await expect(collect(workers.encodeSequence([...frames(4), frame(0, 8, 8)], options))).rejects.toThrow(
    'Frame 4 is 8×8 u16, but the frames before it are 48×32 u16',
  );
  await expect(collect(workers.encodeSequence([]))).rejects.toThrow('at least one frame');
  const file = encodeSequence(frames(12), options);
  const withErrors = async (decoder, bytes) => {
    const errors = [];
    return [await collect(decoder(bytes, { onDamage: ({ message }) => errors.push(message) })), errors];
  };
  for (let at = 0; at < file.length; at += 1501) {
    for (const bytes of [file.with(at, ~file[at]), file.subarray(0, at + 1)]) {
      assert.deepEqual(await withErrors(workers.decodeSequence, bytes), await withErrors(decodeSequence, bytes));
    }
  }
});

test('a sequence is read a few groups ahead, or as far as the bound on memory lets it', async () => {
  for (const [options, keyframeInterval, most] of [
    [{}, 5, 16],
    [{ maxPendingBytes: 4 * FRAME_BYTES }, 1e6, 16],
  ]) {
    let [read, taken] = [0, 0];
    function* endless() {
      for (;;) yield frame(read++);
    }
    for await (const _ of pool(options).encodeSequence(endless(), { keyframeInterval })) {
      expect(read - ++taken).toBeLessThanOrEqual(most);
      if (taken === 60) break;
    }
  }
});

test('a live sequence gets each packet before its next frame, and leaves the only thread free for others', async () => {
  const workers = pool({ threads: 1 });
  const received = [];
  async function* camera() {
    for (const [i, map] of frames(5).entries()) {
      yield map;
      await until(() => received.length > i);
      expect(await workers.encode(map)).toEqual(encode(map));
    }
  }
  for await (const map of workers.decodeSequence(workers.encodeSequence(camera()))) received.push(map);
  expect(received).toEqual(frames(5));
});
