// The formats that people write by hand, or with a few lines of their own code.

import { describe, expect, test } from 'vitest';
import { readCalibration, readDepth, writeDepth } from '../../build/formats.js';
import { corpusBytes, corpusTest } from '../support/corpus.js';
import { height, pattern, width } from './pattern.js';
import { bytesOf, hex, latin1, refusal } from './support.js';

async function read(file, options) {
  const warnings = [];
  const { data } = await readDepth(file, { ...options, onWarning: (message) => warnings.push(message) });
  return { data, warnings };
}

const asEditorsSave = (text) => [
  Buffer.from(text),
  Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  Buffer.from(`\ufeff${text}`, 'utf16le'),
  Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  Buffer.from(`\n${text.replaceAll(' ', ' \t')}\n\n`),
];

describe('PGM', () => {
  const pgm = (samples) => Buffer.concat([latin1(`P5 ${width} ${height} 65535\n`), samples]);
  const swapped = (data) => new Uint16Array(Uint8Array.from(Buffer.from(bytesOf(data)).swap16()).buffer);

  test('little-endian samples are read the smooth way with a warning, unless the order is given', async () => {
    const file = pgm(bytesOf(pattern.u16));
    expect(await read(file)).toEqual({ data: pattern.u16, warnings: [expect.stringMatching(/little-endian/)] });
    expect(await read(file, { byteOrder: 'little' })).toEqual({ data: pattern.u16, warnings: [] });
    expect(await read(file, { byteOrder: 'big' })).toEqual({ data: swapped(pattern.u16), warnings: [] });
  });

  test.each([256, 257, 64])('a sound file of multiples of %i is left in its order', async (step) => {
    const data = Uint16Array.from(pattern.u8, (value) => value * step);
    expect(await read(pgm(bytesOf(swapped(data))))).toEqual({ data, warnings: [] });
  });

  test('a map that looks byte-swapped comes back as it was written', async () => {
    const data = swapped(pattern.u16);
    expect(await read(await writeDepth({ width, height, data }, 'pgm'))).toEqual({ data, warnings: [] });
  });

  test('samples that look like white space are not taken for the end of the header', async () => {
    for (const end of ['\n', ' ', '\r\n', ' \n', '\n\n', ' # comment\n']) {
      expect(await read(latin1(`P5\n# by hand\n3 1\n255${end}\n A`))).toEqual({
        data: Uint8Array.of(10, 32, 65),
        warnings: [],
      });
    }
    expect(await read(latin1('P5 2 1 255\nAB\n'))).toEqual({ data: Uint8Array.of(65, 66), warnings: [] });
  });

  test('a second image after the first is not dropped in silence', async () => {
    expect((await read(latin1('P5 1 1 255\nAP5 1 1 255\nB'))).warnings).toEqual([
      expect.stringMatching(/2 frames, and all but the first/),
    ]);
  });

  test('a plain file is read however an editor saved it, and a bad sample is named', async () => {
    for (const file of asEditorsSave('P2\n# é\n2 2\n1000\n0 7\n999 1000')) {
      expect(await read(file)).toEqual({ data: Uint16Array.of(0, 7, 999, 1000), warnings: [] });
    }
    await refusal(readDepth(latin1('P2 2 1 255 1 300')), 'corrupt', /"300".*0 to 255/);
    await refusal(readDepth(latin1('P2 2 1 255 1 2.5')), 'corrupt', /"2.5"/);
  });
});

test("a PFM's scale gives only the byte order, and its rows run upward", async () => {
  for (const [header, samples] of [
    ['Pf\n1 2\n-1.0\n', '0000c03f 0000807f'],
    ['Pf \n1 2 \n-0.003922 \n', '0000c03f 0000807f'],
    ['Pf\r\n1 2\r\n-1,000000\r\n', '0000c03f 0000807f'],
    ['Pf\n1 2\n2.5\n', '3fc00000 7f800000'],
    ['PF\n1 2\n-1\n', '0000c03f 0000c03f 0000c03f 0000807f 0000807f 0000807f'],
  ]) {
    const data = Float32Array.of(Number.POSITIVE_INFINITY, 1.5);
    const warnings = /0\.003922|2[.,]5/.test(header) ? [expect.stringMatching(/its scale of/)] : [];
    expect(await read(Buffer.concat([latin1(header), hex(samples)]))).toEqual({ data, warnings });
  }
});

