import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createSequenceEncoder, decodeSequence, encodeSequence, inspect } from '../../build/index.js';
import { cameraInfo, image, writeMcap } from '../formats/mcap.js';
import { corpusRoot, corpusTest } from '../support/corpus.js';
import { FRAME_BYTES, frame, frames, RAW, rawOf, until, workspace } from './support.js';

/** The packets of a file of `count` frames, without its index. */
function packets(count, options = {}) {
  const encoder = createSequenceEncoder(options);
  return frames(count).map((map) => encoder.encode(map));
}

const wholeFrames = (bytes) => [...decodeSequence(bytes, { onDamage: () => {} })];

test('a folder becomes one file in natural order, and comes back with its timestamps', () => {
  const { ok, write, read, writePng, readPng, list } = workspace();
  for (const [i, name] of ['1', '2', '10'].entries()) writePng(`in/${name}.png`, frame(i));
  write('in/notes.txt', 'not a frame');
  write('in/._1.png', 'left by macOS');
  write('times.txt', Buffer.from('\ufeff0.5 in/1.png\r\n1 in/2.png\r\n1.000000001 in/10.png\r\n', 'utf16le'));
  ok('encode in -o clip.edgl --timestamps times.txt --verify');
  ok('decode clip.edgl -o out');
  expect(list('out')).toEqual(['000000.png', '000001.png', '000002.png', 'timestamps.txt']);
  for (const i of [0, 1, 2]) expect(readPng(`out/00000${i}.png`).data).toEqual(frame(i).data);
  expect(read('out/timestamps.txt').toString()).toBe(
    '0.500000000 000000.png\n1.000000000 000001.png\n1.000000001 000002.png\n',
  );
  expect(ok('compare in clip.edgl --json').json()[0]).toMatchObject({ identical: true, frames: 3 });
});

test('a frame of another size is refused by name and number, and --include leaves it out', () => {
  const { ok, run, read, writePng, path } = workspace();
  for (const i of [0, 1]) writePng(`in/${i}.depth.png`, frame(i));
  writePng('in/thumbnail.png', frame(0, 8, 8));
  const { status, stderr } = run('encode in -o clip.edgl');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/thumbnail\.png: frame 2 is 8×8/)]);
  expect(existsSync(path('clip.edgl'))).toBe(false);
  ok('encode in -o clip.edgl --include *.depth.png --fps 25');
  expect([...decodeSequence(read('clip.edgl'))].map(({ timestamp }) => timestamp)).toEqual([0n, 40_000_000n]);
});

test('a range includes both ends, from a file and from a pipe, and frames keep their numbers', () => {
  const { ok, run, write, read, readPng, list } = workspace();
  write('clip.edgl', encodeSequence(frames(12), { keyframeInterval: 4 }));
  ok('decode clip.edgl --frames 7-8 -o out/f%03d.png');
  expect(list('out')).toEqual(['f007.png', 'f008.png']);
  expect(readPng('out/f008.png').data).toEqual(frame(8).data);
  expect(ok('decode - --frames 7-8', read('clip.edgl')).bytes).toEqual(rawOf([frame(7), frame(8)]));
  expect(run('decode clip.edgl --frames 12').stderr).toContain('no frame 12: it has 12 frames');
  expect(run('decode clip.edgl -o one.png').stderr).toContain('--frames');
});

test('a range ends the command, even if the pipe stays open with more in it', async () => {
  const { start, readPng } = workspace();
  const { child, ended } = start('decode - --frames 1 -o one.png');
  child.stdin.write(Buffer.concat(packets(200, { effort: 'fast' })));
  expect(await ended).toBe(0);
  expect(readPng('one.png').data).toEqual(frame(1).data);
});

test('a sequence whose signature is damaged loses only its first group', () => {
  const { ok, run, write } = workspace();
  write('clip.edgl', encodeSequence(frames(6), { keyframeInterval: 4 }).fill(0, 0, 2));
  expect(ok('decode clip.edgl --partial -o -').bytes).toEqual(rawOf(frames(6).slice(4)));
  expect(run('info clip.edgl')).toMatchObject({ status: 1, stdout: expect.stringMatching(/frames +6/) });
});

test('a seek reads only from the nearest keyframe, and damage costs only the rest of its group', () => {
  const { ok, run, write, readPng, list } = workspace();
  const file = encodeSequence(frames(12), { keyframeInterval: 4 });
  file[Buffer.concat(packets(6, { keyframeInterval: 4 })).length + 20] ^= 1;
  write('clip.edgl', file);
  expect(ok('decode clip.edgl --frames 9 -o nine.png -q').stderr).toBe('');
  expect(readPng('nine.png').data).toEqual(frame(9).data);
  const { status, stderr } = run('decode clip.edgl -o out/%d.png');
  expect([status, stderr]).toEqual([1, expect.stringContaining('frames 6 to 7 are lost')]);
  expect(list('out').map((name) => Number.parseInt(name, 10))).toEqual([0, 1, 10, 11, 2, 3, 4, 5, 8, 9]);
  expect(readPng('out/8.png').data).toEqual(frame(8).data);
});

