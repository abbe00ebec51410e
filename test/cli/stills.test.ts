import { expect, test } from 'vitest';
import { readDepth, writeDepth } from '../../build/formats.js';
import { decode, encode, inspect } from '../../build/index.js';
import { farValueWarning } from '../../src/cli/coding/peak-warning.js';
import { checkPromise } from '../../src/cli/coding/promise.js';
import { frame, HEIGHT, largestError, pngOf, WIDTH, workspace } from './support.js';

const row = (data, metadata = {}) => ({ width: data.length, height: 1, data, ...metadata });

test('a length converts through the unit, which survives along with the camera', () => {
  const { ok, read, writePng } = workspace();
  writePng('a.png', frame());
  ok('encode a.png --max-error 5mm --meters-per-unit 1/5000 --camera 525,520,319.5,239.5 --verify');
  const metadata = { metersPerUnit: 0.0002, camera: { fx: 525, fy: 520, cx: 319.5, cy: 239.5 } };
  expect(new Uint8Array(read('a.edgl'))).toEqual(encode({ ...frame(), ...metadata }, { maxError: 25 }));
  expect(largestError(frame().data, decode(read('a.edgl')).data)).toBeLessThanOrEqual(25);
  expect(ok('info a.edgl --json').json()[0]).toMatchObject(metadata);
  expect(ok('decode a.edgl -o b.png').stderr).toContain('--meters-per-unit 0.0002 --camera 525,520,319.5,239.5');
  ok('encode a.edgl -o c.edgl --max-error 1cm');
  expect(new Uint8Array(read('c.edgl'))).toEqual(encode(decode(read('a.edgl')), { maxError: 50 }));
});

test('a length without a unit is refused, with the way to give one', () => {
  const { run, writePng, list } = workspace();
  writePng('a.png', frame());
  const { status, stderr } = run('encode a.png --max-error 5mm');
  expect(stderr).toMatch(/no unit is known.*--meters-per-unit/);
  expect([status, list()]).toEqual([2, ['a.png']]);
});

test('lossy flags give the bytes that the same options give the library', () => {
  const { ok, read, writePng } = workspace();
  writePng('a.png', frame());
  ok('encode a.png --psnr 45 --peak 10000 --effort fast --invalid none --verify');
  const expected = encode({ ...frame(), invalid: null }, { psnr: 45, peak: 10000, effort: 'fast' });
  expect(new Uint8Array(read('a.edgl'))).toEqual(expected);
});

const withSky = () => ({ ...frame(), data: Float32Array.from(frame().data, (z, i) => (i < 500 ? 1000 : z / 5000)) });

test('a PSNR target warns of a far sky, until --invalid or --peak deals with it', async () => {
  const { ok, write } = workspace();
  write('a.pfm', await writeDepth(withSky(), 'pfm'));
  expect(ok('encode a.pfm --psnr 45 -q').stderr).toMatch(/warning: a\.pfm: .*500 far samples.*--invalid 1000 .*--peak/);
  expect(ok('encode a.pfm --psnr 45 -q -f --invalid 1000').stderr).toBe('');
  expect(ok('encode a.pfm --psnr 45 -q -f --peak 3').stderr).toBe('');
});

test('far values are markers and strays, not a wall behind a box or a road to the horizon', () => {
  const of = (Type, value) => farValueWarning(row(Type.from({ length: 1000 }, (_, i) => value(i))));
  expect(of(Uint16Array, (i) => (i % 10 ? 800 + 3 * i : 65535))).toContain('--invalid 65535');
  expect(of(Float32Array, (i) => (i % 2 ? 1 + i / 100 : 1e10))).toContain('--invalid 1e10 ');
  expect(of(Float32Array, (i) => (i % 10 ? 1e10 : 1 + i / 100))).toContain('--invalid 1e10 ');
  expect(of(Float32Array, (i) => (i % 3 ? 1 + i / 100 : -9999))).toContain('--invalid -9999');
  expect(of(Float32Array, (i) => (i < 995 ? 1 + i / 100 : 10 * 3 ** (i - 994)))).toContain('--peak');
  expect(of(Uint16Array, (i) => (i < 500 ? 600 : 2400) + (i % 7))).toBeUndefined();
  expect(of(Float32Array, (i) => 1000 / (10 + i))).toBeUndefined();
  expect(of(Uint16Array, () => 0)).toBeUndefined();
});

test.each([
  [[0, 100, 200, 1101], {}, /bit for bit/],
  [[0, 100, 203, 1100], { maxError: 2 }, /1 sample moved/],
  [[0, 102, 200, 1111], { maxRelativeError: 0.01 }, /1 sample moved/],
  [[1, 100, 200, 1100], { maxError: 2 }, /1 hole changed/],
  [[0, 110, 210, 1110], { psnr: 40.01 }, /only 40 dB/],
  [[0, 100, 200, 1100], { bytes: 9 }, /10 bytes/],
])('verification fails for %j under %j', (copy, options, message) => {
  const original = row(Uint16Array.of(0, 100, 200, 1100));
  expect(() => checkPromise(original, row(Uint16Array.from(copy)), options, 10)).toThrow(message);
  expect(() => checkPromise(original, original, options, 9)).not.toThrow();
});

