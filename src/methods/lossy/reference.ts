// A decoded frame, kept outside the arena to predict the next one from.

import library from '#kernels/motion';
import type { Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import { reserveOutputPlane } from '../../runtime/grid.js';

export interface ReferenceFrame {
  /** The decoded plane without its margins, with the holes filled. */
  levels: Uint8Array;
  origin: number;
  scale: number;
}

/** A copy of a plane in which every pixel has a level from 0 to MAX_LEVEL. */
export function withoutHoles({ engine, grid, links }: LossyFrame, plane: Pointer): Pointer {
  const kernels = engine.load(library);
  const filled = reserveOutputPlane(engine, grid);
  kernels.moveSpan(filled, plane, grid.height * grid.stride, 0);
  kernels.fillHoles(filled, links, grid.width, grid.height, grid.stride);
  return filled;
}

export function referenceOf(frame: LossyFrame, plane: Pointer): ReferenceFrame {
  const { engine, grid, origin, scale } = frame;
  const levels = engine.scope(() => engine.takeBytes(withoutHoles(frame, plane), 4 * grid.height * grid.stride));
  return { levels, origin, scale };
}

/** The reference as a plane of this frame's levels. */
export function loadLevels({ engine, grid, origin, scale }: LossyFrame, reference: ReferenceFrame): Pointer {
  const plane = engine.put(reference.levels);
  if (reference.origin !== origin || reference.scale !== scale) {
    const shift = reference.origin * scale - origin * scale;
    engine.load(library).rescale(plane, grid.height * grid.stride, scale / reference.scale, shift);
  }
  return plane;
}