describe('calibration', () => {
  const pinhole = { fx: 525.5, fy: 526, cx: 319.5, cy: 239.5 };
  const posed = { ...pinhole, rotation: [0, -1, 0, 1, 0, 0, 0, 0, 1], translation: [0.25, 2, -3] };
  const rows = '# K\n525.5 0 319.5\n0 526 239.5\n0 0 1\n# R t\n0 -1 0 0.25\n1 0 0 2\n0 0 1 -3\n# near, far\n0.5 20';

  test('rows of numbers give the camera and the planes, however they were saved', () => {
    for (const file of [...asEditorsSave(rows), rows.replaceAll('.', ','), rows.replaceAll(' ', ',')]) {
      expect(readCalibration(file)).toEqual({ camera: posed, inverseDepth: { near: 0.5, far: 20 } });
    }
  });

  test.each([
    '525.5, 526, 319.5, 239.5',
    '[[5.255e2 0. 319.5]\n [0. 526. 239.5]\n [0. 0. 1.]]',
    '525.5 0 319.5 0\n0 526 239.5 0\n0 0 1 0\n0 0 0 1',
    `// left camera\n${JSON.stringify(pinhole)}`,
    '{"k": [525.5, 0, 319.5, 0, 526, 239.5, 0, 0, 1], "R": [0, 1, 0, 1, 0, 0, 0, 0, 1]}',
    '{"width": 640, "intrinsic_matrix": [525.5, 0, 0, 0, 526, 0, 319.5, 239.5, 1]}',
  ])('%j gives the intrinsics', (text) => expect(readCalibration(text)).toEqual({ camera: pinhole }));

  test.each([
    { camera: posed },
    {
      K: [
        [525.5, 0, 319.5],
        [0, 526, 239.5],
        [0, 0, 1],
      ],
      R: posed.rotation,
      t: [[0.25], [2], [-3]],
    },
    { intrinsic: pinhole, extrinsic: [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0.25, 2, -3, 1] },
  ])('%j gives the pose', (json) => expect(readCalibration(JSON.stringify(json))).toEqual({ camera: posed }));

  test('a camera that counts rows upward sees a point in the same pixel after it is turned', async () => {
    const text = '# y up\n500 2 300\n0 400 100\n0 0 1\n0.6 -0.8 0 1\n0.8 0.6 0 2\n0 0 1 3';
    const { fx, fy, cx, cy, skew, rotation: r, translation: t } = readCalibration(text, { height: 480 }).camera;
    // The file puts (5, 10, 7) at (-4, 12, 10) for the camera: column 102.4, and 580 rows up from row 479.
    const [x, y, z] = [0, 1, 2].map((i) => 5 * r[3 * i] - 10 * r[3 * i + 1] + 7 * r[3 * i + 2] + t[i]);
    expect((fx * x + skew * y) / z + cx).toBeCloseTo(102.4);
    expect((fy * y) / z + cy).toBeCloseTo(479 - 580);
    await refusal(() => readCalibration(text), 'invalid-argument', /options.height/);
  });

  test.each([
    ['1 2 3\n4 5', /5 numbers/],
    ['500 0 320\n0 five 240', /"five" in line 2/],
    ['500 0 0\n0 500 0\n320 240 1', /intrinsic matrix/],
    ['1 0 0 0.5\n0 1 0 2\n0 0 1 3\n0 0 0 1', /4×4/],
    ['500 0 320\n0 500 240\n0 0 1\n20 1', /near/],
    ['{"fx": "500"}', /"fx" must be a number/],
    ['{"fx": 500', /damaged/],
  ])('%j is refused with its cause', (text, message) => refusal(() => readCalibration(text), 'corrupt', message));

  corpusTest('the calibrations of Poznan Street and Breakdancers are read', () => {
    expect(readCalibration(corpusBytes('cameras/poznan-street/camera.txt')).camera.cx).toBe(943.23);
    const { camera, inverseDepth } = readCalibration(corpusBytes('cameras/breakdancers-0/camera.txt'), { height: 768 });
    expect([camera.cy, inverseDepth]).toEqual([767 - 395.609, { near: 44, far: 120 }]);
  });
});
