// Planes and link masks for the transform's tests.

import { ALL_CUT, CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE } from '../../assembly/runtime/grid.js';
import { Shape } from '../../src/methods/wavelet/shape.js';
import type { Engine, Pointer } from '../../src/runtime/engine.js';
import { allocatePlane, type Grid } from '../../src/runtime/grid.js';

type At<T> = (x: number, y: number) => T;

export interface Cuts {
  /** Whether the pixel is cut from the next one in its row, or in its column. */
  east?: At<boolean>;
  south?: At<boolean>;
  hole?: At<boolean>;
}

const never = () => false;

function eachPixel({ width, height, stride }: Grid, visit: (x: number, y: number, index: number) => void): void {
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) visit(x, y, y * stride + x);
}

export function shapeWith(engine: Engine, grid: Grid, { east = never, south = never, hole = never }: Cuts): Shape {
  const links = allocatePlane(engine, grid, 1);
  const mask = engine.view(Uint8Array, links, grid.height * grid.stride);
  const absent = (x: number, y: number) => x < 0 || y < 0 || x >= grid.width || y >= grid.height || hole(x, y);
  eachPixel(grid, (x, y, index) => {
    mask[index] =
      (absent(x, y) ? HOLE | ALL_CUT : 0) |
      (absent(x + 1, y) || east(x, y) ? CUT_EAST : 0) |
      (absent(x - 1, y) || east(x - 1, y) ? CUT_WEST : 0) |
      (absent(x, y + 1) || south(x, y) ? CUT_SOUTH : 0) |
      (absent(x, y - 1) || south(x, y - 1) ? CUT_NORTH : 0);
  });
  return new Shape(engine, grid, links);
}

/** Cuts and holes at random: each crack is cut with the chance `density`. */
export function randomCuts({ width, height }: Grid, density: number, random: () => number): Required<Cuts> {
  const scatter = (chance: number): At<boolean> => {
    const marks = Array.from({ length: width * height }, () => random() < chance);
    return (x, y) => marks[y * width + x];
  };
  return { east: scatter(density), south: scatter(density), hole: scatter(density / 4) };
}

/** Cuts wherever the region changes. */
export const bordersOf = (region: At<number>): Cuts => ({
  east: (x, y) => region(x, y) !== region(x + 1, y),
  south: (x, y) => region(x, y) !== region(x, y + 1),
});

export function planeWith(engine: Engine, grid: Grid, level: At<number>): Pointer {
  const plane = allocatePlane(engine, grid);
  const levels = engine.view(Int32Array, plane, grid.height * grid.stride);
  eachPixel(grid, (x, y, index) => {
    levels[index] = level(x, y);
  });
  return plane;
}
