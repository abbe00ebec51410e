// Moves the reference along the motion field. Vectors are whole pixels, so no level is ever a mix of two surfaces.

import { Direction, MAX_LEVEL, Plane, stepX, stepY } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { fillBytes, getI32, Pointer, setI32 } from '../../runtime/mem';
import {
  BACK,
  CELL,
  CELL_SHIFT,
  Cell,
  cellAt,
  columns,
  FRESH,
  FRONT,
  FRONT_ABOVE,
  field,
  height,
  levelAt,
  levelsOf,
  MODE,
  Motion,
  motionX,
  motionY,
  offsetLevels,
  reference,
  rows,
  stride,
  WHOLE,
  width,
} from './field';
import { UNKNOWN } from './refit';
import { blendSpan, moveSpan } from './spans';

/** Predictions that differ by this many steps are two surfaces, and are not blended. */
const BLEND_LIMIT: f64 = 0.5;

// The cell whose motion `predict` follows.
let mode: i32 = 0;
let front: Motion = 0;
let back: Motion = 0;
let frontOffset: i32 = 0;
let backOffset: i32 = 0;
let divide: i32 = 0;

function follow(cell: Cell): void {
  mode = getI32(cell, MODE);
  front = getI32(cell, FRONT);
  back = getI32(cell, BACK);
  frontOffset = offsetLevels(front);
  backOffset = offsetLevels(back);
  divide = (getI32(cell, FRONT + 1) + getI32(cell, BACK + 1)) >> 1;
}

/** @inline */
function withOffset(level: i32, offset: i32): i32 {
  return clamp(level + offset, 0, MAX_LEVEL);
}

/** 1 if a pixel of the reference is on the front's side of the dividing level. */
function isFront(x: i32, y: i32): i32 {
  return i32(levelAt(reference, x, y) > divide) ^ i32(mode !== FRONT_ABOVE);
}

/** The front moves with its outline. The back fills the rest, unless the front hid that place in the reference. */
function predictSplit(x: i32, y: i32): i32 {
  const frontX = x + motionX(front);
  const frontY = y + motionY(front);
  const own = levelAt(reference, frontX, frontY);
  if (isFront(frontX, frontY) !== 0) {
    // A front pixel that is isolated joins the part around it.
    const beside = isFront(frontX - 1, frontY) | isFront(frontX + 1, frontY);
    if ((beside | isFront(frontX, frontY - 1) | isFront(frontX, frontY + 1)) !== 0) return withOffset(own, frontOffset);
  }
  const backX = x + motionX(back);
  const backY = y + motionY(back);
  return withOffset(isFront(backX, backY) !== 0 ? own : levelAt(reference, backX, backY), backOffset);
}

/** @inline */
function predict(x: i32, y: i32): i32 {
  if (mode !== WHOLE) return predictSplit(x, y);
  return withOffset(levelAt(reference, x + motionX(front), y + motionY(front)), frontOffset);
}

/** Predicts `count` pixels from (left, y) on. */
function predictSpan(output: Plane, left: i32, y: i32, count: i32): void {
  const from = left + motionX(front);
  if (mode === WHOLE && from >= 0 && from + count <= width) {
    moveSpan(output, reference + 4 * (clamp(y + motionY(front), 0, height - 1) * stride + from), count, frontOffset);
  } else {
    for (let i = 0; i < count; i++) setI32(output, i, mode === FRESH ? divide : predict(left + i, y));
  }
}

function moveCell(plane: Plane, marks: Pointer, column: i32, row: i32): void {
  follow(cellAt(field, column, row));
  const left = column << CELL_SHIFT;
  const count = min(CELL, width - left);
  for (let y = row << CELL_SHIFT; y < min((row + 1) << CELL_SHIFT, height); y++) {
    predictSpan(plane + 4 * (y * stride + left), left, y, count);
    if (mode === FRESH) fillBytes(marks + y * stride + left, UNKNOWN, count);
  }
}

/**
 * Leans a cell towards what its neighbour's motion would predict, by half at their border and not at all at its far
 * side, so that a surface has no seam there. Larger differences are contours, and fade out of the blend.
 */
function blendCell(plane: Plane, span: Plane, column: i32, row: i32, side: Direction): void {
  const dx = stepX(side);
  const dy = stepY(side);
  if (column + dx < 0 || column + dx >= columns || row + dy < 0 || row + dy >= rows) return;
  const cell = cellAt(field, column, row);
  follow(cellAt(field, column + dx, row + dy));
  if (mode === FRESH || getI32(cell, MODE) === FRESH) return;
  if (front === getI32(cell, FRONT) && back === getI32(cell, BACK)) return;
  const limit = levelsOf(BLEND_LIMIT);
  const left = column << CELL_SHIFT;
  const count = min(CELL, width - left);
  // In 1/64, the weight goes from 1 at the far side to 31 beside the neighbour.
  let weight = dx + dy > 0 ? 1 : 2 * CELL - 1;
  for (let y = row << CELL_SHIFT; y < min((row + 1) << CELL_SHIFT, height); y++, weight += 2 * dy) {
    predictSpan(span, left, y, count);
    blendSpan(plane + 4 * (y * stride + left), span, count, limit, weight, 2 * dx);
  }
}

/** Writes the moved plane. The pixels of fresh blocks are marked UNKNOWN in `marks`, a plane of zero bytes. `span` has room for a cell's row. */
export function compensate(plane: Plane, marks: Pointer, span: Plane): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      moveCell(plane, marks, column, row);
      for (let side = 0; side < 4; side++) blendCell(plane, span, column, row, side);
    }
  }
}
