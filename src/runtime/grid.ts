// Planes in the layout of assembly/runtime/grid.ts.

import { GridField } from '../../assembly/runtime/grid.js';
import type { Engine, Pointer } from './engine.js';
import { putRecord } from './record.js';

export interface Grid {
  width: number;
  height: number;
  stride: number;
}

/** Rows above and below a plane that kernels may touch. */
export const MARGIN_ROWS = 3;

export const gridOf = (width: number, height: number): Grid => ({ width, height, stride: (width + 16) & ~15 });

/** The grid as kernels take it. */
export const putGrid = (engine: Engine, grid: Grid): Pointer => putRecord(engine, GridField, grid);

/** Elements in a plane, margins included. */
export const planeLength = ({ height, stride }: Grid): number => (height + 2 * MARGIN_ROWS) * stride;

/** A plane of leftovers. The result points at pixel (0, 0). */
export function reservePlane(engine: Engine, grid: Grid, elementBytes = 4): Pointer {
  return engine.reserve(planeLength(grid) * elementBytes) + MARGIN_ROWS * grid.stride * elementBytes;
}

export function clearMargins(engine: Engine, grid: Grid, plane: Pointer): void {
  const margin = 4 * MARGIN_ROWS * grid.stride;
  planeBytes(engine, grid, plane).fill(0, 0, margin).fill(0, -margin);
}

/** A plane for a kernel that writes every row: only its margins are zeroed. */
export function reserveOutputPlane(engine: Engine, grid: Grid): Pointer {
  const plane = reservePlane(engine, grid);
  clearMargins(engine, grid, plane);
  return plane;
}

/** A plane of zeros. */
export function allocatePlane(engine: Engine, grid: Grid, elementBytes = 4): Pointer {
  return engine.allocate(planeLength(grid) * elementBytes) + MARGIN_ROWS * grid.stride * elementBytes;
}

/** A window on a plane and its margins, valid until the next allocation. */
export function planeBytes(engine: Engine, grid: Grid, plane: Pointer, elementBytes = 4): Uint8Array {
  return engine.view(Uint8Array, plane - MARGIN_ROWS * grid.stride * elementBytes, planeLength(grid) * elementBytes);
}

/** The inverse of `planeBytes(...).slice()`. */
export function putPlane(engine: Engine, grid: Grid, bytes: Uint8Array, elementBytes = 4): Pointer {
  return engine.put(bytes) + MARGIN_ROWS * grid.stride * elementBytes;
}

export function copyPlane(engine: Engine, grid: Grid, plane: Pointer, elementBytes = 4): Pointer {
  const copy = reservePlane(engine, grid, elementBytes);
  planeBytes(engine, grid, copy, elementBytes).set(planeBytes(engine, grid, plane, elementBytes));
  return copy;
}
