// Diffusion problems, described pixel by pixel.

import { ANCHOR } from '../../assembly/methods/diffusion/anchors.js';
import { ALL_CUT, HOLE } from '../../assembly/runtime/grid.js';
import type { Problem } from '../../src/methods/diffusion/solver.js';
import type { Engine } from '../../src/runtime/engine.js';
import { gridOf, planeBytes, reservePlane } from '../../src/runtime/grid.js';

export interface Description {
  /** Pixels of different regions are cut from each other. A pixel of none is a hole. */
  region(x: number, y: number): number | undefined;
  isAnchor(x: number, y: number): boolean;
  level(x: number, y: number): number;
}

/** East, south, west and north. */
export const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

export function problemOf(engine: Engine, width: number, height: number, description: Description): Problem {
  const grid = gridOf(width, height);
  const [plane, mask] = [reservePlane(engine, grid), reservePlane(engine, grid, 1)];
  planeBytes(engine, grid, mask, 1).fill(HOLE | ALL_CUT);
  const levels = engine.view(Int32Array, plane, height * grid.stride);
  const flags = engine.view(Uint8Array, mask, height * grid.stride);
  const regions = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => description.region(x, y)),
  );
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      levels[y * grid.stride + x] = description.level(x, y);
      if (regions[y][x] === undefined) continue;
      const cuts = STEPS.reduce(
        (bits, [dx, dy], d) => bits | (regions[y + dy]?.[x + dx] === regions[y][x] ? 0 : 1 << d),
        0,
      );
      flags[y * grid.stride + x] = cuts | (description.isAnchor(x, y) ? ANCHOR : 0);
    }
  }
  return { grid, plane, mask };
}
