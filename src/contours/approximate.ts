// Contour approximation, for maps that are sent to render views.

import library from '#kernels/von-mises';
import { coderOf } from '../runtime/coder.js';
import type { Pointer } from '../runtime/engine.js';
import type { SourceFrame } from '../runtime/frame.js';
import { allocatePlane, copyPlane } from '../runtime/grid.js';
import { reserveChains } from './chains.js';

/**
 * Straightens `chains`, with a horizon that is a share of each one's length. Returns the new ones, and a copy of the
 * frame's plane with its pixels moved to fit them. The finer the quantiser's `step`, in levels, the fewer pixels move.
 */
export function approximateContours(
  frame: SourceFrame,
  chains: Pointer,
  horizon: number,
  step: number,
): { chains: Pointer; plane: Pointer } {
  const { engine, grid } = frame;
  const kernels = engine.load(library);
  const straighter = reserveChains(engine, grid);
  const plane = copyPlane(engine, grid, frame.plane);
  const cutBy = (list: Pointer) => {
    const links = copyPlane(engine, grid, frame.links, 1);
    kernels.cutChains(links, list, grid.stride);
    return links;
  };
  // Detours are priced with the coder's tables.
  coderOf(engine);
  engine.scope(() => {
    kernels.useApproximation(plane, step, cutBy(chains), allocatePlane(engine, grid), grid.stride);
    kernels.approximateChains(chains, straighter, horizon);
  });
  engine.scope(() => {
    const length = grid.height * grid.stride;
    const [moved, queue] = [allocatePlane(engine, grid), engine.reserve(4 * length)];
    kernels.findMoved(chains, straighter, moved, length, grid.stride);
    kernels.exchangePixels(plane, cutBy(straighter), moved, queue, length, grid.stride);
  });
  return { chains: straighter, plane };
}
