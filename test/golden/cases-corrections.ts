// Stills of `predictive` with a lossy base, under each kind of bound and in each type.

import type { Codec, DepthMap, EncodeOptions } from '../../src/index.js';
import { renderScene } from '../../src/scene/index.js';
import type { Cases } from './topics.js';

export const release = '1.1';

export function cases(codec: Codec): Cases {
  const { width, height, data: meters } = renderScene({ width: 224, height: 168, seed: 4 }).depth;
  const isHole = (i: number) => Math.abs((i % width) - 60) + Math.abs(i / width - 90) < 14;
  const room = (Type: { from(values: ArrayLike<number>, map: (value: number, i: number) => number) }, unit: number) =>
    ({ width, height, data: Type.from(meters, (value, i) => (isHole(i) ? 0 : value / unit)) }) as DepthMap;
  const based = (map: DepthMap, options: EncodeOptions) => () => {
    const stream = codec.encode(map, options);
    if (codec.inspect(stream).parts.some(({ name }) => name === 'form')) throw new Error('It has no base');
    return stream;
  };
  return {
    u8: based({ ...room(Uint8Array, 0.04), invalid: 0 }, { maxError: 1, effort: 'best' }),
    u16: based(room(Uint16Array, 0.001), { maxError: 12 }),
    growing: based(room(Uint16Array, 0.001), { maxError: 3, errorDistance: 1500, effort: 'best' }),
    f32: based(room(Float32Array, 1), { maxError: 0.004 }),
    'relative-f64': based(room(Float64Array, 1), { maxRelativeError: 0.004, effort: 'best' }),
  };
}
