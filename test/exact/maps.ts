// Maps and assertions that the tests of the exact methods share.

import assert from 'node:assert/strict';
import { createCodec } from '../../build/index.js';

export const EFFORTS = ['fast', 'normal', 'best'];
export const TYPES = [Uint8Array, Uint16Array, Float32Array, Float64Array];
export const CODECS = ['simd', 'wasm', 'js'].map((backend) => createCodec({ backend }));

export const draw = (Type, width, height, sample, metadata = {}) => ({
  width,
  height,
  data: Type.from({ length: width * height }, (_, i) => sample(i % width, Math.floor(i / width))),
  ...metadata,
});

export const bytesOf = (data) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

export function assertSameBits(map, copy) {
  assert.deepEqual([copy.width, copy.height], [map.width, map.height]);
  assert.equal(copy.data[Symbol.toStringTag], map.data[Symbol.toStringTag]);
  assert(bytesOf(copy.data).equals(bytesOf(map.data)), 'the samples changed');
}

/** Holes keep their bits, and measurements stay measurements within the bound. */
export function assertWithinBound(map, copy, { maxError = 0, maxRelativeError = 0, errorDistance = Infinity }) {
  const { data, invalid = data instanceof Uint8Array ? null : 0 } = map;
  const hole = invalid === null ? null : data instanceof Float32Array ? Math.fround(invalid) : invalid;
  const isHole = (value) => value === hole || !Number.isFinite(value);
  assert.equal(copy.data.constructor, data.constructor);
  data.forEach((value, i) => {
    const result = copy.data[i];
    const holds = isHole(value)
      ? bytesOf(data.subarray(i, i + 1)).equals(bytesOf(copy.data.subarray(i, i + 1)))
      : !isHole(result) &&
        Math.abs(result - value) <=
          Math.max(
            maxError && maxError * Math.max(1, (value / errorDistance) ** 2),
            maxRelativeError * Math.abs(value),
          );
    if (!holds) assert.fail(`sample ${i} went from ${value} to ${result}`);
  });
}
