import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readColor, readDepth } from '../../build/formats.js';
import { crc32 } from '../../src/container/crc.js';
import { corpusBytes, corpusJson, corpusTest } from '../support/corpus.js';
import { height, pattern, width } from './pattern.js';
import { bytesOf, fixture, fixtureNames, hex, latin1, npy, refusal } from './support.js';

const sha256 = (data) => createHash('sha256').update(bytesOf(data)).digest('hex');

function png(header, rows) {
  const chunk = (name, contents) => {
    const body = Buffer.concat([latin1(name), contents]);
    const word = (value) => hex(value.toString(16).padStart(8, '0'));
    return Buffer.concat([word(contents.length), body, word(crc32(body))]);
  };
  const chunks = [chunk('IHDR', hex(header)), chunk('IDAT', deflateSync(rows)), chunk('IEND', hex(''))];
  return Buffer.concat([latin1('\x89PNG\r\n\x1a\n'), ...chunks]);
}

describe("other programs' files", () => {
  test.each(fixtureNames(/^(u8|u16|f32)\b/))('%s gives the values that were saved', async (name) => {
    const data = pattern[name.match(/^\w+/)[0]];
    expect(await readDepth(fixture(name))).toEqual({ width, height, data });
  });

  test('PIZ with over 2^14 distinct words in a block is read', async () => {
    const data = Uint16Array.from({ length: 131 * 129 }, (_, i) => i);
    expect(await readDepth(fixture('ramp-piz.exr'))).toEqual({ width: 131, height: 129, data });
  });

  test("a GeoTIFF's no-data value becomes the hole value", async () => {
    const data = pattern.f32.map((value) => value || -9999);
    expect(await readDepth(fixture('no-data.tif'))).toEqual({ width, height, data, invalid: -9999 });
  });

  test('the tiles that GDAL leaves out hold the no-data value', async () => {
    const data = pattern.f32.map((value, i) => (i < 16 * width ? -9999 : value));
    expect(await readDepth(fixture('sparse.tif'))).toEqual({ width, height, data, invalid: -9999 });
  });

  test('the channels that DWA and B44 keep exactly are read, and the others refused', async () => {
    for (const name of ['f32-dwab.exr', 'f32-b44a.exr']) {
      expect((await readDepth(fixture(name), { channel: 'id' })).data).toEqual(pattern.u16);
      await refusal(readDepth(fixture(name), { channel: 'G' }), 'unsupported', /"G" in the lossy form/);
    }
    expect((await readDepth(fixture('f32-dwab.exr'), { channel: 'A' })).data).toEqual(pattern.f32);
  });

  test("COLMAP's maps are read row by row, and its normals channel by channel", async () => {
    const file = (header) => Buffer.concat([latin1(header), bytesOf(Float32Array.of(1, 2, 3, 4, 5, 6))]);
    expect(await readDepth(file('3&2&1&'))).toEqual({ width: 3, height: 2, data: Float32Array.of(1, 2, 3, 4, 5, 6) });
    await refusal(readDepth(file('2&1&3&')), 'invalid-argument', /several channels/);
    expect((await readDepth(file('2&1&3&'), { channel: '2' })).data).toEqual(Float32Array.of(5, 6));
  });

  test('bytes may come as an ArrayBuffer', async () => {
    const buffer = (name) => Uint8Array.from(fixture(name)).buffer;
    expect((await readDepth(buffer('u16-grey.png'))).data).toEqual(pattern.u16);
    expect((await readColor(buffer('colors.jpg'))).width).toBe(width);
  });

  test('a PNG of 4 bits keeps its values from 0 to 15', async () => {
    const map = await readDepth(png('00000003 00000001 04 00 000000', hex('00 f3 70')));
    expect(map.data).toEqual(Uint8Array.of(15, 3, 7));
  });

  test('a raw file of the wrong length is refused, with the number of frames that it holds', async () => {
    const raw = { width: 2, height: 1, type: 'u16' };
    expect((await readDepth(hex('0102 0304'), { raw, byteOrder: 'big' })).data).toEqual(Uint16Array.of(258, 772));
    await refusal(
      readDepth(new Uint8Array(12), { raw }),
      'invalid-argument',
      /4 bytes, but the file has 12, or 3 frames/,
    );
  });

  test('Sintel depth is read, and optical flow under the same header is not', async () => {
    const file = Buffer.concat([latin1('PIEH'), hex('02000000 01000000 0000c03f 00002041')]);
    expect(await readDepth(file)).toEqual({ width: 2, height: 1, data: Float32Array.of(1.5, 10) });
    await refusal(readDepth(Buffer.concat([file, Buffer.alloc(8)])), 'unsupported', /flow/);
  });

  corpusTest('real files and PngSuite give what numpy, OpenCV and tifffile read', async () => {
    for (const folder of ['formats', 'pngsuite']) {
      for (const [name, expected] of Object.entries(corpusJson(`${folder}/expected.json`))) {
        const reading = () => readDepth(corpusBytes(`${folder}/${name}`), expected.options);
        if (expected.falseColor) await refusal(reading, 'unsupported', /colours and not depth values/);
        if (expected.sha256) expect(sha256((await reading()).data), name).toBe(expected.sha256);
      }
    }
  });
});

