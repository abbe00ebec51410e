import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { describe, expect, test } from 'vitest';
import { previewDepth, readDepth, writeDepth, writePly } from '../../build/formats.js';
import { depthToPoints } from '../../build/index.js';
import { height, pattern, width } from './pattern.js';
import { bytesOf, hex, latin1, refusal } from './support.js';

const mapOf = (data) => ({ width, height, data });
const row = (data, metadata) => ({ width: data.length, height: 1, data, ...metadata });
const stored = async (map, format, options) => (await readDepth(await writeDepth(map, format, options))).data;

describe('other programs read what is written', () => {
  test("a PFM's bottom row comes first", async () => {
    const file = await writeDepth({ width: 1, height: 2, data: Float32Array.of(1.5, 10) }, 'pfm');
    expect(bytesOf(file)).toEqual(Buffer.concat([latin1('Pf\n1 2\n-1.0\n'), hex('00002041 0000c03f')]));
  });

  test('three.js reads a point cloud with a vertex for each measurement, and its colour', () => {
    const map = row(Uint16Array.of(2000, 0, 500), { metersPerUnit: 0.001, camera: { fx: 2, fy: 2, cx: 0, cy: -1 } });
    const positions = depthToPoints(map);
    const load = (points) => new PLYLoader().parse(writePly(points).buffer).attributes;
    const { position, color } = load({ positions, colors: hex('ff0000ff 00ff00ff 0000ffff') });
    expect([...position.array]).toEqual([0, 1, 2, 0.5, 0.25, 0.5]);
    expect([...color.array].map(Math.sign)).toEqual([1, 0, 0, 0, 0, 1]);
    expect([...load({ positions }).position.array]).toEqual([...position.array]);
  });
});

describe('conversions', () => {
  test.each(['pfm', 'npy', 'tiff'])(
    '%s keeps NaN payloads, -0 and the infinities, from a view at an offset',
    async (format) => {
      const bits = Uint32Array.of(9, 0x7fa00001, 0xffc12345, 0x80000000, 0x7f800000, 0xff800000, 1);
      const data = new Float32Array(bits.buffer, 4);
      expect(bytesOf(await stored({ width: 2, height: 3, data }, format))).toEqual(bytesOf(data));
    },
  );

  test('a conversion that would lose values needs a scale, and one that would not does not', async () => {
    await refusal(writeDepth(row(Float32Array.of(1.5)), 'png'), 'invalid-argument', /Give a scale/);
    await refusal(writeDepth(row(Float64Array.of(0.1)), 'pfm'), 'invalid-argument', /Give a scale/);
    await refusal(writeDepth(row(Uint16Array.of(256)), 'png', { type: 'u8' }), 'invalid-argument', /Give a scale/);
    expect(await stored(row(Float64Array.of(0.1)), 'pfm', { scale: 1 })).toEqual(Float32Array.of(0.1));
    expect(await stored(row(Float64Array.of(0.5, Number.NaN)), 'pfm')).toEqual(Float32Array.of(0.5, Number.NaN));
    expect(await stored(row(Uint16Array.of(0, 65535)), 'pfm')).toEqual(Float32Array.of(0, 65535));
  });

  test('with a scale, holes become 0 and measurements never do', async () => {
    const warnings = [];
    const map = row(Float32Array.of(1.2346, Number.NaN, -9999, Number.POSITIVE_INFINITY, 0.0001), { invalid: -9999 });
    const data = await stored(map, 'png', { scale: 1000, onWarning: (message) => warnings.push(message) });
    expect(data).toEqual(Uint16Array.of(1235, 0, 0, 0, 1));
    expect(warnings).toEqual([expect.stringMatching(/stored as 1/)]);
  });

  test('scaled integers become floats where the format has them, and holes keep their value', async () => {
    const map = row(Uint16Array.of(1500, 2047), { invalid: 2047 });
    expect(await stored(map, 'npy', { scale: 0.001 })).toEqual(Float32Array.of(1.5, 2047));
  });

  test('nothing is clipped', async () => {
    await refusal(
      writeDepth(row(Float32Array.of(1, 70)), 'png', { scale: 1000 }),
      'invalid-argument',
      /70 at column 1/,
    );
    await refusal(writeDepth(row(Float32Array.of(-1)), 'pgm', { scale: 1 }), 'invalid-argument', /0 to 65535/);
    await refusal(writeDepth(row(Float64Array.of(1e300)), 'pfm', { scale: 1 }), 'invalid-argument', /does not fit f32/);
  });

  test('an unknown format, or a type that the format lacks, is refused', async () => {
    await refusal(writeDepth(mapOf(pattern.u8), 'gif'), 'invalid-argument', /format must be one of png/);
    await refusal(writeDepth(mapOf(pattern.u8), 'png', { type: 'f32' }), 'invalid-argument', /options.type/);
  });
});

describe('the preview', () => {
  const lightness = (map, options) => {
    const { data } = previewDepth(map, options);
    return [...map.data].map((_, i) => 0.2126 * data[4 * i] + 0.7152 * data[4 * i + 1] + 0.0722 * data[4 * i + 2]);
  };
  const ramp = Array.from({ length: 40 }, (_, i) => 1 + i / 10);
  const rises = (values) => values.every((value, i) => value > (values[i - 1] ?? 0));

  test('gets lighter with the value, and only holes are black', () => {
    const [zero, nan, ...rest] = lightness(row(Float32Array.of(0, Number.NaN, ...ramp)));
    expect([zero, nan, rises(rest)]).toEqual([0, 0, true]);
    expect(lightness(row(Uint16Array.of(0, 0)))).toEqual([0, 0]);
    expect(lightness(row(Uint16Array.of(7, 7)))[0]).toBeGreaterThan(0);
  });

  test('is not flattened by a far sky that fills most of the frame', () => {
    expect(rises(lightness(row(Float32Array.of(...ramp, ...Array(200).fill(1e10)))).slice(0, 40))).toBe(true);
  });

  test('gives a value the same colour in any frame, when the range is given', () => {
    const options = { range: [0, 10] };
    expect(lightness(row(Uint8Array.of(5, 6)), options)[0]).toBe(lightness(row(Uint8Array.of(5, 1)), options)[0]);
  });
});
