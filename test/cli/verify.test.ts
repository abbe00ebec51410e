// What the command says of a file's errors: when it writes it, and when it checks it later.

import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decode, encode, encodeSequence, inspect } from '../../build/index.js';
import { outlierWarning } from '../../src/cli/coding/errors.js';
import { frame, frames, largestError, RAW, rawOf, workspace } from './support.js';

const moved = (map, by) => ({ ...map, data: map.data.with(1, map.data[1] + by) });
const fails = (pattern) => ({ status: 1, stderr: expect.stringMatching(pattern) });

test('alone, a file passes only if every byte is sound, and one bad file does not stop the rest', () => {
  const { run, write } = workspace();
  const clip = encodeSequence(frames(6), { keyframeInterval: 2 });
  const files = {
    'flipped.edgl': clip.with(clip.length >> 1, ~clip[clip.length >> 1]),
    'index.edgl': clip.with(-9, ~clip.at(-9)),
    'killed.edgl': clip.subarray(0, -30),
    'trailing.edgl': Buffer.concat([clip, Buffer.alloc(9)]),
    'short.edgl': encode(frame()).subarray(0, -1),
    'still.edgl': encode(frame()),
    'clip.edgl': clip,
  };
  for (const [name, bytes] of Object.entries(files)) write(name, bytes);
  const { status, json } = run(['verify', ...Object.keys(files), '--json']);
  const outcomes = json().map(({ code, frames }) => code ?? frames);
  expect([status, outcomes]).toEqual([1, ['corrupt', 'corrupt', 'truncated', 'corrupt', 'truncated', 1, 6]]);
  expect(run('verify . -j 1').stderr).toContain('2 files verified; 5 failed');
  expect(run('verify clip.edgl --psnr 40')).toMatchObject({ status: 2, stderr: expect.stringContaining('--against') });
});

test('against its original, a file is held to the bound that it records, to the flags, or else to every bit', () => {
  const { ok, run, write, writePng } = workspace();
  writePng('a.png', frame());
  writePng('near.png', moved(frame(), 1));
  writePng('far.png', moved(frame(), 11));
  write('exact.edgl', encode({ ...frame(), metersPerUnit: 0.001 }));
  write('bounded.edgl', encode(frame(), { maxError: 5 }));
  write('lossy.edgl', encode(frame(), { psnr: 45 }));
  expect(ok('verify exact.edgl --against a.png').stderr).toContain('bit for bit');
  expect(run('verify exact.edgl --against near.png')).toMatchObject(fails(/differ by up to 1,/));
  ok('verify exact.edgl --against near.png --max-error 1mm');
  expect(run('verify exact.edgl --against a.png --meters-per-unit 2mm')).toMatchObject(fails(/unit differs/));
  ok('verify bounded.edgl --against a.png');
  expect(run('verify bounded.edgl --against far.png --max-error 99')).toMatchObject(fails(/1 sample moved past/));
  expect(run('verify bounded.edgl --against a.png --max-error 1')).toMatchObject(fails(/moved past the bound/));
  expect(run('verify lossy.edgl --against a.png')).toMatchObject(fails(/--psnr/));
  ok('verify lossy.edgl --against a.png --psnr 45');
  expect(run('verify lossy.edgl --against a.png --psnr 70')).toMatchObject(fails(/PSNR is only/));
  ok('compare a.png lossy.edgl');
});

test("a recording must have its original's frames, and their metadata", () => {
  const { ok, run, write } = workspace();
  const stamped = frames(4).map((map, i) => ({ ...map, timestamp: BigInt(i * 1e8) }));
  write('clip.edgl', encodeSequence(stamped));
  write('bare.edgl', encodeSequence(frames(4)));
  write('in.raw', rawOf(frames(5)));
  const against = `--against in.raw --raw ${RAW}`;
  ok(`verify clip.edgl ${against} --frames 0-3 --fps 10`);
  expect(run(`verify clip.edgl ${against}`)).toMatchObject(fails(/clip\.edgl: .*only 4 frames/));
  expect(run(`verify clip.edgl ${against} --frames 0-2`)).toMatchObject(fails(/more frames than the 3/));
  expect(run(`verify clip.edgl ${against} --fps 20`)).toMatchObject(fails(/in frame 1, .*timestamp differs/));
  expect(run('verify bare.edgl --against clip.edgl')).toMatchObject(fails(/timestamp is lost/));
});

