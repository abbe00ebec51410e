// Finds edges with a ladder of Canny thresholds, so that they come in order of significance.

import library from '#kernels/diffusion';
import { DETECTOR_BYTES } from '../../../assembly/methods/diffusion/canny.js';
import { countChains, reserveChains } from '../../contours/index.js';
import { findSeeds } from '../../contours/seeds.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { copyPlane } from '../../runtime/grid.js';

/** The chains in a list up to some point, and their edgels. */
export interface Rung {
  chains: number;
  edgels: number;
}

export interface Ladder {
  chains: Pointer;
  /** What each threshold has found with those above it, the highest first. */
  rungs: Rung[];
}

/** The factors on the high threshold (the paper's T_e). */
const FACTORS = [16, 11, 8, 6, 4, 3, 2, 1.5, 1];

/** An edge has a crack whose jump, in levels, reaches `high`, and goes on while the jumps reach `low`. */
export function detectEdges(frame: SourceFrame, high: number, low: number): Ladder {
  const { engine, grid, plane, links } = frame;
  const kernels = engine.load(library);
  const chains = reserveChains(engine, grid);
  const rungs = engine.scope(() => {
    const least = Math.ceil(Math.min(high, 2 ** 26));
    const seeds = findSeeds(frame, least);
    const spent = copyPlane(engine, grid, links, 1);
    const lowest = Math.ceil(Math.min(low, least));
    kernels.useDetector(plane, links, spent, grid.stride, lowest, engine.reserve(DETECTOR_BYTES));
    return FACTORS.map((factor) => {
      const threshold = Math.ceil(factor * least);
      kernels.detectEdges(chains, seeds.pixels, seeds.countFrom(threshold), threshold);
      return countChains(engine, chains);
    });
  });
  return { chains, rungs };
}
