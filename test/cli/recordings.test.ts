// Working with a recording: on several threads, by time, and without coding it again.

import { expect, test } from 'vitest';
import { decodeSequence, encode, encodeSequence, inspect, openSequence } from '../../build/index.js';
import { timeout, timeRange } from '../../src/cli/flags/sequence.js';
import { frameLine } from '../../src/cli/progress.js';
import { frame, frames, RAW, rawOf, workspace } from './support.js';

const START = 1_700_000_000_000_000_000n;
/** Ten frames a second. */
const timed = (count, start = START) => frames(count).map((map, i) => ({ ...map, timestamp: start + BigInt(i * 1e8) }));
const framesIn = (file) => [...decodeSequence(file)];

test("three threads write the library's bytes, from a file, a pipe, a folder and a recording, and decode them", () => {
  const { ok, write, writePng, read, readPng } = workspace();
  const maps = frames(14);
  const expected = Buffer.from(encodeSequence(maps, { psnr: 50, keyframeInterval: 4 }));
  write('in.raw', rawOf(maps));
  write('in.edgl', encodeSequence(maps, { keyframeInterval: 5 }));
  for (const [i, map] of maps.entries()) writePng(`in/${i}.png`, map);
  for (const input of [`in.raw --raw ${RAW}`, `- --raw ${RAW}`, 'in', 'in.edgl']) {
    ok(`encode ${input} --psnr 50 --keyframe-interval 4 --verify -j 3 -f -o out.edgl`, rawOf(maps));
    expect(read('out.edgl').equals(expected), input).toBe(true);
  }
  expect(ok('decode - -j 3', expected).bytes).toEqual(rawOf(framesIn(expected)));
  ok('decode in.edgl -j 3 -o back/');
  for (const [i, { data }] of maps.entries()) expect(readPng(`back/${`${i}`.padStart(6, '0')}.png`).data).toEqual(data);
});

test('on threads, the first bad file is named and nothing is written, and damage costs only its group', () => {
  const { run, write, writePng, list } = workspace();
  for (const i of [0, 1, 2, 3, 5]) writePng(`in/${i}.png`, frame(i));
  for (const i of [4, 6]) write(`in/${i}.png`, 'not a picture');
  const { status, stderr } = run('encode in -j 3 --keyframe-interval 2 -o out/clip.edgl');
  expect([status, stderr, list('out')]).toEqual([1, expect.stringMatching(/^edgel: in\/4\.png: [^\n]*\n$/), []]);
  const file = encodeSequence(frames(9), { keyframeInterval: 3 });
  write('bad.edgl', file.with(file.length >> 1, ~file[file.length >> 1]));
  const damaged = run('decode bad.edgl -j 3 -o -');
  expect(damaged.stderr).toContain('frames 4 to 5 are lost');
  expect(damaged.bytes).toEqual(rawOf(frames(9).toSpliced(4, 2)));
});

test('progress shows the time left where the length is known', () => {
  expect(frameLine(750, 3000, 10)).toBe('█████░░░░░░░░░░░░░░░ 750/3,000  30 s left  75 frames a second');
  expect(frameLine(750, undefined, 10)).toBe('frame 750  75 frames a second');
});

test('a live recording keeps a frame that cannot fit, and the others still do', () => {
  const { ok, run, read, write } = workspace();
  const speckled = {
    ...frame(),
    data: frame().data.map((sample, i) => (Math.imul(i * i, 2654435761) < 0 ? 0 : sample)),
  };
  const maps = frames(5).with(2, speckled);
  const { stderr, json } = ok(`encode - --raw ${RAW} --bytes 180 --verify --json -o live.edgl`, rawOf(maps));
  expect(stderr).toMatch(/warning: .*frame 2: --bytes is 180, but this map needs at least/);
  expect(json()[0]).toMatchObject({ frames: 5, missedTarget: 1 });
  const holes = ({ data }) => data.map((sample) => sample === 0);
  expect(framesIn(read('live.edgl')).map(holes)).toEqual(maps.map(holes));
  write('in.raw', rawOf(maps));
  expect(run(`encode in.raw --raw ${RAW} --bytes 180`).status).toBe(1);
});

const after = (seconds) => ({ nanoseconds: BigInt(seconds * 1e9), isTimestamp: false });

test.each([
  ['12.5', { at: after(12.5) }],
  ['.5s', { at: after(0.5) }],
  ['10 – 20', { from: after(10), to: after(20) }],
  ['10-20s', { from: after(10), to: after(20) }],
  ['1:30-', { from: after(90) }],
  ['0-1:02:03.5', { from: after(0), to: after(3723.5) }],
  ['500ms-2s', { from: after(0.5), to: after(2) }],
  ['１MIN-2 min', { from: after(60), to: after(120) }],
  ['@1700000000.000000001', { at: { nanoseconds: START + 1n, isTimestamp: true } }],
])('--time %s', (text, expected) => expect(timeRange(text)).toEqual(expected));

test.each(['', '-5', '20-10', '1,5', '1:75', '1:2', '1-2min', '1-2-3', '@5-6', '5m', '1e3', '1:30s', 'NaN'])(
  '--time %j is refused',
  (text) => expect(() => timeRange(text)).toThrow('It must be'),
);

test('--timeout is milliseconds, unless it has a unit', () => {
  expect(['500', '500ms', '0.5 s', '2min'].map(timeout)).toEqual([500, 500, 500, 120_000]);
  for (const text of ['0', '0s', '0.5', '-1', 'soon']) expect(() => timeout(text)).toThrow('It must be');
});

