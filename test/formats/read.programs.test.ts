import { expect, test } from 'vitest';
import { rawFrameBytes, readDepth } from '../../build/formats.js';
import { python } from '../support/python.js';
import { height, width } from './pattern.js';
import { ffmpeg, refusal } from './support.js';

test('the Y plane of a YUV frame is read, at an odd size and 10 bits', async () => {
  for (const [format, type, chroma] of [
    ['yuv420p', 'u8', '420'],
    ['yuv422p10le', 'u16', '422'],
    ['yuv444p', 'u8', '444'],
  ]) {
    const frame = ffmpeg(
      `-f lavfi -i nullsrc=s=21x35,format=${format},geq=lum=X+3*Y:cb=9:cr=9 -frames:v 1 -f rawvideo`,
    );
    const raw = { width, height, type, chroma };
    expect(rawFrameBytes(raw)).toBe(frame.length);
    const { data } = await readDepth(frame, { raw });
    expect([...data]).toEqual([...data].map((_, i) => (i % width) + 3 * Math.floor(i / width)));
  }
});

test('every width, byte order and memory order gives the smallest type that holds the values', async () => {
  const cases = [
    ['<i8', [0, 1, 2, 3, 4, 255], Uint8Array],
    ['>u4', [0, 1, 2, 3, 4, 65535], Uint16Array],
    ['|i1', [0, 1, 2, 3, 4, -5], Float32Array],
    ['>i4', [0, 1, 2, 3, 4, 2 ** 24 + 1], Float64Array],
    ['<u8', [0, 1, 2, 3, 4, 2 ** 60], Float32Array],
    ['|b1', [0, 1, 1, 0, 0, 1], Uint8Array],
    ['>f2', [0.5, -2.25, 65504, 2 ** -24, 0, 1], Float32Array],
    ['>f8', [0.1, 0.2, 0.3, 1e300, -4, 5], Float64Array],
  ];
  const layouts = ['a', 'np.asfortranarray(a[..., None])', 'a[None, None]'];
  const files = python(
    cases
      .map(
        ([type, values]) =>
          `a = np.array([${values.map((v) => (Number.isSafeInteger(v) ? v : v.toExponential()))}]).astype('${type}').reshape(2, 3)`,
      )
      .map((line) => `${line}; made += [saved(np.save, b) for b in [${layouts}]]`)
      .join('\n'),
  );
  expect(files.length).toBe(3 * cases.length);
  for (const [i, file] of files.entries()) {
    const [, values, kind] = cases[Math.floor(i / 3)];
    const { width, height, data } = await readDepth(file);
    expect({ width, height, data }).toEqual({ width: 3, height: 2, data: kind.from(values) });
  }
});

test('values that no sample type holds, and shapes that are no map, are refused', async () => {
  const [large, complex, flat] = python(
    'made += [saved(np.save, a) for a in [np.array([[2**53 + 1]]), np.zeros((2, 2), complex), np.zeros(6)]]',
  );
  await refusal(readDepth(large), 'unsupported', /9007199254740993/);
  await refusal(readDepth(complex), 'unsupported', /c16/);
  await refusal(readDepth(flat), 'unsupported', /shape \(6\)/);
});

test('several arrays, or a stack of maps, are listed and can be chosen from', async () => {
  const [file] = python('made.append(saved(np.savez_compressed, depth=np.arange(10.).reshape(2, 1, 5), K=np.eye(3)))');
  await refusal(readDepth(file), 'invalid-argument', /several arrays: "depth", "K".*channel option/);
  await refusal(readDepth(file, { channel: 'depth' }), 'invalid-argument', /2 frames/);
  await refusal(readDepth(file, { channel: 'pose' }), 'invalid-argument', /no array "pose"/);
  expect((await readDepth(file, { channel: 'depth/1' })).data).toEqual(Float64Array.of(5, 6, 7, 8, 9));
});
