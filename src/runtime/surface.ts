import type { Pointer } from './engine.js';
import type { Surface } from './frame.js';

/** The surface in the layout of assembly/runtime/surface.ts. */
export const putSurface = ({ engine, grid, links }: Surface): Pointer =>
  engine.put(Int32Array.of(grid.width, grid.height, grid.stride, links));
