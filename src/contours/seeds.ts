// The pixels where a contour may start, strongest first.

import library from '#kernels/contours';
import { STRENGTHS } from '../../assembly/contours/seeds.js';
import type { Pointer } from '../runtime/engine.js';
import type { SourceFrame } from '../runtime/frame.js';
import { putGrid } from '../runtime/grid.js';

/** Integer samples climb a slope in stairs of one, which are not contours. */
export const leastJumpOf = ({ quantum = 0 }: SourceFrame): number => 1.5 * quantum;

export interface Seeds {
  /** An i32 index for each pixel. */
  pixels: Pointer;
  count: number;
  /** How many come before the first that is weaker than `jump`, which is from the least up to 16 times that. */
  countFrom(jump: number): number;
}

/** The pixels with a jump of about `least` levels or more to their east or south. */
export function findSeeds({ engine, grid, plane, links }: SourceFrame, least: number): Seeds {
  const kernels = engine.load(library);
  const length = grid.height * grid.stride;
  // A seed's strength is a byte, in which the least is from 8 to 15.
  const shift = Math.max(28 - Math.clz32(least), 0);
  const strengths = engine.reserve(length);
  kernels.measureJumps(strengths, plane, links, putGrid(engine, grid), least >> shift, shift);
  const ends = engine.allocate(4 * STRENGTHS);
  const count = kernels.countSeeds(ends, strengths, length);
  const pixels = engine.reserve(4 * count);
  kernels.sortSeeds(pixels, ends, strengths, length);
  return { pixels, count, countFrom: (jump) => engine.view(Int32Array, ends, STRENGTHS)[jump >> shift] };
}
