// A floor is a lowest tier with cells of 4 or 8 pixels a side, for streams that need no finer details. Most nodes of a
// pyramid lie below that, so it saves most of the work.

import { pollDeadline } from '../../runtime/deadline';
import { round } from '../../runtime/math';
import { getI32, setI32 } from '../../runtime/mem';
import { sumBoard } from './board';
import { Patch, PatchField, paintCell, paintPlane } from './paint';
import { middleOf, toValue } from './records';
import {
  AREA,
  CELL,
  field,
  firstChildCell,
  flagsOf,
  HEIGHT,
  LOWER_BOARD,
  MEANS,
  NODE,
  PATCH,
  PIECES,
  RECORD_BYTES,
  Record,
  recordAt,
  recordOf,
  recordsEnd,
  SCALE,
  SLOPES_X,
  SLOPES_Y,
  STRIDE,
  Tier,
  UPPER_BOARD,
  VALUES,
  WIDTH,
} from './tier';

/** Gives each record of a floor the mean of its pixels. */
export function averageBoards(tier: Tier, pixels: Tier): void {
  const stride = getI32(pixels, STRIDE);
  for (let record = recordAt(tier, 0), end = recordsEnd(tier); record < end; record += RECORD_BYTES) {
    const plane = getI32(pixels, MEANS) + 4 * firstChildCell(tier, pixels, getI32(record, CELL));
    const sum =
      sumBoard(plane, stride, getI32(record, UPPER_BOARD)) +
      sumBoard(plane + 16 * stride, stride, getI32(record, LOWER_BOARD));
    setI32(getI32(tier, MEANS), getI32(record, NODE), round(f64(sum) / f64(getI32(record, AREA))));
  }
}

/** A plain cell becomes the quadratic that agrees with `expandCells`, and bends as its neighbours do. @inline */
function shapePlain(patch: Patch, tier: Tier, cell: i32): void {
  const row = getI32(tier, STRIDE);
  const values = getI32(tier, VALUES) + 4 * cell;
  const slopesX = getI32(tier, SLOPES_X) + 4 * cell;
  const slopesY = getI32(tier, SLOPES_Y) + 4 * cell;
  const level = getI32(values, 0);
  const turn = getI32(slopesX, row) - getI32(slopesX, -row) + getI32(slopesY, 1) - getI32(slopesY, -1);
  setI32(patch, PatchField.level, level);
  setI32(patch, PatchField.slopeX, (22 * getI32(slopesX, 0) - 3 * (getI32(slopesX, -1) + getI32(slopesX, 1))) >> 4);
  setI32(patch, PatchField.slopeY, (22 * getI32(slopesY, 0) - 3 * (getI32(slopesY, -row) + getI32(slopesY, row))) >> 4);
  setI32(patch, PatchField.bendX, getI32(values, -1) + getI32(values, 1) - 2 * level);
  setI32(patch, PatchField.bendY, getI32(values, -row) + getI32(values, row) - 2 * level);
  setI32(patch, PatchField.twist, turn >> 6);
}

/** A record becomes a plane. @inline */
function shapeRecord(patch: Patch, tier: Tier, record: Record): void {
  setI32(patch, PatchField.level, toValue(middleOf(tier, record)));
  setI32(patch, PatchField.slopeX, field(tier, SLOPES_X, getI32(record, NODE)));
  setI32(patch, PatchField.slopeY, field(tier, SLOPES_Y, getI32(record, NODE)));
}

/** @inline */
function paintRow(tier: Tier, pixels: Tier, y: i32, scale: i32): void {
  const patch = tier + 4 * PATCH;
  const stride = getI32(pixels, STRIDE);
  const first = y * getI32(tier, STRIDE);
  let plane = getI32(pixels, VALUES) + ((4 * y * stride) << scale);
  for (let cell = first, end = first + getI32(tier, WIDTH); cell < end; cell++, plane += 4 << scale) {
    if (flagsOf(tier, cell) === 0) {
      shapePlain(patch, tier, cell);
      paintCell(plane, stride, scale, patch);
      continue;
    }
    // The first piece fills the whole cell, which is quicker, and the others cover their own pixels.
    const head = recordOf(tier, cell);
    for (let record = head; record < head + getI32(head, PIECES) * RECORD_BYTES; record += RECORD_BYTES) {
      shapeRecord(patch, tier, record);
      const isWhole = record === head && (y + 1) << scale <= getI32(pixels, HEIGHT);
      paintPlane(plane, stride, scale, patch, isWhole ? 0 : record + 4 * UPPER_BOARD);
    }
  }
}

/** Makes the pixels from a floor that has its slopes. It leaves arbitrary levels in the holes and the padding. */
export function paintFloor(tier: Tier, pixels: Tier): void {
  for (let y = 0; y < getI32(tier, HEIGHT); y++) {
    pollDeadline(getI32(pixels, STRIDE));
    // Each scale gets code of its own, with its loops unrolled.
    if (getI32(tier, SCALE) === 3) paintRow(tier, pixels, y, 3);
    else paintRow(tier, pixels, y, 2);
  }
}
