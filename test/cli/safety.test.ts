// Ways in which a user could lose samples, or what they mean.

import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeSequence, encode, encodeSequence, encodeWithColor } from '../../build/index.js';
import { inFlagTerms } from '../../src/cli/flags/terms.js';
import { frame, frames, HEIGHT, pngOf, WIDTH, workspace } from './support.js';

const photo = { width: WIDTH, height: HEIGHT, data: new Uint8Array(4 * WIDTH * HEIGHT).fill(255) };
const stamped = (count) => frames(count).map((map, i) => ({ ...map, timestamp: 1305031102160407001n + BigInt(i) }));
const row = (data, metadata = {}) => ({ width: data.length, height: 1, data, ...metadata });

test.each([
  'encode clip.edgl -o clip.edgl --frames 0',
  'encode clip.edgl -o ./clip.edgl --frames 0 -f',
  'encode clip.edgl -o link.edgl --psnr 30 -f',
  'encode - -o clip.edgl --frames 0 -f < clip.edgl',
  'encode . -o . -r --include clip.edgl --psnr 30 -f',
  'convert a.png -o a.png --format preview -f',
  'convert in/ -o in/ --scale 2 --frames 0 -f',
  'convert in/ -o in/00000%d.png --scale 2 --frames 1 -f',
  'compare a.png a.png --error-map a.png -f',
  'render a.png --color photo.png --disparity-scale 1/4000 -o photo.png -f',
  'upsample a.png --color photo.png -o photo.png -f',
])('edgel %s does not replace its own input', (line) => {
  const { shell, write, read, list, path } = workspace();
  const files = {
    'a.png': pngOf(frame()),
    'clip.edgl': encodeSequence(frames(3)),
    'in/000000.png': pngOf(frame(1)),
    'in/000001.png': pngOf(frame(2)),
    'photo.png': pngOf(photo),
  };
  for (const [name, bytes] of Object.entries(files)) write(name, bytes);
  symlinkSync('clip.edgl', path('link.edgl'));
  const { status, stderr } = shell(`edgel ${line}`);
  expect(stderr).toContain('is also an input');
  expect(status).toBe(line.includes(' -r ') ? 1 : 2);
  expect(list()).toEqual(Object.keys(files));
  for (const [name, bytes] of Object.entries(files)) expect(read(name)).toEqual(Buffer.from(bytes));
});

test.each(['--color a.png', '-o b.png --color ./b.png', '-o out/ --color out/a.png', '-o - --color -'])(
  'decode %s does not write the photo over the map',
  (flags) => {
    const { run, write, list } = workspace();
    write('a.edgl', encodeWithColor({ depth: frame(), color: photo }, { step: 50 }));
    const { status, stderr } = run(`decode a.edgl -f ${flags}`);
    expect(stderr).toContain('an output of its own');
    expect([status, list()]).toEqual([2, ['a.edgl']]);
  },
);

test('timestamps survive the way to a folder and back, and their loss elsewhere is told', () => {
  const { ok, write, read } = workspace();
  write('clip.edgl', encodeSequence(stamped(3)));
  expect(ok('decode clip.edgl -o out/').stderr).not.toContain('timestamps');
  ok('encode out/ -o back.edgl');
  expect([...decodeSequence(read('back.edgl'))]).toEqual(stamped(3));
  expect(ok('decode clip.edgl -o clip.raw').stderr).toContain('timestamps are left out');
  write('out/timestamps.txt', '2011-09-26 13:02:25.964389445\n');
  expect(ok('encode out/ -o back.edgl -f').stderr).toMatch(
    /warning: .*no timestamps: out\/timestamps.txt: it has 1 time /,
  );
});

test('frames of another recording that stay in the folder are pointed out', () => {
  const { ok, write } = workspace();
  write('long.edgl', encodeSequence(stamped(5)));
  write('short.edgl', encodeSequence(frames(2)));
  expect(ok('decode long.edgl -o out/ -q').stderr).toBe('');
  expect(ok('decode short.edgl -o out/ -f -q').stderr).toMatch(/3 frames from before\n.*timestamps.txt: it is from/);
});

test.each([
  [row(Uint16Array.of(0, 5)), 'b.png', undefined],
  [row(Uint16Array.of(65535, 5), { invalid: 65535 }), 'b.png', '--invalid 65535'],
  [row(Uint16Array.of(65535, 5), { invalid: 65535 }), 'b.png --scale 1', undefined],
  [row(Float32Array.of(-9999, 5), { invalid: -9999 }), 'b.npy --scale 2', '--invalid -9999'],
  [row(Uint8Array.of(0, 5)), 'b.png --type u16', '--invalid none'],
  [row(Uint16Array.of(0, 5)), 'b.png --type u8', '--invalid 0'],
  [row(Float32Array.of(1, 5), { metersPerUnit: 1 }), 'b.png --scale 1000', '--meters-per-unit 0.001'],
  [row(Uint8Array.of(1, 5), { inverseDepth: { near: 1, far: 9 } }), 'b.png', '--inverse-depth 1,9'],
  [row(Uint8Array.of(1, 5), { inverseDepth: { near: 1, far: 9 } }), 'b.png --scale 2 --type u8', undefined],
])('the flags to keep are true of the stored samples, case %#', (map, output, expected) => {
  const { ok, write } = workspace();
  write('a.edgl', encode(map));
  expect(ok(`decode a.edgl --json -o ${output}`).json()[0].metadataFlags).toBe(expected);
});

test('a data set says when its units are left behind', () => {
  const { ok, write } = workspace();
  write('in/a.edgl', encode({ ...frame(), metersPerUnit: 0.0002 }));
  write('in/b.edgl', encode(frame()));
  const { stderr, stdout } = ok('decode in/ -o out/ -r -j 1');
  expect(stderr).toContain('only samples. For 1 file,');
  expect(stdout).toContain('"metadataFlags":"--meters-per-unit 0.0002"');
});

test.each([
  ['--invalid -1', '--invalid -1 marks no hole, since u16 samples are 0 to 65535'],
  ['--fps 30', '--fps has no effect on a single map'],
])('%s, which would do nothing, gets a warning', (flag, warning) => {
  const { ok, writePng } = workspace();
  writePng('a.png', frame());
  expect(ok(`encode a.png -q ${flag}`).stderr).toBe(`edgel: warning: a.png: ${warning}\n`);
});

test("the user's own words are not reworded into flags", () => {
  const { run, writePng, write } = workspace();
  writePng('scene.left maxError.png', frame());
  expect(run(['encode', 'scene.left maxError.png', '--channel', 'options.maxError']).stderr).toMatch(
    /^edgel: scene\.left maxError\.png: the file has no channel "options\.maxError"/,
  );
  writePng('scene.01/a.png', frame());
  write('scene.01/timestamps.txt', 'maxError');
  expect(run('encode scene.01 -o a.edgl').stderr).toMatch(/scene\.01\/timestamps\.txt: .*"maxError"/);
  expect(inFlagTerms('No "a \\" scene.b $&" or "" for options.maxError')).toBe(
    'no "a \\" scene.b $&" or "" for --max-error',
  );
});
