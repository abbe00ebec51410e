// Moves the reference along the motion field. Vectors are whole pixels, so no level is ever a mix of two surfaces.

import { pollDeadline } from '../../runtime/deadline';
import { Direction, Plane, stepX, stepY } from '../../runtime/grid';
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
  levelsOf,
  MODE,
  motionX,
  motionY,
  offsetLevels,
  reference,
  rows,
  stride,
  WHOLE,
  width,
} from './field';
import { BLEND_LIMIT } from './format';
import { UNKNOWN } from './refit';
import { blendSpan, fillSpan, moveRows, SplitField, splitSpan } from './spans';

// The working memory: a Split, a cell's levels, and a window for each part.
const LEVELS = 16;
const WINDOW_SIDE = CELL + 2;
const WINDOWS = LEVELS + 4 * CELL * CELL;
const WINDOW_BYTES = 4 * WINDOW_SIDE * WINDOW_SIDE;
export const MOVING_BYTES: i32 = WINDOWS + 2 * WINDOW_BYTES;

/** The bytes from row to row of the last window. */
let pitch: i32 = 0;

/** The address of a cell's first pixel in the reference, with `reach` more around the cell. At the border, they are copied to `spare`. */
function windowAt(left: i32, top: i32, reach: i32, spare: Pointer): Plane {
  if (min(left, top) >= reach && max(left - width, top - height) <= -CELL - reach) {
    pitch = 4 * stride;
    return reference + 4 * (top * stride + left);
  }
  pitch = 4 * WINDOW_SIDE;
  const corner = spare + pitch + 4;
  for (let y = -reach; y < CELL + reach; y++) {
    const row = reference + 4 * clamp(top + y, 0, height - 1) * stride;
    for (let x = -reach; x < CELL + reach; x++)
      setI32(corner + y * pitch, x, getI32(row, clamp(left + x, 0, width - 1)));
  }
  return corner;
}

/**
 * Writes what a cell's motions predict from (left, top) on, in rows that are `gap` bytes apart. The front moves with its
 * outline. The back fills the rest, unless the front hid that place in the reference.
 */
function predictCell(output: Plane, gap: i32, cell: Cell, left: i32, top: i32, scratch: Pointer): void {
  const mode = getI32(cell, MODE);
  const front = getI32(cell, FRONT);
  const back = getI32(cell, BACK);
  const count = min(CELL, height - top);
  const divide = (getI32(cell, FRONT + 1) + getI32(cell, BACK + 1)) >> 1;
  if (mode === FRESH) {
    for (let y = 0; y < count; y++) fillSpan(output + y * gap, divide, CELL);
    return;
  }
  const offset = offsetLevels(front);
  const fronts = windowAt(left + motionX(front), top + motionY(front), i32(mode !== WHOLE), scratch + WINDOWS);
  const frontPitch = pitch;
  if (mode === WHOLE) {
    moveRows(output, gap, fronts, frontPitch, count, offset);
    return;
  }
  const backs = windowAt(left + motionX(back), top + motionY(back), 0, scratch + WINDOWS + WINDOW_BYTES);
  setI32(scratch, SplitField.divide, divide);
  setI32(scratch, SplitField.flip, mode === FRONT_ABOVE ? 0 : -1);
  setI32(scratch, SplitField.frontOffset, offset);
  setI32(scratch, SplitField.backOffset, offsetLevels(back));
  for (let y = 0; y < count; y++)
    splitSpan(output + y * gap, fronts + y * frontPitch, backs + y * pitch, CELL, frontPitch >> 2, scratch);
}

/**
 * Leans a cell towards what its neighbour's motion would predict, by half at their border and not at all at its far
 * side, so that a surface has no seam there. Larger differences are contours, and fade out of the blend.
 */
function blendCell(levels: Plane, column: i32, row: i32, side: Direction, scratch: Pointer): void {
  const dx = stepX(side);
  const dy = stepY(side);
  if (column + dx < 0 || column + dx >= columns || row + dy < 0 || row + dy >= rows) return;
  const cell = cellAt(field, column, row);
  const other = cellAt(field, column + dx, row + dy);
  if (getI32(other, FRONT) === getI32(cell, FRONT) && getI32(other, BACK) === getI32(cell, BACK)) return;
  if (getI32(other, MODE) === FRESH) return;
  predictCell(scratch + LEVELS, 4 * CELL, other, column << CELL_SHIFT, row << CELL_SHIFT, scratch);
  const limit = levelsOf(BLEND_LIMIT);
  // In 1/64, the weight goes from 1 at the far side to 31 beside the neighbour.
  let weight = dx + dy > 0 ? 1 : 2 * CELL - 1;
  for (let y = 0; y < min(CELL, height - (row << CELL_SHIFT)); y++, weight += 2 * dy)
    blendSpan(levels + 4 * y * stride, scratch + LEVELS + 4 * CELL * y, CELL, limit, weight, 2 * dx);
}

/**
 * Writes the moved plane, whole cells wide. The pixels of fresh blocks are marked UNKNOWN in `marks`, a plane of zero
 * bytes. `scratch` has MOVING_BYTES.
 */
export function compensate(plane: Plane, marks: Pointer, scratch: Pointer): void {
  for (let row = 0, top = 0; row < rows; row++, top += CELL) {
    for (let column = 0, left = 0; column < columns; column++, left += CELL) {
      pollDeadline(CELL * CELL);
      const cell = cellAt(field, column, row);
      const levels = plane + 4 * (top * stride + left);
      predictCell(levels, 4 * stride, cell, left, top, scratch);
      if (getI32(cell, MODE) !== FRESH) {
        for (let side = 0; side < 4; side++) blendCell(levels, column, row, side, scratch);
        continue;
      }
      for (let y = top; y < min(top + CELL, height); y++)
        fillBytes(marks + y * stride + left, UNKNOWN, min(CELL, width - left));
    }
  }
}
