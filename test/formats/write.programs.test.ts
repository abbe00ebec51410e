import { expect, test } from 'vitest';
import { readColor, writeColor, writeDepth } from '../../build/formats.js';
import { python } from '../support/python.js';
import { height, pattern, width } from './pattern.js';
import { bytesOf, ffmpeg, hex } from './support.js';

const mapOf = (data) => ({ width, height, data });
const row = (data) => ({ width: data.length, height: 1, data });

test('Pillow reads PNG, PGM and TIFF', async () => {
  const cases = ['png', 'pgm', 'tiff'].flatMap((format) => [
    [format, pattern.u8],
    [format, pattern.u16],
  ]);
  cases.push(['tiff', pattern.f32]);
  const files = await Promise.all(cases.map(([format, data]) => writeDepth(mapOf(data), format)));
  const read = python(`made += [np.array(Image.open(f), 'f8')[:${height}, :${width}].tobytes() for f in given]`, files);
  expect(read).toEqual(cases.map(([, data]) => bytesOf(Float64Array.from(data))));
});

test('NumPy would have written the same .npy', async () => {
  const arrays = [...Object.values(pattern), Float64Array.from(pattern.f32)];
  const lines = ['u1', 'u2', 'f4', 'f8'].map(
    (type, i) => `made.append(saved(np.save, np.frombuffer(given[${i}].read(), '${type}').reshape(${height}, -1)))`,
  );
  const files = await Promise.all(arrays.map((data) => writeDepth(mapOf(data), 'npy')));
  expect(files.map(bytesOf)).toEqual(python(lines.join('\n'), arrays));
});

test('ffmpeg reads PFM, raw and YUV', async () => {
  // One row, since some versions of ffmpeg read a PFM upside down.
  const floats = [
    ...new Float32Array(
      Uint8Array.from(ffmpeg('-f pfm_pipe -i - -f rawvideo', await writeDepth(row(pattern.f32), 'pfm'))).buffer,
    ),
  ];
  expect(floats).toEqual([...pattern.f32]);
  const big = await writeDepth(mapOf(pattern.u16), 'raw', { byteOrder: 'big' });
  expect(ffmpeg('-f rawvideo -s 21x35 -pix_fmt gray16be -i - -pix_fmt gray16le -f rawvideo', big)).toEqual(
    bytesOf(pattern.u16),
  );
  const yuv = await writeDepth(mapOf(pattern.u8), 'raw', { chroma: '420' });
  const plane = (name) =>
    ffmpeg(`-f rawvideo -s 21x35 -pix_fmt yuv420p -i - -vf extractplanes=${name} -f rawvideo`, yuv);
  expect([plane('y'), plane('v')]).toEqual([bytesOf(pattern.u8), Buffer.alloc(11 * 18, 128)]);
});

test('Pillow reads colour pictures, with and without alpha', async () => {
  const pixels = [Uint8Array.of(1, 2, 3, 255, 4, 5, 6, 255), Uint8ClampedArray.of(1, 2, 3, 255, 4, 5, 6, 7)];
  const files = await Promise.all(pixels.map((data) => writeColor({ width: 2, height: 1, data })));
  expect(python('made += [Image.open(f).tobytes() for f in given]', files)).toEqual([
    hex('010203 040506'),
    hex('010203ff 04050607'),
  ]);
  expect([...(await readColor(files[1])).data]).toEqual([...pixels[1]]);
});
