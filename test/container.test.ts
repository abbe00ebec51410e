import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { createCodec, decode, EdgelError, encode, inspect } from '../build/index.js';
import { mapOf, refusal } from './support/pictures.js';

const map = mapOf(Uint8Array, 20, 12, (x, y) => (x > y ? 200 : 20 + x));
const coded = (code) => expect.objectContaining({ code });

/** A part of under 8 bytes or under 1,024, framed by hand with zlib's CRC. */
function part(kind, last, body) {
  const tag = 16 * body.length + 2 * kind + last;
  const checked = Buffer.from([...(tag < 128 ? [tag] : [(tag % 128) + 128, tag >> 7]), ...body]);
  return [...checked, ...new Uint8Array(Uint32Array.of(crc32(checked)).buffer)];
}
const streamOf = (...parts) => Uint8Array.from([0xed, 0x47, 0x4c, 1, ...parts.flat()]);

describe('the container', () => {
  const stream = encode(map, { step: 8 });
  const body = [...stream.subarray(6, -4)];

  test("is a signature and one part, with zlib's CRC", () => {
    expect(stream).toEqual(streamOf(part(0, 1, body)));
    expect(body.slice(0, 4)).toEqual([0, 2, 20, 12]);
  });

  test('skips optional parts that it does not know', () => {
    expect(decode(streamOf(part(0, 0, body), part(7, 1, [99, 1, 2, 3])))).toEqual(decode(stream));
  });

  test('reports every cut as truncated, and notices every flipped bit', () => {
    for (let length = 1; length < stream.length; length++)
      expect(() => decode(stream.subarray(0, length))).toThrow(coded('truncated'));
    for (let bit = 0; bit < 8 * stream.length; bit++) {
      expect(() => decode(stream.map((byte, i) => (i === bit >> 3 ? byte ^ (1 << (bit % 8)) : byte)))).toThrow(
        EdgelError,
      );
    }
  });

  test('refuses a header that claims 65,535 × 65,535, and honours maxPixels', () => {
    expect(() => decode(streamOf(part(0, 1, [0, 1, 255, 255, 3, 255, 255, 3, 0, 0])))).toThrow(coded('too-large'));
    expect(() => decode(stream, { maxPixels: 239 })).toThrow(coded('too-large'));
    expect(decode(stream, { maxPixels: 240 }).width).toBe(20);
  });

  test('running out of memory is too-large, and the codec still works afterwards', () => {
    const codec = createCodec({ backend: 'simd' });
    const vast = streamOf(part(0, 1, [0, 1, 255, 255, 3, 255, 255, 3, 0, 0]));
    expect(() => codec.decode(vast, { maxPixels: 2 ** 32 })).toThrow(
      expect.objectContaining({ code: 'too-large', message: expect.stringMatching(/memory/) }),
    );
    expect(codec.decode(stream)).toEqual(decode(stream));
  });

  test.each([
    [{}],
    [{ invalid: null, disparityScale: -0.25 }],
    [{ invalid: Number.NaN, inverseDepth: { near: 0.5, far: Infinity }, timestamp: -(2n ** 63n) }],
    [
      {
        invalid: 20,
        metersPerUnit: 0.0002,
        camera: { fx: 517.3, fy: 516.5, cx: 318.6, cy: 255.3 },
        timestamp: 1700000000123456789n,
      },
    ],
  ])('returns exactly the metadata %o', (metadata) => {
    const bytes = encode({ ...map, ...metadata });
    expect(decode(bytes)).toStrictEqual({ ...map, ...metadata });
    const { parts, ...info } = inspect(bytes);
    expect(info).toStrictEqual({
      version: 1,
      width: 20,
      height: 12,
      type: 'u8',
      frames: 1,
      method: 'predictive',
      ...metadata,
    });
    expect(parts.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(bytes.length);
  });
});

describe('bad arguments name their field', () => {
  test.each([
    [{ ...map, width: 0 }, {}, /map\.width/],
    [{ ...map, height: 11 }, {}, /map\.data\.length must be 220/],
    [{ ...map, data: [1, 2] }, {}, /map\.data must be a Uint8Array.*Array/],
    [{ ...map, metersPerUnit: 1, disparityScale: 1 }, {}, /at most one of/],
    [{ ...map, camera: { fx: 1, fy: 1, cx: 0 } }, {}, /map\.camera\.cy/],
    [{ ...map, timestamp: 5 }, {}, /map\.timestamp/],
    [null, {}, /map must be an object/],
    [map, { psnr: '45' }, /options\.psnr.*"45"/],
    [map, { maxerror: 1 }, /options\.maxerror is not known/],
    [map, { psnr: 40, bytes: 100 }, /psnr and bytes/],
    [map, { peak: 100 }, /options\.peak needs/],
    [map, { method: 'wavelet' }, /needs psnr, bytes or step/],
    [map, { method: 'packed', step: 3 }, /but not step/],
    [map, { effort: 'max' }, /options\.effort must be one of fast, normal, best/],
  ])('case %#', (given, options, pattern) => {
    expect(() => encode(given, options)).toThrow(refusal(pattern));
  });

  test('of decode and createCodec', () => {
    expect(() => decode([1, 2])).toThrow(refusal(/bytes must be a Uint8Array/));
    expect(() => decode(encode(map), { maxPixels: -1 })).toThrow(refusal(/options\.maxPixels/));
    expect(() => createCodec({ backend: 'gpu' })).toThrow(refusal(/options\.backend/));
  });
});