test('a killed recorder leaves every whole frame', async () => {
  const { start, run, ok, read, path, list } = workspace();
  const { child, ended } = start(`encode - --raw ${RAW} -o live.edgl`);
  child.stdin.write(rawOf(frames(6)).subarray(0, 5.5 * FRAME_BYTES));
  const written = Buffer.concat(packets(5));
  await until(() => existsSync(path('live.edgl')) && read('live.edgl').length >= written.length);
  child.kill('SIGKILL');
  await ended;
  expect(list()).toEqual(['live.edgl']);
  const recovered = run('decode live.edgl -o -');
  expect(recovered.bytes).toEqual(rawOf(frames(5)));
  expect([recovered.status, recovered.stderr]).toEqual([1, expect.stringContaining('cut short, after 5 whole frames')]);
  expect(run('info live.edgl --json').json()[0].frames).toBe(5);
  ok('encode live.edgl --partial -o mended.edgl');
  expect(rawOf([...decodeSequence(read('mended.edgl'))])).toEqual(rawOf(frames(5)));
});

test('a file that is cut inside a frame gives those before it', () => {
  const { ok, write } = workspace();
  write('cut.edgl', Buffer.concat(packets(4)).subarray(0, -10));
  expect(ok('decode cut.edgl --partial -o -').bytes).toEqual(rawOf(frames(3)));
});

test('Ctrl-C ends a recording with its index', async () => {
  const { start, read, path } = workspace();
  const { child, ended } = start(`encode - --raw ${RAW} -o live.edgl`);
  child.stdin.write(rawOf(frames(3)));
  await until(() => existsSync(path('live.edgl')));
  child.kill('SIGINT');
  expect(await ended).toBe('SIGINT');
  expect(inspect(read('live.edgl')).frames).toBe(3);
});

test('a recording that runs out of room keeps exactly its whole frames, and says how many', () => {
  const { shell, write, read } = workspace();
  write('in.raw', rawOf(frames(40)));
  const { status, stderr } = shell(`ulimit -f 8; edgel encode - --raw ${RAW} -o live.edgl < in.raw`);
  const kept = wholeFrames(read('live.edgl')).length;
  expect([status, stderr]).toEqual([1, `edgel: live.edgl: file too large; live.edgl keeps ${kept} whole frames\n`]);
  expect(read('live.edgl')).toEqual(Buffer.concat(packets(kept)));
  expect(Buffer.concat(packets(kept + 1)).length).toBeGreaterThan(8 * 1024);
});

test('a pipe that brings no whole frame does not replace an earlier recording', () => {
  const { run, write, read } = workspace();
  write('live.edgl', 'yesterday');
  expect(run(`encode - --raw ${RAW} -o live.edgl --force`, Buffer.alloc(100)).status).toBe(1);
  expect(read('live.edgl').toString()).toBe('yesterday');
});

test('raw input that does not divide into frames is reported', () => {
  const { run, write, read } = workspace();
  const bytes = rawOf(frames(3)).subarray(0, -2);
  write('in.raw', bytes);
  expect(run(`encode in.raw --raw ${RAW}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('check --raw'),
  });
  expect(run(`encode - --raw ${RAW} -o piped.edgl`, bytes).status).toBe(1);
  expect(inspect(read('piped.edgl')).frames).toBe(2);
});

test('an MCAP file gives its only depth topic with its unit and camera, and lists them if it has several', async () => {
  const { ok, run, write, read } = workspace();
  const camera = { fx: 50, fy: 51, cx: 23.5, cy: 15.5 };
  const maps = frames(2).map((map, i) => ({ ...map, camera, metersPerUnit: 0.001, timestamp: BigInt(1e9 + i) }));
  const entries = [cameraInfo('/front/camera_info', maps[0]), ...maps.map((map) => image('/front/depth', map))];
  write('one.mcap', await writeMcap(entries));
  write('two.mcap', await writeMcap([...entries, image('/rear/depth', frame(7))]));
  ok('encode one.mcap');
  expect([...decodeSequence(read('one.edgl'))]).toEqual(maps);
  expect(run('encode two.mcap').stderr).toMatch(/--topic.*front\/depth.*rear\/depth/);
  ok('encode two.mcap --topic /rear/depth --max-error 2mm --verify');
  expect(inspect(read('two.edgl')).frames).toBe(1);
});

corpusTest('a RealSense bag becomes a sequence with its unit, camera and timestamps', () => {
  const { ok, read } = workspace();
  const bag = `${corpusRoot}/formats/realsense-depth-and-colour-lz4.bag`;
  ok(['encode', bag, '-o', 'run.edgl', '--effort', 'fast', '--frames', '0-1']);
  const [first] = decodeSequence(read('run.edgl'));
  expect(first.metersPerUnit).toBeCloseTo(0.001);
  expect([first.camera.fx > 0, typeof first.timestamp]).toEqual([true, 'bigint']);
});