test.each([
  ['0.3-0.6', [3, 4, 5, 6]],
  ['0.35', [3]],
  ['0.75-', [8, 9]],
  ['@1700000000.1-@1700000000.25', [1, 2]],
  ['0.31-0.39', /no frame in that --time/],
  ['5', /from 0 to 0.9 s/],
])('--time %s takes the same frames by seeking and from a pipe', (time, expected) => {
  const { run, write } = workspace();
  const file = encodeSequence(timed(10), { keyframeInterval: 4 });
  write('clip.edgl', file);
  for (const { bytes, stderr } of [
    run(`decode clip.edgl --time ${time} -o -`),
    run(`decode - --time ${time} -j 1`, file),
  ]) {
    if (expected instanceof RegExp) expect(stderr).toMatch(expected);
    else expect(bytes).toEqual(rawOf(expected.map((i) => frame(i))));
  }
});

test('--time works on any frames with timestamps, and says so where there are none', () => {
  const { ok, run, write, read } = workspace();
  write('in.raw', rawOf(frames(6)));
  ok(`encode in.raw --raw ${RAW} --fps 10 --time 0.2-0.3`);
  expect(framesIn(read('in.edgl'))).toEqual(timed(4, 0n).slice(2));
  expect(run(`convert in.raw --raw ${RAW} --time 1 -o a.png`).stderr).toContain('needs frames with timestamps');
});

test('--timeout ends a decode that takes too long', () => {
  const { run, write } = workspace();
  write('map.edgl', encode(frame(0, 400, 400)));
  write('clip.edgl', encodeSequence([frame(0, 400, 400)]));
  for (const line of ['decode map.edgl -o -', 'decode clip.edgl -o -', 'verify clip.edgl']) {
    expect(run(`${line} --timeout 0.001ms`)).toMatchObject({ status: 1, stderr: expect.stringContaining('timeout') });
  }
});

test('a cut copies from the keyframe before it, says so, and ends where it was asked to', () => {
  const { ok, write, read } = workspace();
  const file = encodeSequence(timed(14), { psnr: 45, keyframeInterval: 4 });
  write('clip.edgl', file);
  const { stderr, json } = ok('cut clip.edgl --time 0.6-0.9 -o part.edgl --json');
  expect(stderr).toContain('starts at frame 4, the keyframe before frame 6');
  expect(json()[0].pieces).toEqual([{ input: 'clip.edgl', first: 4, last: 9, asked: 6 }]);
  expect(read('part.edgl').equals(encodeSequence(timed(10).slice(4), { psnr: 45, keyframeInterval: 4 }))).toBe(true);
  expect(ok('cut - --frames 8- -o - -q', file).bytes.length).toBeLessThan(file.length / 2);
});

test('a killed recording gets a new index, and a damaged one loses only what is lost', () => {
  const { ok, run, write, read } = workspace();
  const file = encodeSequence(timed(9), { keyframeInterval: 3 });
  write('killed.edgl', file.subarray(0, -100));
  expect(ok('cut killed.edgl -o whole.edgl').stderr).toContain('after 8 whole frames');
  expect(read('whole.edgl').equals(encodeSequence(timed(8), { keyframeInterval: 3 }))).toBe(true);
  write('bad.edgl', file.with(file.length >> 1, ~file[file.length >> 1]));
  expect(run('cut bad.edgl -o rest.edgl')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('4 to 5 are lost'),
  });
  expect(framesIn(read('rest.edgl'))).toEqual(timed(9).toSpliced(4, 2));
});

test('joined recordings are one sequence, whose time runs on only if that is asked for', async () => {
  const { ok, run, write, read } = workspace();
  // The unit changes inside a group, so that a predicted frame holds a whole timestamp.
  const clips = [timed(5, 0n), timed(40, 0n).map((map, i) => (i > 1 ? { ...map, metersPerUnit: 0.001 } : map))];
  const files = clips.map((maps, maxError) => encodeSequence(maps, { maxError }));
  write('a.edgl', files[0]);
  write('b.edgl', files[1]);
  const decoded = files.flatMap(framesIn);
  expect(ok('join a.edgl b.edgl -o both.edgl').stderr).toContain('timestamps go back at frame 5');
  expect(framesIn(read('both.edgl'))).toEqual(decoded);
  expect(inspect(read('both.edgl')).keyframes).toEqual([0, 5]);
  ok('join a.edgl b.edgl --retime -f -o both.edgl');
  expect(framesIn(read('both.edgl'))).toEqual(decoded.map((map, i) => ({ ...map, timestamp: BigInt(i * 1e8) })));
  expect(await openSequence(read('both.edgl'))).toMatchObject({ hasIndex: true, duration: 4.4 });
  write('cat.edgl', Buffer.concat(files));
  expect(ok('decode cat.edgl -o -').bytes).toEqual(rawOf(decoded));

  write('small.edgl', encodeSequence([frame(0, 8, 8)]));
  write('still.edgl', encode(frame()));
  expect(run('join a.edgl small.edgl -o c.edgl').stderr).toMatch(/small\.edgl: frame 5 is 8×8/);
  expect(run('join a.edgl still.edgl -o c.edgl').stderr).toMatch(/still\.edgl: it is a single map/);
  expect(run('join a.edgl b.edgl -f -o b.edgl').stderr).toContain('is also an input');
});
