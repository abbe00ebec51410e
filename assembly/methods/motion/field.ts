// The motion field: a record for each cell of 16×16 pixels. Blocks are squares of 1, 2, 4 or 8 cells a side.

import { Grid, gridHeight, gridStride, gridWidth, MAX_LEVEL, Plane } from '../../runtime/grid';
import { clamp, clampF64 } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { OFFSET_UNIT, PROBES } from './format';

export const CELL_SHIFT: i32 = 4;
export const CELL: i32 = 1 << CELL_SHIFT;

/** Where a part lies in the reference (10 bits each for x and y), and its change in depth (12 bits), all signed. */
export type Motion = i32;

/** @inline */
export function motionOf(x: i32, y: i32, offset: i32): Motion {
  return (x & 1023) | ((y & 1023) << 10) | (offset << 20);
}

/** @inline */
export function motionX(motion: Motion): i32 {
  return (motion << 22) >> 22;
}

/** @inline */
export function motionY(motion: Motion): i32 {
  return (motion << 12) >> 22;
}

/** @inline */
export function motionOffset(motion: Motion): i32 {
  return motion >> 20;
}

/** A record's fields. The front part is the one that hides the other; a whole block has the same motion in both. */
export type Cell = Pointer;
export const MODE: i32 = 0;
export const RANK: i32 = 1;
/** Each motion is followed by its part's mean depth, in the reference. */
export const FRONT: i32 = 2;
export const BACK: i32 = 4;
export const CELL_BYTES: i32 = 24;

/** Modes. A split block's front lies above or below the level that divides it. */
export const FRESH: i32 = 0;
export const WHOLE: i32 = 1;
export const FRONT_ABOVE: i32 = 2;
export const FRONT_BELOW: i32 = 3;

// The frame that the library is working on.
export let width: i32 = 0;
export let height: i32 = 0;
export let stride: i32 = 0;
export let columns: i32 = 0;
export let rows: i32 = 0;
/** The quantiser step, in levels. */
export let step: f64 = 0;
/** The frame before, with its holes filled. */
export let reference: Plane = 0;
export let field: Pointer = 0;
export let lastField: Pointer = 0;

export function openFrame(grid: Grid, frameStep: f64, referencePlane: Plane, cells: Pointer, lastCells: Pointer): void {
  width = gridWidth(grid);
  height = gridHeight(grid);
  stride = gridStride(grid);
  columns = (width + CELL - 1) >> CELL_SHIFT;
  rows = (height + CELL - 1) >> CELL_SHIFT;
  step = frameStep;
  reference = referencePlane;
  field = cells;
  lastField = lastCells;
}

/** A multiple of the step as a whole number of levels, within ±MAX_LEVEL. */
export function levelsOf(steps: f64): i32 {
  return i32(clampF64(steps * step, f64(-MAX_LEVEL), f64(MAX_LEVEL)));
}

export function offsetLevels(motion: Motion): i32 {
  return levelsOf(f64(motionOffset(motion)) * OFFSET_UNIT);
}

/** @inline */
export function cellAt(cells: Pointer, column: i32, row: i32): Cell {
  return cells + (row * columns + column) * CELL_BYTES;
}

/** Beyond its border, a plane repeats its outermost pixels. @inline */
export function levelAt(plane: Plane, x: i32, y: i32): i32 {
  return getI32(plane, clamp(y, 0, height - 1) * stride + clamp(x, 0, width - 1));
}

/** What `measureBlock` found: the mean, and the means of the levels that are above it and that are not. */
export let meanDepth: i32 = 0;
export let highDepth: i32 = 0;
export let lowDepth: i32 = 0;

/** Of the probes that are above `least`: their sum, and in `probeCount` their number. */
let probeCount: i32 = 0;
function sumProbes(plane: Plane, left: i32, top: i32, rank: i32, least: i32): i32 {
  const gap = i32(CELL / PROBES) << rank;
  let sum = 0;
  let count = 0;
  for (let y = gap >> 1; y < PROBES * gap; y += gap) {
    for (let x = gap >> 1; x < PROBES * gap; x += gap) {
      const level = levelAt(plane, left + x, top + y);
      sum += level & ((least - level) >> 31);
      count += i32(level > least);
    }
  }
  probeCount = count;
  return sum;
}

export function measureBlock(plane: Plane, column: i32, row: i32, rank: i32, motion: Motion): void {
  const left = (column << CELL_SHIFT) + motionX(motion);
  const top = (row << CELL_SHIFT) + motionY(motion);
  const sum = sumProbes(plane, left, top, rank, -1);
  meanDepth = sum >> 6;
  const high = sumProbes(plane, left, top, rank, meanDepth);
  highDepth = probeCount > 0 ? i32(high / probeCount) : meanDepth;
  lowDepth = i32((sum - high) / (PROBES * PROBES - probeCount));
}

/** The depth of a part of the block that was measured last. */
export function partDepth(mode: i32, part: i32): i32 {
  if (mode < FRONT_ABOVE) return meanDepth;
  return (mode === FRONT_ABOVE) === (part === FRONT) ? highDepth : lowDepth;
}

/** Fills in the records of a block's cells. */
export function setBlock(column: i32, row: i32, rank: i32, mode: i32, front: Motion, back: Motion): void {
  measureBlock(reference, column, row, rank, front);
  for (let y = row; y < min(row + (1 << rank), rows); y++) {
    for (let x = column; x < min(column + (1 << rank), columns); x++) {
      const cell = cellAt(field, x, y);
      setI32(cell, MODE, mode);
      setI32(cell, RANK, rank);
      setI32(cell, FRONT, front);
      setI32(cell, FRONT + 1, partDepth(mode, FRONT));
      setI32(cell, BACK, back);
      setI32(cell, BACK + 1, partDepth(mode, BACK));
    }
  }
}
