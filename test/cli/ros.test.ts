// Bags' folders, and what calibration files and lists of timestamps do to frames.

import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decode, decodeSequence, encode } from '../../build/index.js';
import { asZstd, withCameras, writeDb3 } from '../formats/bags.js';
import { recordedFrame } from '../formats/pattern.js';
import { frame, workspace } from './support.js';

const recorded = (...numbers) => numbers.map((number) => ({ ...recordedFrame(number), metersPerUnit: 0.001 }));
const saved = (name) => readFileSync(new URL(`../formats/recordings/${name}`, import.meta.url));
const metadata = (names) =>
  `rosbag2_bagfile_information:\n  relative_file_paths:\n${names.map((name) => `  - ${name}\n`).join('')}`;

/** A workspace with a folder `bag` that has a split of one frame for each number. */
async function withSplits(numbers, extension = '.db3', pack = (bytes) => bytes) {
  const space = workspace();
  for (const number of numbers)
    space.write(`bag/bag_${number}${extension}`, pack(await writeDb3(withCameras(recorded(number)))));
  return { ...space, stored: () => [...decodeSequence(space.read('out.edgl'))] };
}

describe("a bag's folder", () => {
  test('is one sequence, in the order of its metadata', async () => {
    const { write, ok, stored } = await withSplits([0, 1, 2]);
    write('bag/metadata.yaml', metadata(['bag/bag_1.db3', 'bag/bag_0.db3']));
    expect(ok('encode bag/metadata.yaml -o out.edgl --verify').stderr).toMatch(/bag_2.db3 is left out/);
    expect(stored()).toMatchObject(recorded(1, 0));
  });

  test('needs no metadata, and may have more compressed splits than stay open', async () => {
    const numbers = [...Array(20).keys()];
    const { ok, stored } = await withSplits(numbers, '.db3.zstd', asZstd);
    ok('encode bag -o out.edgl');
    expect(stored()).toMatchObject(recorded(...numbers));
  });

  test('with a split missing gives the rest, and fails without --partial', async () => {
    const { write, run, ok, stored } = await withSplits([0, 2]);
    expect(run('encode bag -o out.edgl')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/before bag_2.db3/),
    });
    write('bag/metadata.yaml', metadata(['bag_0.db3', 'bag_1.db3', 'bag_2.db3']));
    expect(ok('encode bag -o out.edgl -f --partial').stderr).toMatch(/lists bag_1.db3, which is missing/);
    expect(stored()).toMatchObject(recorded(0, 2));
  });

  test('is not made of unrelated recordings, and gives way to extracted frames', async () => {
    const { write, writePng, run, ok } = await withSplits([0]);
    write('bag/other.db3', saved('messages.db3'));
    expect(run('encode bag -o out.edgl').stderr).toMatch(/holds 2 recordings/);
    for (const number of [0, 1]) writePng(`bag/${number}.png`, frame(number));
    expect(ok('encode bag -o out.edgl').stderr).toMatch(/2 maps are read, and not its ROS recording/);
  });
});

test("a killed recorder's last frames are read from the write-ahead log, up to its last whole commit", async () => {
  const { write, path, ok, stored } = await withSplits([]);
  const log = saved('killed.db3-wal');
  write('killed.db3', saved('killed.db3'));
  for (const [bytes, numbers] of [
    [log, [0, 1, 2]],
    [log.subarray(0, -1), [0, 1]],
    [undefined, [0]],
  ]) {
    if (bytes) write('killed.db3-wal', bytes);
    else rmSync(path('killed.db3-wal'));
    ok('encode killed.db3 -o out.edgl -f');
    expect(stored()).toMatchObject(recorded(...numbers));
  }
});

test('a compressed file is unpacked, and damage to it or other contents are named', async () => {
  const { write, ok, run, stored } = await withSplits([]);
  const file = saved('file.db3.zstd');
  write('good.db3.zstd', file);
  ok('encode good.db3.zstd -o out.edgl');
  expect(stored()).toMatchObject(recorded(0, 1, 2));
  write('bad.db3.zstd', file.fill(0, 500, 600));
  expect(run('encode bad.db3.zstd -o bad.edgl')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Zstandard is cut short or damaged/),
  });
  write('map.zstd', asZstd(Buffer.from('P2 1 1 255 7')));
  expect(run('encode map.zstd -o map.edgl').stderr).toMatch(/no ROS recording; unpack it/);
});

describe('--calibration', () => {
  const K = (fx) => [fx, 0, 24, 0, 50, 16, 0, 0, 1];

  test("gives each of BOP's images its own camera, and the unit", () => {
    const { write, writePng, read, ok } = workspace();
    for (const name of ['000003', '000010']) writePng(`depth/${name}.png`, frame());
    write(
      'scene.json',
      JSON.stringify({ 3: { cam_K: K(51), depth_scale: 0.1 }, 10: { cam_K: K(52), depth_scale: 0.1 } }),
    );
    ok('encode depth --calibration scene.json -o out.edgl');
    expect([...decodeSequence(read('out.edgl'))]).toMatchObject(
      [51, 52].map((fx) => ({ camera: { fx }, metersPerUnit: 0.0001 })),
    );
  });

  test('says how to name one of several cameras', () => {
    const { write, writePng, read, run, ok } = workspace();
    writePng('map.png', frame());
    write('stereo.txt', `M1: ${K(51).join(' ')}\nM2: ${K(52).join(' ')}`);
    expect(run('encode map.png --calibration stereo.txt').stderr).toMatch(/stereo.txt#NAME: "M1", "M2"/);
    ok('encode map.png --calibration stereo.txt#M2');
    expect(decode(read('map.edgl')).camera.fx).toBe(52);
  });

  test("never puts clip planes in the place of a map's unit", () => {
    const { write, read, ok } = workspace();
    write('map.edgl', encode({ ...frame(), metersPerUnit: 0.001 }));
    write('camera.json', JSON.stringify({ K: K(51), near: 0.1, far: 100 }));
    expect(ok('encode map.edgl --calibration camera.json -o out.edgl').stderr).toMatch(/clip planes/);
    const { metersPerUnit, inverseDepth } = decode(read('out.edgl'));
    expect([metersPerUnit, inverseDepth]).toEqual([0.001, undefined]);
  });
});

test('--timestamps tells of a listed frame that is missing, but not of one that was passed over', () => {
  const { write, writePng, ok } = workspace();
  for (const number of [0, 1, 3]) writePng(`in/${number}.png`, frame(number));
  write('times.txt', [0, 1, 2, 3].map((number) => `10.${number} ${number}.png\n`).join(''));
  const { stderr } = ok('encode in --timestamps times.txt --include [03].png --frames 1 -q -o out.edgl');
  expect(stderr).toMatch(/lists 1 frame that in lacks: 2.png\n$/);
});
