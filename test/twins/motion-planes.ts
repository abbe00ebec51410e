// Inputs for the twins of predicted frames.

import type { Engine } from '../../src/runtime/engine.js';
import { allocatePlane, type Grid } from '../../src/runtime/grid.js';

/** A slope with noise, and a contour every 40 pixels or so. */
export function terraces(engine: Engine, grid: Grid, random: () => number): number {
  const plane = allocatePlane(engine, grid);
  const levels = engine.view(Int32Array, plane, grid.height * grid.stride);
  for (let i = 0; i < levels.length; i++) {
    const [x, y] = [i % grid.stride, Math.floor(i / grid.stride)];
    levels[i] = 300 * y + 500_000 * (Math.floor((x + y / 3) / 41) % 7) + 60_000 * random() ** 4;
  }
  return plane;
}

/** Kinds of holes: large blots, and single pixels. */
export function blots(engine: Engine, grid: Grid, random: () => number): number {
  const kinds = allocatePlane(engine, grid, 1);
  for (let y = 0; y < grid.height; y++) {
    const row = engine.view(Uint8Array, kinds + y * grid.stride, grid.width);
    for (let x = 0; x < grid.width; x++) row[x] = Number(Math.sin(x / 13) * Math.sin(y / 5) > 0.5 || random() < 0.01);
  }
  return kinds;
}

/** The rows of a plane, without their padding. */
export const rowsOf = ({ width, height, stride }: Grid, plane: number) =>
  Array.from({ length: height }, (_, y): [number, number] => [plane + 4 * y * stride, 4 * width]);
