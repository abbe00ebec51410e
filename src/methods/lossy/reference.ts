// A decoded frame, kept to predict the next one from.

import library from '#kernels/motion';
import type { Kept, Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import { putGrid, reserveOutputPlane } from '../../runtime/grid.js';

export interface ReferenceFrame {
  /** A plane without its margins, in which every pixel has a level from 0 to MAX_LEVEL. */
  levels: Kept;
  origin: number;
  scale: number;
}

/** A copy of a plane in which every pixel has a level from 0 to MAX_LEVEL. */
export function withoutHoles({ engine, grid, links }: LossyFrame, plane: Pointer): Pointer {
  const filled = reserveOutputPlane(engine, grid);
  engine.load(library).fillHoles(filled, plane, links, putGrid(engine, grid));
  return filled;
}

/** For a plane that needs no such copy, and does not change any more. */
export const keepLevels = ({ engine, grid, origin, scale }: LossyFrame, plane: Pointer, previous?: ReferenceFrame) => ({
  levels: engine.keep(plane, 4 * grid.height * grid.stride, previous?.levels),
  origin,
  scale,
});

/** A copy of any plane, outside the engine's memory. */
export function copyLevels({ engine, grid, origin, scale }: LossyFrame, plane: Pointer): ReferenceFrame {
  const length = 4 * grid.height * grid.stride;
  return { levels: { address: 0, length, copy: engine.takeBytes(plane, length) }, origin, scale };
}

export function fillInPlace({ engine, grid, links }: LossyFrame, plane: Pointer): Pointer {
  engine.scope(() => engine.load(library).fillHoles(plane, plane, links, putGrid(engine, grid)));
  return plane;
}

/** Takes over any decoded plane. */
export const referenceOf = (frame: LossyFrame, plane: Pointer, previous?: ReferenceFrame): ReferenceFrame =>
  keepLevels(frame, fillInPlace(frame, plane), previous);

/** The reference as a plane of this frame's levels, to read only. */
export function loadLevels({ engine, grid, origin, scale }: LossyFrame, reference: ReferenceFrame): Pointer {
  const plane = engine.recall(reference.levels);
  if (reference.origin === origin && reference.scale === scale) return plane;
  const rescaled = reserveOutputPlane(engine, grid);
  const shift = reference.origin * scale - origin * scale;
  engine.load(library).rescale(rescaled, plane, putGrid(engine, grid), scale / reference.scale, shift);
  return rescaled;
}
