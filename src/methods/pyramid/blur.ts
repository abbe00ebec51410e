// Soft contours, as in resampled depth and depth from networks. The stream holds a sharp map, which the decoder blurs.

import library from '#kernels/pyramid';
import type { Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { planeBytes, reserveOutputPlane } from '../../runtime/grid.js';
import { BLUR_PASSES, BLUR_WEIGHTS } from './format.js';

/** The blur's variance along each axis, in square pixels. */
export const varianceOf = (softness: number): number =>
  softness === 0 ? 0 : (BLUR_PASSES[softness - 1] * BLUR_WEIGHTS[softness - 1]) / 32;

/** Blurs `input` along the surface's links into `output`, which has zeros in its margins and may be the same plane. */
export function blur({ engine, grid, links }: Surface, output: Pointer, input: Pointer, softness: number): void {
  const [passes, weight] = [BLUR_PASSES[softness - 1], BLUR_WEIGHTS[softness - 1]];
  const { smooth } = engine.load(library);
  engine.scope(() => {
    const spare = reserveOutputPlane(engine, grid);
    let from = input;
    for (let left = passes; left > 0; left--) {
      engine.checkDeadline();
      const to = from === spare || (from !== output && left % 2 === 1) ? output : spare;
      smooth(to, from, links, grid.height * grid.stride, grid.stride, weight);
      from = to;
    }
    if (from !== output) planeBytes(engine, grid, output).set(planeBytes(engine, grid, from));
  });
}
