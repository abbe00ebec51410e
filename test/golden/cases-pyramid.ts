// What the golden streams of revision 2 of the pyramid were made from: each of its networks, floors and filters.

import type { Codec, DepthMap, EncodeOptions } from '../../src/index.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import type { Cases } from './topics.js';

export const release = '1.1';

/** Discs on a slope, with rims that rise in an S of this half-width. Only + − × / and roots, which are exact everywhere. */
function discs(width: number, height: number, rim: number): DepthMap {
  const data = Float32Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [(((i % width) + 7) % 130) - 65, ((Math.floor(i / width) + 3) % 120) - 60];
    const inside = (33 + x / 9 - Math.sqrt(x * x + y * y)) / rim;
    return 90 + (i % width) / 7 + (y * y) / 200 + (60 * inside) / Math.sqrt(1 + inside * inside);
  });
  return { width, height, data };
}

const asBytes = (map: DepthMap): DepthMap => ({ ...map, data: Uint8Array.from(map.data) });

export function cases(codec: Codec): Cases {
  const cases: Cases = {};
  const still = (name: string, map: () => DepthMap, options: EncodeOptions) => {
    cases[name] = () => codec.encode(map(), { method: 'pyramid', ...options });
  };
  const room = (width: number, height: number) => renderScene({ width, height, seed: 4 });

  for (const effort of ['fast', 'normal', 'best'] as const) {
    still(`sharp-${effort}`, () => room(200, 150).disparity, { step: 8, effort });
    still(`soft-${effort}`, () => asBytes(discs(261, 187, 1.2)), { step: 10, effort });
  }
  for (const step of [30, 90]) still(`vga-${step}`, () => room(640, 480).disparity, { step });
  still('soft-float', () => discs(150, 131, 2.5), { step: 1, effort: 'best' });
  still('sensor', () => asSensor(room(160, 120).depth, 0), { step: 150, effort: 'best' });
  still('capped', () => room(131, 97).disparity, { psnr: 40, maxError: 12 });
  still('von-mises', () => room(67, 45).disparity, { step: 16, contourModel: 'von-mises' });
  still('one-pixel', () => ({ width: 1, height: 1, data: Uint8Array.of(77) }), { step: 4, effort: 'best' });
  return cases;
}