describe('channels and colours', () => {
  test('a picture in colour is refused, unless a channel is chosen', async () => {
    await refusal(readDepth(fixture('colors.png')), 'unsupported', /colours and not depth values/);
    await refusal(readDepth(fixture('colors.jpg')), 'unsupported', /colour/);
    expect((await readDepth(fixture('colors.png'), { channel: 'g' })).data[width]).toBe(6);
  });

  test("a TIFF's pages and an OpenEXR file's channels are listed and can be chosen from", async () => {
    await refusal(readDepth(fixture('pages.tif')), 'invalid-argument', /2 frames.*openDepth.*"0" to "1"/);
    expect((await readDepth(fixture('pages.tif'), { channel: '1' })).data).toEqual(pattern.u16);
    await refusal(readDepth(fixture('f32-piz.exr'), { channel: 'B' }), 'invalid-argument', /"G", "Z", "right.Y"/);
    expect(new Set((await readDepth(fixture('f32-piz.exr'), { channel: 'G' })).data)).toEqual(new Set([1]));
  });

  test.each(fixtureNames(/^colors/))('%s is read as RGBA', async (name) => {
    const { data, ...size } = await readColor(fixture(name));
    expect(size).toEqual({ width, height });
    const errors = data.map((value, i) => {
      const [x, y] = [(i >> 2) % width, Math.floor((i >> 2) / width)];
      return Math.abs(value - [8 * x, 6 * y, 200 - 4 * x, 255][i & 3]);
    });
    expect(Math.max(...errors)).toBeLessThanOrEqual(name.endsWith('png') ? 0 : 12);
  });

  test('grey of 2 or 16 bits is stretched to 8 as a colour', async () => {
    expect([...(await readColor(png('00000001 00000001 02 00 000000', hex('00 80')))).data]).toEqual([
      170, 170, 170, 255,
    ]);
    expect([...(await readColor(png('00000001 00000001 10 04 000000', hex('00 ffff 8080')))).data]).toEqual([
      255, 255, 255, 128,
    ]);
  });
});

describe('bad files', () => {
  test('a header that claims 65,535 × 65,535 is too large in every format', async () => {
    const patched = (name, find, offset, bytes) => {
      const file = fixture(name);
      hex(bytes).copy(file, file.indexOf(find) + offset);
      return file;
    };
    const tiff = patched('u16-lzw.tif', hex('0001 0300 01000000'), 8, 'ffff0000 0101 0300 01000000 ffff');
    const files = [
      png('0000ffff 0000ffff 10 00 000000', hex('00')),
      latin1('P5 65535 65535 255\n'),
      latin1('Pf 65535 65535 -1\n'),
      latin1('PIEH\xff\xff\0\0\xff\xff\0\0'),
      npy('65535, 65535'),
      zipSync({ 'a.npy': npy('65535, 65535') }),
      tiff,
      patched('f32-zip.exr', 'dataWindow', 29, 'feff0000 feff0000'),
    ];
    for (const file of files) await refusal(readDepth(file), 'too-large', /65535×65535/);
    await refusal(readColor(patched('colors.jpg', hex('ffc0'), 5, 'ffffffff')), 'too-large');
    await refusal(readDepth(fixture('u16.pgm'), { maxPixels: 700 }), 'too-large');
  });

  test('data that inflates past the declared size is damage', async () => {
    await refusal(readDepth(png('00000001 00000001 08 00 000000', Buffer.alloc(1e6))), 'corrupt');
    await refusal(readDepth(zipSync({ 'a.npy': npy('1, 1', Buffer.alloc(1e6)) })), 'corrupt');
  });

  test.each(['u16-grey.png', 'u16.pgm', 'u16-fortran-big.npy', 'f32-deflated.npz', 'u16-rgb.tif', 'f32-zip.exr'])(
    '%s is truncated when its end is missing',
    (name) => refusal(readDepth(fixture(name).subarray(0, -20)), 'truncated'),
  );

  test.each(['u16-grey.png', 'u16-stored.npz', 'u16-rgb.tif', 'f32-zip.exr'])(
    'a flipped bit in %s is noticed',
    (name) => {
      const file = fixture(name);
      file[file.length - (name.endsWith('exr') ? 1 : 150)] ^= 4;
      return refusal(readDepth(file), 'corrupt');
    },
  );

  test('what cannot be read is named, with the way out', async () => {
    await refusal(readDepth(fixture('dwaa.exr')), 'unsupported', /DWAA.*Save it with ZIP/);
    await refusal(readDepth(latin1('some bytes')), 'unsupported', /raw option/);
    await refusal(readDepth(fixture('u16.pgm'), { chanel: 'Z' }), 'invalid-argument', /options.chanel/);
    await refusal(readDepth('depth.png'), 'invalid-argument', /bytes must be a Uint8Array/);
  });
});
