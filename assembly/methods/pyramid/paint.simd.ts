// Four rows at a time. A cell of 4×4 pixels has only the early half of each row, and only the upper four rows.

import { Plane } from '../../runtime/grid';
import { getI32, Pointer } from '../../runtime/mem';
import { Patch, PatchField } from './paint';

export { Patch, PatchField };

/** Those of the first four pixels along a side, or of the last four. @inline */
function placesOf(scale: i32, isLate: bool): v128 {
  return scale === 2 ? i32x4(-3, -1, 1, 3) : isLate ? i32x4(1, 3, 5, 7) : i32x4(-7, -5, -3, -1);
}

/** @inline */
function squaresOf(scale: i32, isLate: bool): v128 {
  return scale === 2 ? i32x4(1, -1, -1, 1) : isLate ? i32x4(-5, -3, 1, 7) : i32x4(7, 1, -3, -5);
}

/** @inline */
function splatOf(patch: Patch, name: i32): v128 {
  return v128.load32_splat(patch + 4 * name);
}

/** @inline */
function rampOf(slope: v128, scale: i32, isLate: bool): v128 {
  return i32x4.shr_s(i32x4.mul(slope, placesOf(scale, isLate)), scale + 1);
}

/** @inline */
function profileOf(slope: v128, bend: v128, scale: i32, isLate: bool): v128 {
  return i32x4.add(rampOf(slope, scale, isLate), i32x4.shr_s(i32x4.mul(bend, squaresOf(scale, isLate)), 2 * scale + 1));
}

/** A square of 4×4 pixels. `top` is its first row, less `rows`, which has a lane for each row. @inline */
function storeSquare(at: Pointer, rowBytes: i32, top: v128, rise: v128, rows: v128): void {
  const second = i32x4.add(top, rise);
  const third = i32x4.add(second, rise);
  v128.store(at, i32x4.add(top, i32x4.shuffle(rows, rows, 0, 0, 0, 0)));
  v128.store(at + rowBytes, i32x4.add(second, i32x4.shuffle(rows, rows, 1, 1, 1, 1)));
  v128.store(at + 2 * rowBytes, i32x4.add(third, i32x4.shuffle(rows, rows, 2, 2, 2, 2)));
  v128.store(at + 3 * rowBytes, i32x4.add(i32x4.add(third, rise), i32x4.shuffle(rows, rows, 3, 3, 3, 3)));
}

/** @inline */
function paintColumns(at: Pointer, rowBytes: i32, scale: i32, patch: Patch, isLate: bool): void {
  const level = splatOf(patch, PatchField.level);
  const slopeY = splatOf(patch, PatchField.slopeY);
  const bendY = splatOf(patch, PatchField.bendY);
  const across = profileOf(splatOf(patch, PatchField.slopeX), splatOf(patch, PatchField.bendX), scale, isLate);
  const turn = i32x4.shr_s(i32x4.mul(splatOf(patch, PatchField.twist), placesOf(scale, isLate)), 2 * scale - 2);
  const below = i32x4.add(i32x4.add(level, across), turn);
  const rise = i32x4.add(turn, turn);
  storeSquare(at, rowBytes, i32x4.sub(below, i32x4.shl(turn, scale)), rise, profileOf(slopeY, bendY, scale, false));
  if (scale === 3) storeSquare(at + 4 * rowBytes, rowBytes, below, rise, profileOf(slopeY, bendY, scale, true));
}

/** @inline */
export function paintCell(plane: Plane, stride: i32, scale: i32, patch: Patch): void {
  paintColumns(plane, 4 * stride, scale, patch, false);
  if (scale === 3) paintColumns(plane + 16, 4 * stride, scale, patch, true);
}

/** Stores the lanes whose bit is set in `row`. @inline */
function storeSome(to: Pointer, levels: v128, row: v128, bits: v128): void {
  v128.store(to, v128.bitselect(levels, v128.load(to), i32x4.eq(v128.and(row, bits), bits)));
}

/** @inline */
export function paintPlane(plane: Plane, stride: i32, scale: i32, patch: Patch, boards: Pointer): void {
  const level = splatOf(patch, PatchField.level);
  const early = i32x4.add(level, rampOf(splatOf(patch, PatchField.slopeX), scale, false));
  const late = i32x4.add(level, rampOf(splatOf(patch, PatchField.slopeX), scale, true));
  const slopeY = getI32(patch, PatchField.slopeY);
  for (
    let y = 0, at = plane, rise = slopeY * (1 - (1 << scale));
    y < 1 << scale;
    y++, at += 4 * stride, rise += 2 * slopeY
  ) {
    const down = i32x4.splat(rise >> (scale + 1));
    if (boards === 0) {
      v128.store(at, i32x4.add(early, down));
      if (scale === 3) v128.store(at, i32x4.add(late, down), 16);
    } else if (load<i32>(boards + (y & 4)) !== 0) {
      // A board without pixels may lie beyond the plane's margin.
      const row = v128.load8_splat(boards + y);
      storeSome(at, i32x4.add(early, down), row, i32x4(1, 2, 4, 8));
      if (scale === 3) storeSome(at + 16, i32x4.add(late, down), row, i32x4(16, 32, 64, 128));
    }
  }
}
