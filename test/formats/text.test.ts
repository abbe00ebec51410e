// The formats that people write by hand, or with a few lines of their own code.

import { describe, expect, test } from 'vitest';
import { readDepth, writeDepth } from '../../build/formats.js';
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
