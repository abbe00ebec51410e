import levels from '#kernels/lossy';
import { linkFrame } from '../../src/methods/lossy/levels.js';
import { allocatePlane, gridOf } from '../../src/runtime/grid.js';

export const LEVELS = 2 ** 22;

/** A plane of noise, and links with a few holes cut. */
export function frameOf(engine, width, height, random) {
  const grid = gridOf(width, height);
  const count = height * grid.stride;
  const [plane, links, kinds] = [allocatePlane(engine, grid), linkFrame(engine, grid), allocatePlane(engine, grid, 1)];
  for (let y = 0; y < height; y++) {
    const [row, holes] = [
      engine.view(Int32Array, plane + 4 * y * grid.stride, width),
      engine.view(Uint8Array, kinds + y * grid.stride, width),
    ];
    for (let x = 0; x < width; x++) [row[x], holes[x]] = [random() * LEVELS, random() < 0.02];
  }
  engine.load(levels).cutHoles(links, kinds, plane, height, grid.stride);
  return { engine, grid, count, plane, links };
}
