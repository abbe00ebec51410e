// Solves the Laplace equation between anchors, from the coarsest scale to the finest.

import library from '#kernels/diffusion';
import { ProblemField } from '../../../assembly/methods/diffusion/scales.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { type Grid, gridOf, reservePlane } from '../../runtime/grid.js';
import { putRecord } from '../../runtime/record.js';
import { MAX_COARSE_SWEEPS, SWEEPS } from './format.js';

/** A plane of levels and its AnchorMask. */
export interface Problem {
  grid: Grid;
  plane: Pointer;
  mask: Pointer;
}

/** Replaces the level of every pixel that is not an anchor. `sweeps` is even, so that they end in `plane`. */
export function diffuse(engine: Engine, problem: Problem, sweeps = SWEEPS): void {
  const { grid, plane, mask } = problem;
  const kernels = engine.load(library);
  const { width, height, stride } = grid;
  if (width === 1 && height === 1) return;
  engine.scope(() => {
    const half = gridOf((width + 1) >> 1, (height + 1) >> 1);
    const coarse = { grid: half, plane: reservePlane(engine, half), mask: reservePlane(engine, half, 1) };
    const [ownRecord, coarseRecord] = [problem, coarse].map((each) =>
      putRecord(engine, ProblemField, { ...each, ...each.grid }),
    );
    kernels.coarsen(ownRecord, coarseRecord);
    diffuse(engine, coarse, sweeps < MAX_COARSE_SWEEPS ? 2 * sweeps : sweeps);
    kernels.refine(ownRecord, coarseRecord);
  });
  engine.scope(() => {
    const spare = reservePlane(engine, grid);
    for (let done = 0; done < sweeps; done += 2) {
      kernels.sweep(plane, spare, mask, height, stride);
      kernels.sweep(spare, plane, mask, height, stride);
    }
  });
}
