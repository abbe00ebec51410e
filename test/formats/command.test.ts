// Stacks and folders through the command.

import { expect, test } from 'vitest';
import { decodeSequence } from '../../build/index.js';
import { seriesOf } from '../../src/cli/frames/series.js';
import { Spool } from '../../src/cli/frames/spool.js';
import { workspace } from '../cli/support.js';
import { clip } from './pattern.js';
import { bytesOf, fixture, npy, readAll } from './support.js';

const samplesIn = (stream) => [...decodeSequence(stream)].map(({ data }) => data);
const samples = clip.map(({ data }) => data);

test('a stack is a sequence, from a file or a pipe, and decodes to one .npy stack', async () => {
  const { write, ok, read } = workspace();
  write('clip.h5', fixture('clip-gzip.h5'));
  expect(ok('encode clip.h5 --verify').stderr).toMatch(/Left out: the array "joints"/);
  expect(ok('encode - -q', fixture('clip-joined.png')).bytes).toEqual(read('clip.edgl'));
  ok('decode clip.edgl -o clip.npy');
  ok('decode - -o piped.npy', read('clip.edgl'));
  expect(`${read('clip.npy')}`).toContain("'shape': (3, 35, 21)");
  expect(read('clip.npy').subarray(128)).toEqual(Buffer.concat(samples.map(bytesOf)));
  expect(read('piped.npy')).toEqual(read('clip.npy'));
  ok('decode clip.edgl --frames 1 -o one.npy');
  expect((await readAll(read('one.npy'))).maps).toEqual([clip[1]]);
});

test('a stack that is cut short is refused, and --partial takes its whole frames', () => {
  const { write, run, read, list } = workspace();
  write('cut.tif', fixture('clip-imagej.tif').subarray(0, -9));
  expect(run('encode cut.tif')).toMatchObject({ status: 1, stderr: expect.stringMatching(/frame 2 of 3; --partial/) });
  expect(list()).toEqual(['cut.tif']);
  expect(run('encode cut.tif --partial').stderr).toMatch(/left out/);
  expect(samplesIn(read('cut.edgl'))).toEqual(samples.slice(0, 2));
});

test("a folder's sample type holds the values of all its files, and a warning is given once", () => {
  const { write, ok } = workspace();
  for (const [i, value] of [7, 300, -1].entries()) {
    write(`arrays/${i}.npy`, npy('1, 2', Int32Array.of(1, value), '<i4'));
    write(`grids/${i}.csv`, `# scan\n1,${value}\n`);
  }
  for (const folder of ['arrays', 'grids']) {
    const { bytes, stderr } = ok(`encode ${folder} -o - -q`);
    expect(samplesIn(bytes)).toEqual([7, 300, -1].map((value) => Float32Array.of(1, value)));
    expect(stderr.split('# scan').length - 1).toBe(folder === 'grids' ? 1 : 0);
  }
});

test('a folder with two series of names is refused, and other data beside its frames is no matter', () => {
  const { write, run, ok } = workspace();
  for (const name of ['ir_0', 'ir_1', 'depth_0', 'depth_1']) write(`in/${name}.png`, fixture('u16-grey.png'));
  expect(run('encode in -o out.edgl')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--include 'depth_*.png'"),
  });
  for (const name of ['0.png', '1.png', 'poses.csv']) write(`mixed/${name}`, fixture('u16-grey.png'));
  expect(samplesIn(ok('encode mixed -o -').bytes).length).toBe(2);
});

test.each([
  ['0_depth 0_ir 1_depth 1_ir', ['*_depth', '*_ir']],
  ['depth_000 ir_000', ['depth_*', 'ir_*']],
  ['cam0_01 cam0_02 cam0_03 cam1_01 cam1_02 cam1_03', ['cam0_*', 'cam1_*']],
  ['frame1_cam0 frame1_cam1 frame2_cam0 frame2_cam1 frame3_cam0 frame3_cam1', ['frame*_cam0', 'frame*_cam1']],
  ['frame1 frame2 frame10 frame100', ['frame*']],
  ['1700000000.5 1700000001 1700000001.5', ['*']],
  ['2024-01-01T10-00-01 2024-01-01T11-00-01 2024-01-01T11-00-02', ['*T*']],
  ['art books dolls 3fa9c1 77b0e2', []],
])('the series of %s are %j', (names, globs) => {
  expect(seriesOf(names.split(' ')).series.map(({ glob }) => glob)).toEqual(globs);
});

test('a Zarr store is refused with a command that names it', () => {
  const { write, run } = workspace();
  for (const name of ['.zgroup', 'action/.zarray', 'depth/.zarray']) write(`it's.zarr/${name}`, '{}');
  expect(run("encode it's.zarr -o out.edgl").stderr).toMatch(/Zarr.*python3 -c .* 'it'\\''s.zarr\/depth'$/m);
});

test('a spool gives back what outgrew its memory', async () => {
  const spool = new Spool();
  for (const value of [1, 2, 3]) await spool.write(new Uint8Array(2 ** 24).fill(value));
  await spool.write(Uint8Array.of(4));
  expect([...(await spool.read(2 ** 24 - 1, 2)), ...(await spool.read(spool.size - 2, 2))]).toEqual([1, 2, 3, 4]);
  await spool.close();
});
