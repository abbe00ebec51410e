import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeCompressedDepth, decodeRvl, encodeCompressedDepth, encodeRvl, readDepth } from '../../build/formats.js';
import { corpusBytes, corpusJson, corpusTest } from '../support/corpus.js';
import { bytesOf, hex, refusal } from './support.js';

const NAN = Number.NaN;
const row = (data, metadata) => ({ width: data.length, height: 1, data, ...metadata });
const millimeters = { width: 4, height: 2, data: Uint16Array.of(0, 0, 1000, 1001, 999, 0, 0, 1200) };
const millimetersHex = '00000000 00000000 00000000 04000000 02000000 23f38a23 0060aa21';
const meters = { width: 3, height: 2, data: Float32Array.of(1, 2.5, NAN, 0.5, 10, 9.99) };
const metersHex = '00000000 00d01d46 00407cc4 03000000 02000000 4fcbe802 8811f2ad df19719f 000010a9';
const metersBack = { ...meters, data: Float32Array.of(1, 2.5, NAN, 0.5, NAN, 9.99010849), metersPerUnit: 1 };

describe('RVL', () => {
  test('any samples come back exactly', () => {
    const sample = fc.oneof(fc.constantFrom(0, 0, 1, 65535), fc.nat(65535));
    const property = fc.property(fc.array(sample, { minLength: 1, maxLength: 300, size: 'max' }), (values) => {
      const map = row(Uint16Array.from(values));
      expect(decodeRvl(encodeRvl(map), { width: map.width, height: 1 })).toEqual(map);
    });
    fc.assert(property, { seed: 1 });
  });

  test('the largest differences take six nibbles each', () => {
    const data = Uint16Array.from({ length: 65536 }, (_, i) => (i % 2 ? 1 : 65535));
    const bytes = encodeRvl({ width: 256, height: 256, data });
    expect(bytes.length).toBe(3 * 65536 + 4);
    expect(bytesOf(decodeRvl(bytes, { width: 256, height: 256 }).data).equals(bytesOf(data))).toBe(true);
  });

  test('differences of signed values wrap to 16 bits', () => {
    // No zeros, one other, and a difference of -1.
    expect(decodeRvl(hex('00001001'), { width: 1, height: 1 }).data).toEqual(Uint16Array.of(65535));
  });

  test('data that is cut short, too long for the size, or endless is refused', async () => {
    const bytes = encodeRvl(millimeters);
    await refusal(() => decodeRvl(bytes.subarray(0, 4), { width: 4, height: 2 }), 'truncated');
    await refusal(() => decodeRvl(bytes, { width: 2, height: 2 }), 'corrupt');
    await refusal(() => decodeRvl(Buffer.alloc(64, 255), { width: 2, height: 2 }), 'corrupt');
    await refusal(() => decodeRvl(Buffer.alloc(64), { width: 2, height: 2 }), 'truncated');
    await refusal(() => decodeRvl(bytes, { width: 65535, height: 65535 }), 'too-large');
    await refusal(() => encodeRvl(meters), 'invalid-argument', /Uint16Array/);
  });
});

describe('compressedDepth', () => {
  test('is written byte for byte as ROS writes it, with a warning for what is too far', async () => {
    const warnings = [];
    const options = { compression: 'rvl', onWarning: (message) => warnings.push(message) };
    const written = [await encodeCompressedDepth(millimeters, options), await encodeCompressedDepth(meters, options)];
    expect(written.map(({ format, data }) => [format, bytesOf(data)])).toEqual([
      ['16UC1; compressedDepth rvl', hex(millimetersHex)],
      ['32FC1; compressedDepth rvl', hex(metersHex)],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/^1 .*depthMax/)]);
  });

  test("is read as ROS reads it, whatever a 16UC1 message's header holds", async () => {
    const data = hex(millimetersHex).fill(255, 4, 12);
    expect(await decodeCompressedDepth({ format: '16UC1; compressedDepth rvl', data })).toEqual({
      ...millimeters,
      metersPerUnit: 0.001,
    });
    expect(await decodeCompressedDepth({ format: '32FC1; compressedDepth rvl', data: hex(metersHex) })).toEqual(
      metersBack,
    );
  });

  test('holds a PNG by default, and a format that names no compression means PNG', async () => {
    const { format, data } = await encodeCompressedDepth(meters);
    expect(format).toBe('32FC1; compressedDepth png');
    expect(await decodeCompressedDepth({ format: '32FC1; compressedDepth', data })).toEqual(metersBack);
  });

  test('a depth too near for 16 bits is reported, and fits with a lower quantisation', async () => {
    const near = row(Float32Array.of(0.125));
    await refusal(encodeCompressedDepth(near), 'invalid-argument', /0\.125 m .* 0\.152 m/);
    await refusal(encodeCompressedDepth(row(Float32Array.of(-1))), 'invalid-argument');
    const back = await decodeCompressedDepth(await encodeCompressedDepth(near, { depthQuantization: 50 }));
    expect(back.data[0]).toBeCloseTo(0.125, 4);
  });

  test("a map's own hole value and unit are respected", async () => {
    const again = async (map) => (await decodeCompressedDepth(await encodeCompressedDepth(map))).data;
    expect(await again(row(Uint16Array.of(900, 2047), { invalid: 2047 }))).toEqual(Uint16Array.of(900, 0));
    expect(await again(row(Float32Array.of(2500, 0), { metersPerUnit: 0.001 }))).toEqual(Float32Array.of(2.5, NAN));
    await refusal(encodeCompressedDepth({ ...meters, disparityScale: 1 }), 'invalid-argument', /distances/);
  });

  test('other formats, and sizes over the limit, are refused', async () => {
    await refusal(decodeCompressedDepth({ format: 'jpeg', data: hex(metersHex) }), 'unsupported', /"jpeg"/);
    const data = hex('00000000 00000000 00000000 ffff0000 ffff0000');
    await refusal(decodeCompressedDepth({ format: '16UC1; compressedDepth rvl', data }), 'too-large');
  });

  corpusTest('a recorded message is read, also as a file on its own', async () => {
    const name = 'ros-compresseddepth-payload.bin';
    const data = corpusBytes(`formats/${name}`);
    for (const map of [
      await decodeCompressedDepth({ format: '16UC1; compressedDepth', data }),
      await readDepth(data),
    ]) {
      expect(createHash('sha256').update(map.data).digest('hex')).toBe(
        corpusJson('formats/expected.json')[name].depth.sha256,
      );
    }
  });
});
