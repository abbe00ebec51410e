import { existsSync, lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decode, encode, encodeSequence } from '../../build/index.js';
import { frame, frames, pngOf, workspace } from './support.js';

const READING =
  '--raw --channel --byte-order --topic --camera-topic --frames --partial --include --max-pixels --packing --time --timeout';
const ONE_MAP = '--raw --channel --byte-order --partial --max-pixels --packing --timeout';
const METADATA = '--invalid --meters-per-unit --inverse-depth --disparity-scale --camera --calibration';
const OUTPUT = '-o --output -f --force -q --quiet --json';
const WRITING = '--format --scale --type --chroma --range --baseline';
const TARGET = '--max-error --error-distance --max-relative-error --psnr --bytes --step --peak --reduce';
const BATCH = '-r --recursive -j --jobs --shard';

// Users' scripts depend on these. A flag may be added here, but never removed or renamed.
const FLAGS = {
  encode: `${OUTPUT} ${READING} ${METADATA} ${BATCH} ${TARGET} --compatibility
    --effort --method --keyframe-interval --contour-model --contour-approximation --color --color-share --verify
    --contour-bytes --fps --timestamps --keep-extension`,
  decode: `${OUTPUT} ${WRITING} ${BATCH} --frames --partial --include --max-pixels --color --time --timeout`,
  info: '--json',
  verify: `${READING} ${METADATA} ${BATCH} ${TARGET} -a --against -q --quiet --json --fps --timestamps --keep-extension`,
  cut: `${OUTPUT} --frames --time --partial`,
  join: `${OUTPUT} --retime --partial`,
  compare: `-j --jobs ${READING} ${METADATA} --peak --error-map -f --force --json`,
  convert: `${OUTPUT} ${READING} ${METADATA} ${WRITING} --color --bytes -j --jobs`,
  render: `${OUTPUT} ${ONE_MAP} ${METADATA} --color --right-color --position --baseline --move --to --right-calibration`,
  upsample: `${OUTPUT} ${ONE_MAP} ${METADATA} ${WRITING} --color --right-color --left-color --factor`,
  play: '--port --no-open',
};

const fromRoot = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');

test.each(Object.entries(FLAGS))('%s has exactly its pinned flags, and examples that use them', (command, pinned) => {
  const { stdout, stderr } = workspace().ok(`${command} --help`);
  const [reference, examples] = stdout.split('Examples:');
  const shown = [...reference.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, short, long]) => [short, long]);
  expect(shown.filter(Boolean).sort()).toEqual(`${pinned} -h --help`.split(/\s+/).sort());
  expect(stderr).toBe('');
  const lines = examples.match(new RegExp(`edgel ${command}\\b[^|\\n]*`, 'g'));
  for (const flag of lines.join(' ').match(/--[\w-]+/g) ?? []) expect(shown).toContain(flag);
});

test('the manual names every flag', () => {
  const named = new Set((fromRoot('docs/command.md') + fromRoot('docs/datasets.md')).match(/--[a-z-]+/g));
  const flags = Object.values(FLAGS).flatMap((line) => line.match(/--[\w-]+/g));
  expect(flags.filter((flag) => !named.has(flag))).toEqual([]);
});

test('the top level lists the commands, and gives the version of the package', () => {
  const { ok } = workspace();
  const [, commands] = ok('--help').stdout.split(/Commands:|Examples:/);
  expect(commands.match(/(?<=^ {2})\w+/gm).sort()).toEqual([...Object.keys(FLAGS), 'help'].sort());
  expect(ok('--version').stdout).toBe(`${JSON.parse(fromRoot('package.json')).version}\n`);
});

