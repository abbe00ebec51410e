// Revision 2 of `predictive` without a lossy base: the lane coder on every type, and the serial coder under it.

import type { Codec, DepthMap } from '../../src/index.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import type { Cases } from './topics.js';

export const release = '1.1';

const SIZE = { width: 131, height: 99 };

export function cases(codec: Codec): Cases {
  const random = seededRandom(1);
  const sceneAt = (time: number) => renderScene({ ...SIZE, seed: 3, time });
  const { depth, disparity } = sceneAt(0);
  const sensors = [0, 0, 1, 2, 3, 4, 5, 6, 7].map((time) => asSensor(sceneAt(time).depth, time >> 1));
  const holed = (map: DepthMap) => ({
    ...map,
    data: map.data.map((v, i) => (i % 131 < 9 || i % 89 === 0 ? Number.NaN : v)),
  });
  const steep = Uint16Array.from(depth.data, (z, i) => 9000 * z + 2 ** (i / 1100) * random());
  const large = asSensor(renderScene({ width: 400, height: 300, seed: 2 }).depth);
  const patched = (map: DepthMap, value: number) => ({ ...map, data: map.data.slice().fill(value, 3000, 3400) });
  const doubles = { ...SIZE, data: Float64Array.from(depth.data, (z, i) => (i > 4000 ? 0 : -z / 3)) };
  const floats = holed(depth);
  return {
    u8: () => codec.encode({ ...SIZE, data: disparity.data }),
    sensor: () => codec.encode(large),
    steep: () => codec.encode({ ...SIZE, data: steep }),
    flat: () => codec.encode({ ...SIZE, data: new Uint16Array(131 * 99).fill(700, 2000, 9000) }),
    'other-hole': () => codec.encode({ ...sensors[0], invalid: 65535 }),
    f32: () => codec.encode(floats),
    'f32-palette': () => codec.encode({ ...SIZE, data: Float32Array.from(sensors[0].data, (mm) => mm / 1000) }),
    f64: () => codec.encode(doubles),
    'serial-small': () => codec.encode({ width: 131, height: 9, data: sensors[0].data.slice(0, 131 * 9) }),
    'packed-with-bound': () =>
      codec.encode(sensors[0], { maxError: 2.5, maxRelativeError: 0.01, errorDistance: 3000, effort: 'fast' }),
    'sequence-sensor': () => codec.encodeSequence(sensors),
    'sequence-bounded': () => codec.encodeSequence(sensors.slice(0, 4), { maxError: 10 }),
    'sequence-lattice': () =>
      codec.encodeSequence(
        [0, 1].map((time) => holed(sceneAt(time).depth)),
        { maxError: 0.001 },
      ),
    'sequence-words': () =>
      codec.encodeSequence([floats, patched(floats, 2.5), { ...floats, data: floats.data.map((z) => z + 1e-5) }]),
  };
}
