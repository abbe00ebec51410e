import { expect, test } from 'vitest';
import { readTimestamps } from '../../src/formats/timestamps/list.js';
import { refusal } from './support.js';

const FILES = ['000000.png', '000001.png', '000002.png'];
const TIMES = [1700000000125250000n, 1700000000158611000n, 1700000000192907000n];

function read(list, files = FILES) {
  const warnings = [];
  const frames = { folder: 'depth', files };
  return { ...readTimestamps(Buffer.from(list), frames, (message) => warnings.push(message)), warnings };
}

/** A line for each frame. `{}` is its time's decimals, and `{i}` its number. */
const listOf = (head, line) =>
  head + ['125250', '158611', '192907'].map((part, i) => line.replaceAll('{}', part).replaceAll('{i}', i)).join('\n');

test.each([
  ['# depth maps\n# timestamp filename\n', '1700000000.{} depth/00000{i}.png'],
  ['# exposure time 10 ms\n', '1700000000.{}\t00000{i}.png'],
  ['#timestamp [ns],filename\n', '1700000000{}000,00000{i}.png'],
  ['', '1700000000{}000 00000{i}.png'],
  ['stamp_us,file\n', '1700000000{},00000{i}.png'],
  ['# times in microseconds\n', '1700000000{}'],
  ['', '1.700000000{}e+09 00000{i}.png'],
  ['', '1700000000.11{i} rgb/00000{i}.png 1700000000.{} depth/00000{i}.png'],
  ['', '1700000000.{} depth/00000{i}.png 1700000000.11{i} rgb/00000{i}.png'],
  ['', 'rgb/00000{i}.png 1700000000.11{i} depth/00000{i}.png 1700000000.{}'],
  ['', '1700000000.11{i} rgb/00000{i}.png\n1700000000.{} depth/00000{i}.png'],
  ['', '{i} 1700000000.{} C:\\my data\\00000{i}.png'],
  ['', 'depth 1700000000.{} 00000{i}.png'],
  ['', '00000{i}.png 1700000000.{}'],
  ['', '00000{i} 1700000000.{}'],
  ['', '1700000000.{} 00000{i}.png 0.5 0.25'],
  [',timestamp,exposure_ms,file\n', '{i},1700000000.{},8.5,00000{i}.png'],
  ['frame,sec,nanosec\n', '{i},1700000000,{}000'],
  ['# frame file\n', '1700000000.{} 00000{i}.png'],
  ['color_time,depth_time\n', '1700000000.11{i},1700000000.{}'],
  ['sep=;\nRun 3;\n;\nZeit;Datei\n', '1700000000,{};00000{i}.png;'],
  ['Exported 2024-01-31 12:00:00\n\n', '"1700000000,{}","00000{i}.png"'],
  ['', '1.700.000.000,{};00000{i}.png'],
  ['', '1 700 000 000,{};00000{i}.png'],
  ['```\n', '"1,700,000,000.{}",00000{i}.png'],
  ['Run 3\n', '1700000000,{}'],
  ['', '1700000000,{} 00000{i}.png'],
  ['', '2023-11-14 22:13:20.{}000'],
  ['', '2023-11-14T23:13:20.{}+01:00,00000{i}.png'],
  ['', '00000{i}.png 2023-11-14T22:13:20.{}Z'],
  ['', '14.11.2023 22:13:20,{};00000{i}.png'],
])('%j and lines of %j are read to the nanosecond', (head, line) => {
  expect(read(listOf(head, line))).toEqual({ times: TIMES, others: [], warnings: [] });
});

test('a heading alone says that small numbers are nanoseconds', () => {
  expect(read('#timestamp [ns],filename\n33333333,a.png', ['a.png']).times).toEqual([33333333n]);
  expect(read('0\n33333333\n66666667').warnings).toEqual([expect.stringMatching(/taken as seconds/)]);
});

test('milliseconds since 1970 are taken as such, with a warning', () => {
  expect(read('1700000000125\n1700000000158', FILES.slice(1))).toMatchObject({
    times: [1700000000125000000n, 1700000000158000000n],
    warnings: [expect.stringMatching(/milliseconds/)],
  });
});

test('a comma parts a count from a time, and is otherwise a decimal comma', () => {
  expect(read('0,10\n1,20\n2,30').times).toEqual([10_000_000_000n, 20_000_000_000n, 30_000_000_000n]);
  expect(read('0\n0,1\n0,2').times).toEqual([0n, 100_000_000n, 200_000_000n]);
});

test('names may be odd, and lines in any order or saved in any way', () => {
  const text = '-0.000000001\tc.png\r\n\r\n2,b.png\n1E-05 2024 a,b.png\n3 depth/é x.png';
  const files = ['2024 a,b.png', 'b.png', 'c.png', 'e\u0301 x.png'];
  for (const list of [text, `\ufeff${text}`, Buffer.from(`\ufeff${text}`, 'utf16le'), Buffer.from(text, 'latin1')]) {
    expect(read(list, files).times).toEqual([10000n, 2000000000n, -1n, 3000000000n]);
  }
});

test("a number in a folder's name is no time, and a name in a folder may have a comma", () => {
  const seconds = [0n, 1_000_000_000n, 2_000_000_000n];
  expect(read(listOf('', '{i} 2024 run/00000{i}.png')).times).toEqual(seconds);
  expect(read(listOf('', '{i} take 1.5 b/00000{i}.png')).times).toEqual(seconds);
  expect(read(listOf('', '{i} depth/a,{i}.png'), ['a,0.png', 'a,1.png', 'a,2.png']).times).toEqual(seconds);
});

test('the files that only the list or only the folder has are given', () => {
  expect(read('1 a.png\n2 b.png', ['b.png', 'c.png'])).toMatchObject({
    times: [2000000000n, undefined],
    others: ['a.png'],
  });
});

test.each([
  ['1\n2\n3\n4', /4 times.* 3 frames/],
  ['time name', /^line 1 has no time/],
  ['1 000000.png\n2 000000.png', /^line 2 gives a second time/],
  ['1x.5,000000.png\n2 000001.png\n3 000002.png', /^line 1 does not have the columns/],
  ['1.5 2.5 000000.png', /several columns/],
  ['1.1 a/000000.png 1.2 b/000000.png', /several columns of files/],
  ['frame,file\n1,000000.png', /no column of times/],
  ['01/02/2024 10:00:00 000000.png', /no date/],
  ['2024-02-30 10:00:00 000000.png', /no date/],
  ['1700000000000\n1700033333333\n1700066666666', /too large to be seconds/],
  ['1.7E+18\n1.7E+18\n1.7E+18', /rounded/],
  ['PK\x03\x04', /workbook/],
])('%j is refused with its cause', (list, message) => refusal(() => read(list), 'unsupported', message));