test('a tree fails for a file that differs, one that is missing, and one with no original', () => {
  const { ok, run, writePng, path } = workspace();
  for (const name of ['a', 'b', 'sub/c', 'sub/d']) writePng(`in/${name}.png`, frame());
  ok('encode in -o out -r -j 1');
  expect(ok('verify out --against in -j 1').stderr).toContain('4 files verified');
  writePng('in/a.png', frame(1));
  rmSync(path('out/b.edgl'));
  rmSync(path('in/sub/c.png'));
  const { status, json } = run('verify out --against in -j 1');
  expect([status, Object.fromEntries(json().map(({ input, code, status }) => [input, code ?? status]))]).toEqual([
    1,
    {
      'out/a.edgl': 'unverified',
      'out/b.edgl': 'ENOENT',
      'out/sub/c.edgl': 'unverified',
      'out/sub/d.edgl': 'verified',
    },
  ]);
});

test('an inexact encode reports its errors, in millimetres where it can, and info shows the bound', () => {
  const { ok, read, write, writePng } = workspace();
  writePng('a.png', frame());
  const [record] = ok('encode a.png --psnr 45 --max-error 8mm --meters-per-unit 1/5000 --verify --json').json();
  const { data } = decode(read('a.edgl'));
  const squares = data.reduce((sum, sample, i) => sum + (sample - frame().data[i]) ** 2, 0);
  expect(record.maxError).toBe(largestError(data, frame().data));
  expect(record.maxErrorMillimeters).toBeCloseTo(record.maxError / 5);
  expect(record.rmsError).toBeCloseTo(Math.sqrt(squares / data.filter(Boolean).length));
  expect(ok('info a.edgl').stdout).toMatch(/error bound +40 \(8 mm\)/);
  expect(ok('encode a.png -f').stderr).not.toContain('error');
  write('in.raw', rawOf(frames(3)));
  const growing = '--max-error 2mm --error-distance 3m --meters-per-unit 1mm --verify';
  expect(ok(`encode in.raw --raw ${RAW} ${growing}`).stderr).toMatch(/largest error \d\d mm, RMS error [\d.]+ mm/);
  expect(inspect(read('in.edgl')).bound).toEqual({ maxError: 2, errorDistance: 3000 });
  ok(`verify in.edgl --against in.raw --raw ${RAW}`);
});

test('depth that moves by more than 20 times the RMS error gets a warning, unless it has a cap or is a picture', () => {
  const errors = { maxError: 2570, rmsError: 10, maxErrorMillimeters: 2570, samples: 1e5 };
  expect(outlierWarning(errors, { psnr: 45 }, frame())).toMatch(/2570 mm, which is 257 times .*--max-error/);
  expect(outlierWarning({ ...errors, maxError: 200 }, { psnr: 45 }, frame())).toBeUndefined();
  expect(outlierWarning(errors, { psnr: 45, maxError: 3000 }, frame())).toBeUndefined();
  expect(outlierWarning(errors, { psnr: 45 }, { data: new Uint8Array(1) })).toBeUndefined();
  const { ok, writePng } = workspace();
  const flat = { width: 128, height: 128, data: new Uint16Array(128 * 128).fill(1000) };
  writePng('spike.png', moved(flat, 5));
  expect(ok('encode spike.png --step 400 --method pyramid -q').stderr).toMatch(
    /warning: spike\.png: some depth moved by 5,/,
  );
});

test('--compatibility reaches the encoder, and refuses what that release cannot read', () => {
  const { ok, run, read, writePng } = workspace();
  writePng('a.png', frame());
  ok('encode a.png --max-error 3 --compatibility 1.0');
  expect(read('a.edgl').equals(encode(frame(), { maxError: 3, compatibility: '1.0' }))).toBe(true);
  const { status, stderr } = run('encode a.png --psnr 40 --max-error 3 --compatibility 1.0 -f');
  expect([status, stderr]).toEqual([
    2,
    'edgel: --compatibility 1.0 takes one target, but has --max-error and --psnr\n',
  ]);
});

test('compare tells of a lost unit or camera', () => {
  const { ok, write } = workspace();
  write('a.edgl', encode({ ...frame(), metersPerUnit: 0.001, camera: { fx: 1, fy: 1, cx: 0, cy: 0 } }));
  write('b.edgl', encode({ ...frame(), metersPerUnit: 0.002 }));
  expect(ok('compare a.edgl b.edgl').stdout).toMatch(/metadata +the unit differs, the camera is lost/);
});
