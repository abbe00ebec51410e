import { existsSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readDepth, writeDepth } from '../../build/formats.js';
import { decode, encode, encodeSequence } from '../../build/index.js';
import { planBatch } from '../../src/cli/batch/plan.js';
import { draftOf } from '../../src/cli/io/output.js';
import { progressLine } from '../../src/cli/progress.js';
import { frame, frames, until, workspace } from './support.js';

const statuses = ({ json }) => Object.fromEntries(json().map(({ input, status }) => [input, status]));

test('a tree is mirrored and comes back; a bad file is named and the rest go on', async () => {
  const { ok, run, write, read, writePng, readPng, list, path } = workspace();
  const floats = { width: 2, height: 1, data: Float32Array.of(0.1, Number.NaN) };
  writePng('in/a.png', frame(1));
  writePng('in/salle à manger/B.PNG', frame(2));
  write('in/deep/er/c.pfm', await writeDepth(floats, 'pfm'));
  write('in/bad.png', 'not a picture');
  write('in/notes.txt', '');
  symlinkSync('..', path('in/deep/loop'));
  const result = run('encode in -o out --recursive --verify --jobs 2');
  expect(result.status).toBe(1);
  expect(result.stderr).toMatch(/^edgel: in\/bad\.png: .*\n3 files written and verified;.* 1 failed; 1 other file/);
  expect(statuses(result)).toEqual({
    'in/a.png': 'written',
    'in/bad.png': 'failed',
    'in/deep/er/c.pfm': 'written',
    'in/salle à manger/B.PNG': 'written',
  });
  write('out/clip.edgl', encodeSequence(frames(2)));
  ok('decode out -o back --recursive --jobs 1');
  expect(list('back')).toEqual([
    'a.png',
    'clip/000000.png',
    'clip/000001.png',
    'deep/er/c.npy',
    'salle à manger/B.png',
  ]);
  expect(readPng('back/salle à manger/B.png').data).toEqual(frame(2).data);
  expect((await readDepth(read('back/deep/er/c.npy'))).data).toEqual(floats.data);
  expect(new Set(Object.values(statuses(ok('decode out -o back -r -j 1'))))).toEqual(new Set(['skipped']));
});

test('two inputs with one output are both refused, and --keep-extension gives each its name back', async () => {
  const { ok, run, write, writePng, list } = workspace();
  writePng('in/a.png', frame(1));
  write('in/a.TIF', await writeDepth(frame(2), 'tiff'));
  const { status, json } = run('encode in -o out -r');
  expect([status, json().map(({ code }) => code), list('out')]).toEqual([1, ['same-output', 'same-output'], []]);
  ok('encode in -o out -r -j 1 --keep-extension');
  ok('decode out -o back -r -j 1');
  expect(list('back')).toEqual(['a.TIF', 'a.png']);
});

test("a sequence's folder is not confused with a folder of the tree, and a cut one gets no output", () => {
  const { run, write, list } = workspace();
  write('in/run.edgl', encodeSequence(frames(2)));
  write('in/run/still.edgl', encode(frame()));
  write('in/cut.edgl', encodeSequence(frames(3)).subarray(0, -30));
  const result = run('decode in -o out -r -j 1');
  expect(statuses(result)).toEqual({
    'in/run.edgl': 'failed',
    'in/run/still.edgl': 'written',
    'in/cut.edgl': 'failed',
  });
  expect(list('out')).toEqual(['run/still.png']);
});

test('outputs that are there stay, --verify checks them, and --force replaces them', () => {
  const { ok, run, write, read, writePng } = workspace();
  writePng('in/a.png', frame(1));
  write('out/a.edgl', encode(frame(2)));
  expect(statuses(ok('encode in -o out -r'))).toEqual({ 'in/a.png': 'skipped' });
  expect(run('encode in -o out -r --verify').json()).toMatchObject([{ status: 'failed', code: 'unverified' }]);
  expect(decode(read('out/a.edgl')).data).toEqual(frame(2).data);
  ok('encode in -o out -r --force');
  expect(decode(read('out/a.edgl')).data).toEqual(frame(1).data);
});

test.each(['SIGKILL', 'SIGTERM'])('a run that is stopped by %s resumes, and every output is whole', async (signal) => {
  const { ok, start, write, read, writePng, list, path } = workspace();
  const names = Array.from({ length: 300 }, (_, i) => String(i).padStart(3, '0'));
  for (const name of names) writePng(`in/${name}.png`, frame(Number(name)));
  const { child, ended } = start('encode in -o out -r -j 2 -q');
  await until(() => existsSync(path('out/005.edgl')));
  child.kill(signal);
  expect(await ended).toBe(signal);
  const done = list('out').filter((name) => !name.startsWith('.'));
  expect(done.length).toBeLessThan(names.length);
  if (signal === 'SIGTERM') expect(list('out')).toEqual(done);
  write(draftOf('out/299.edgl'), 'half of a file');

  const records = ok('encode in -o out -r -j 2').json();
  expect(records.filter(({ status }) => status === 'skipped')).toHaveLength(done.length);
  expect(list('out')).toEqual(names.map((name) => `${name}.edgl`));
  for (const name of names) expect(decode(read(`out/${name}.edgl`)).data.join()).toBe(frame(Number(name)).data.join());
});

// By `printf a.png | sha256sum`, the first 32 bits are even for b.png and c.png, and odd for a.png and d.png.
test("a shard does its own files, and leaves another shard's draft alone", () => {
  const { ok, write, writePng, list } = workspace();
  for (const name of 'abcd') writePng(`in/${name}.png`, frame());
  const draft = draftOf('a.edgl');
  write(`out/${draft}`, 'in the works');
  ok('encode in -o out -r -j 1 --shard 1/2');
  expect(list('out')).toEqual([draft, 'b.edgl', 'c.edgl']);
});

test('shards cover a tree once, evenly, and whatever else is in it', () => {
  const files = Array.from({ length: 4000 }, (_, i) => `scene${i % 7}/${i}.png`);
  const mirror = { inputRoot: '.', outputRoot: 'out', outputOf: (path) => path, claimsOf: (path) => [path] };
  const share = (files, index) =>
    planBatch({ files, unreadable: [] }, { ...mirror, shard: { index, count: 4 } }).jobs.map(({ input }) => input);
  const shares = [1, 2, 3, 4].map((index) => share(files, index));
  expect(shares.flat().sort()).toEqual(files.toSorted());
  for (const { length } of shares) expect(Math.abs(length - 1000)).toBeLessThan(100);
  expect(share(files.slice(1).toReversed(), 2).toReversed()).toEqual(shares[1].filter((file) => file !== files[0]));
});

test('the progress bar takes its time left from the files that took work', () => {
  const tally = { total: 1000, written: 100, skipped: 399, failed: 1, inputBytes: 8000, outputBytes: 2000 };
  expect(progressLine(tally, 60)).toBe('██████████░░░░░░░░░░ 500/1,000  5 min left  25% of the input  1 failed');
});
