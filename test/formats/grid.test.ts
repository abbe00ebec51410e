import { expect, test } from 'vitest';
import { readDepth } from '../../build/formats.js';
import { readAll, refusal } from './support.js';

const grid = { width: 3, height: 2, data: Float32Array.of(1.5, 2, -0.25, 1000, 0, 6.125) };
const read = (text) => readAll(Buffer.from(text));

test.each([
  '1.5,2,-0.25\n1000,0,6.125',
  '1.5, 2, -.25,\r\n1e3, 0, 6.125,\r\n\r\n',
  '\ufeffsep=;\r\n1,5;2;-0,25\r\n1000;0;6,125\r\n',
  '"1,5","2","-0,25"\r"1000","0","6,125"\r',
  '1.5\t2\t\u22120.25\n1000\t0\t6.125\n',
  '   1.5000e+00   2.0000e+00  -2.5000e-01\n   1.0000e+03   0   6.1250e+00\n',
  '1.5,2,-0.25\n"1,000",0,6.125\n',
  '1,5;2;-0,25\n1.000,0;0;6,125\n',
  '1,5 2 -0,25\n1000 0 6,125\n',
])('%j is the same grid', async (text) => {
  expect(await read(text)).toEqual({ maps: [grid], said: '' });
  expect(await readDepth(Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual(grid);
});

test.each([
  ['# unit: m\n1.5,2,-0.25\n1000,0,6.125\nTotal,7\n', /lines "# unit: m", "Total,7"/],
  ['Scan 3,,\n,,\na,b,c\n1.5,2,-0.25\n1000,0,6.125\n', /lines "Scan 3,,", "a,b,c"/],
  [',0,1,2\n0,1.5,2,-0.25\n1,1000,0,6.125\n', /first row.*first column/],
  ['"","V1","V2","V3"\n"1",1.5,2,-0.25\n"2",1000,0,6.125\n', /first column/],
  ['0,1,2\n1.5,2,-0.25\n1000,0,6.125\n', /first row, which numbers/],
])('what is around the grid in %j is named', async (text, said) => {
  expect(await read(text)).toEqual({ maps: [grid], said: expect.stringMatching(said) });
});

test('the type is the smallest that holds every value, and an empty cell is a hole', async () => {
  const data = async (text) => (await read(text)).maps[0].data;
  expect(await data('500,0\n65535,1\n')).toEqual(Uint16Array.of(500, 0, 65535, 1));
  expect(await data('0.1,2\n3,4\n')).toEqual(Float64Array.of(0.1, 2, 3, 4));
  expect(await data(',,\n1,,NaN\n-inf,#N/A,-0\n')).toEqual(
    Float32Array.of(NaN, NaN, NaN, 1, NaN, NaN, -Infinity, NaN, -0),
  );
});

test.each([
  ['1,2,3\n4,5\n', /line 2 has 2 values, and another has 3/],
  ['1,2,3\n4,5x,6\n', /line 2 has "5x" in column 2/],
  ['1,5;2\n3.5;4\n', /line 2 has "3.5" in column 1/],
  ['#REF!,2,3\n4,5,6\n', /line 1 has "#REF!" in column 1/],
  ['"1,250",900\n800,"2,000"\n', /thousands or a fraction/],
  [`x,y,z\n${'1,2,3\n'.repeat(40)}`, /line 1 names the columns of a table/],
])('%j is refused with its line', (text, message) => refusal(read(text), 'unsupported', message));

test('a grid is held to the limit on pixels', () =>
  refusal(readDepth(Buffer.from('1,2\n3,4\n'), { maxPixels: 3 }), 'too-large'));