test.each([
  ['encod a.png', 2, /unknown command 'encod'.*encode/],
  ['encode a.png --psnt 40', 2, /unknown option '--psnt'.*--psnr/],
  ['encode a.png --step 40 --max-error 2', 2, /--step.*cannot be used with.*--max-error/],
  ['encode a.png --method wavelet', 2, /--method wavelet needs --psnr, --bytes or --step/],
  ['encode a.png --color a.png', 2, /--color needs --psnr/],
  ['encode a.png --shard 1/2', 2, /--shard needs --recursive/],
  ['encode a.png a.png', 2, /one input.*folder/],
  ['encode a.png -o a.png --force', 2, /use edgel convert/],
  ['decode whole.edgl -o ', 2, /--output is empty/],
  ['encode a.png -o --force', 2, /--output needs a value, but is followed by --force/],
  ['encode a.png -o photo.jpg', 2, /encode writes \.edgl files/],
  ['encode a.png --disparity-scale 0', 2, /other than 0/],
  ['encode missing.png', 1, /missing\.png: no such file/],
  ['encode empty.png', 1, /empty\.png: it is empty/],
  ['encode a.png -o a.png/b.edgl', 1, /a\.png\/b\.edgl: part of the path is a file/],
  ['decode a.png -o b.png', 1, /a\.png: this is not an edgel stream/],
  ['decode cut.edgl -o b.png', 1, /cut\.edgl: the stream is cut short$/m],
  ['decode whole.edgl -o b.jpg', 2, /b\.jpg does not tell a format/],
  ['decode whole.edgl -o b.png --max-pixels 100', 1, /over the limit of 100 pixels/],
])('edgel %s ends with status %i, one line and no output', (line, expected, message) => {
  const { run, write, writePng, list } = workspace();
  writePng('a.png', frame());
  write('empty.png', '');
  write('whole.edgl', encode(frame()));
  write('cut.edgl', encode(frame()).subarray(0, 100));
  const { status, stdout, stderr } = run(line);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^edgel: .*\n$/);
  expect([status, stdout]).toEqual([expected, '']);
  expect(list()).toEqual(['a.png', 'cut.edgl', 'empty.png', 'whole.edgl']);
});

test('- is standard input and output, and messages stay out of the data', () => {
  const { ok } = workspace();
  const coded = ok('encode -', pngOf(frame()));
  expect(decode(coded.bytes).data).toEqual(frame().data);
  expect(coded.stderr).toMatch(/^standard output: 48×32 u16/);
  const back = ok('decode - --format raw --quiet', coded.bytes);
  expect([back.bytes, back.stderr]).toEqual([Buffer.from(frame().data.buffer), '']);
});

test('paths may have spaces, accents and upper-case extensions', () => {
  const { ok, writePng, readPng } = workspace();
  writePng('mes données/Tiefe 1.PNG', frame());
  ok(['encode', 'mes données/Tiefe 1.PNG']);
  ok(['decode', 'mes données/Tiefe 1.edgl', '-o', 'új mappa/VISSZA.PNG']);
  expect(readPng('új mappa/VISSZA.PNG').data).toEqual(frame().data);
});

test("a file's name cannot send control characters to the terminal", () => {
  const { stderr } = workspace().run(['encode', '\x1b[2J\n.png']);
  expect(stderr).toBe('edgel: \\x1b[2J\\x0a.png: no such file or folder\n');
});

test('only --force replaces a file, and it writes through a link', () => {
  const { run, ok, write, writePng, read, path } = workspace();
  writePng('a.png', frame());
  write('precious', 'keep me');
  symlinkSync('precious', path('a.edgl'));
  expect(run('encode a.png')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(read('precious').toString()).toBe('keep me');
  ok('encode a.png --force');
  expect(decode(read('precious')).data).toEqual(frame().data);
  expect(lstatSync(path('a.edgl')).isSymbolicLink()).toBe(true);
});

test('a write that fails halfway leaves no part of the new file, and the old one whole', () => {
  const { shell, write, read, list } = workspace();
  write('clip.edgl', encodeSequence(frames(4)));
  write('clip.raw', 'the old one');
  const { status, stderr } = shell('ulimit -f 5; edgel decode clip.edgl -o clip.raw --force');
  expect([status, stderr]).toEqual([1, 'edgel: clip.raw: file too large\n']);
  expect(list()).toEqual(['clip.edgl', 'clip.raw']);
  expect(read('clip.raw').toString()).toBe('the old one');
});

test.runIf(existsSync('/dev/full'))('a full disk gives one clear line', () => {
  const { shell, writePng } = workspace();
  writePng('a.png', frame());
  const { status, stderr } = shell('edgel encode a.png -o - > /dev/full');
  expect([status, stderr]).toEqual([1, 'edgel: standard output: the disk is full\n']);
});

test('a closed pipe gives one clear line', () => {
  const { shell, write } = workspace();
  write('clip.edgl', encodeSequence(frames(100), { effort: 'fast' }));
  const { status, stderr } = shell('edgel decode clip.edgl -o - | head -c 1');
  expect([status, stderr]).toEqual([1, 'edgel: standard output: the reader closed the pipe\n']);
});
