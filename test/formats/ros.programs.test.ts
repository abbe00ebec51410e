import { expect, test } from 'vitest';
import { encodeCompressedDepth } from '../../build/formats.js';
import { python } from '../support/python.js';
import { bytesOf } from './support.js';

test('PIL reads the codes that ROS would write from the PNG of a compressedDepth message', async () => {
  const meters = { width: 3, height: 2, data: Float32Array.of(1, 2.5, Number.NaN, 0.5, 10, 9.99) };
  const { data } = await encodeCompressedDepth(meters);
  const [codes] = python("made.append(np.array(Image.open(given[0]), 'u2').tobytes())", [data.subarray(12)]);
  expect(codes).toEqual(bytesOf(Uint16Array.of(9091, 3031, 0, 19191, 0, 2)));
});