test('compare gives hand-worked figures, and a picture of where they come from', () => {
  const { ok, writePng, readPng } = workspace();
  writePng('a.png', row(Uint16Array.of(0, 100, 200, 300, 1100, 500)));
  writePng('b.png', row(Uint16Array.of(0, 100, 220, 300, 1100, 0)));
  const [figures] = ok('compare a.png b.png --json --error-map error.png').json();
  const expected = {
    identical: false,
    psnr: 40,
    peak: 1000,
    maxError: 20,
    rmsError: 10,
    holesChanged: 1,
    metadataChanges: [],
  };
  expect(figures).toEqual({ ...expected, samples: 4, frames: 1 });
  const pixel = (x) => [...readPng('error.png').data.subarray(3 * x, 3 * x + 3)];
  expect([pixel(0), pixel(3), pixel(5)]).toEqual([[0, 0, 0], pixel(1), [255, 0, 0]]);
  expect(pixel(2)[1]).toBeGreaterThan(pixel(1)[1]);
  expect(ok('compare a.png b.png --meters-per-unit 1mm').stdout).toMatch(/40\.00 dB.*\nlargest error +20 \(20 mm\)/);
});

test('compare takes the hole value from the file that knows it, and refuses another size', () => {
  const { ok, run, write, writePng } = workspace();
  const map = row(Uint16Array.of(0, 65535, 7));
  writePng('a.png', map);
  writePng('b.png', frame());
  write('a.edgl', encode({ ...map, invalid: 65535 }));
  expect(ok('compare a.png a.edgl --json').json()[0]).toMatchObject({ identical: true, psnr: 'Infinity', peak: 7 });
  expect(run('compare a.png b.png')).toMatchObject({ status: 1, stderr: expect.stringMatching(/48×32.*3×1/) });
});

test('info accounts for every byte, and goes on after a bad file', () => {
  const { run, write } = workspace();
  const bytes = encode({ ...frame(), timestamp: 1305031102160407001n });
  write('a.edgl', bytes);
  write('bad.edgl', 'text');
  const { status, stderr, json } = run('info bad.edgl a.edgl --json');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^edgel: bad\.edgl: /)]);
  const [info] = json();
  expect(info).toMatchObject({ width: WIDTH, height: HEIGHT, type: 'u16', timestamp: '1305031102160407001' });
  expect(info.parts.reduce((sum, part) => sum + part.bytes, 0)).toBe(bytes.length);
});

test('floats come back exactly by default, and need a scale to become a PNG', async () => {
  const { ok, run, write, read, readPng } = workspace();
  const data = Float32Array.of(0.25, 1.5, Number.NaN);
  write('a.edgl', encode(row(data)));
  ok('decode a.edgl');
  expect((await readDepth(read('a.npy'))).data).toEqual(data);
  expect(run('convert a.npy -o a.png')).toMatchObject({ status: 1, stderr: expect.stringContaining('--scale') });
  ok('convert a.npy -o a.png --scale 1000');
  expect([...readPng('a.png').data]).toEqual([250, 1500, 0]);
});

test('a point cloud has a coloured point for each measurement', () => {
  const { ok, read, writePng } = workspace();
  writePng('a.png', row(Uint16Array.of(0, 2000)));
  writePng('photo.png', { width: 2, height: 1, data: Uint8Array.of(1, 2, 3, 4, 5, 6) });
  ok('convert a.png -o a.ply --color photo.png --meters-per-unit 1mm --camera 4,4,0,0');
  const ply = read('a.ply');
  expect(ply.toString('latin1')).toContain('element vertex 1\n');
  expect([15, 11, 7].map((back) => ply.readFloatLE(ply.length - back))).toEqual([0.5, 0, 2]);
  expect([...ply.subarray(-3)]).toEqual([4, 5, 6]);
});

test('a progressive stream is trimmed by convert, and its start is decoded with --partial', () => {
  const { ok, run, write, read, readPng } = workspace();
  const bytes = encode(frame(), { method: 'wavelet', step: 4 });
  const cut = bytes.subarray(0, Math.floor(0.8 * bytes.length));
  write('a.edgl', bytes);
  write('cut.edgl', cut);
  ok(`convert a.edgl -o short.edgl --bytes ${cut.length}`);
  expect(read('short.edgl').length).toBeLessThanOrEqual(cut.length);
  expect(inspect(read('short.edgl')).method).toBe('wavelet');
  expect(run('decode cut.edgl')).toMatchObject({ status: 1, stderr: expect.stringContaining('--partial') });
  ok('decode cut.edgl --partial');
  expect(readPng('cut.png').data).toEqual(decode(cut, { partial: true }).data);
});

test('the report gives the type that was stored', async () => {
  const { ok, write } = workspace();
  write('a.pfm', await writeDepth(row(Float32Array.of(1, 2.5)), 'pfm'));
  expect(ok('convert a.pfm -o a.png --scale 1000').stderr).toMatch(/^a\.png: 2×1 u16,/);
});

test('the data of a compressedDepth message is read from a .bin file', () => {
  const { ok, write, read } = workspace();
  write('message.bin', Buffer.concat([Buffer.alloc(12), pngOf(frame())]));
  ok('encode message.bin');
  expect(decode(read('message.edgl')).data).toEqual(frame().data);
});
