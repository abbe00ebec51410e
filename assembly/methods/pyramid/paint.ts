// Paints the pixels of one cell of a floor.

import { Plane } from '../../runtime/grid';
import { getI32, Pointer, setI32 } from '../../runtime/mem';

/** A quadratic surface over a cell: a record of the fields below. Slopes are within 2^26 and bends within 2^27. */
export type Patch = Pointer;
export enum PatchField {
  /** Its mean. */
  level,
  slopeX,
  slopeY,
  bendX,
  bendY,
  twist,
}

/** Where pixel `index` of a row or a column lies, in half pixels from the middle of its cell. @inline */
export function placeOf(index: i32, scale: i32): i32 {
  return 2 * index + 1 - (1 << scale);
}

/** The mean square of those places. @inline */
export function meanSquare(scale: i32): i32 {
  return scale === 3 ? 21 : 5;
}

/** A parabola across a cell with a mean of 0. @inline */
function profileAt(place: i32, slope: i32, bend: i32, scale: i32): i32 {
  const square = (place * place - meanSquare(scale)) >> 2;
  return ((slope * place) >> (scale + 1)) + ((bend * square) >> (2 * scale + 1));
}

export function paintCell(plane: Plane, stride: i32, scale: i32, patch: Patch): void {
  const side = 1 << scale;
  for (let y = 0; y < side; y++) {
    const down = profileAt(placeOf(y, scale), getI32(patch, PatchField.slopeY), getI32(patch, PatchField.bendY), scale);
    setI32(plane, y * stride, getI32(patch, PatchField.level) + down);
  }
  // The first column holds each row's own part until it is painted, last.
  for (let x = side - 1; x >= 0; x--) {
    const place = placeOf(x, scale);
    const across = profileAt(place, getI32(patch, PatchField.slopeX), getI32(patch, PatchField.bendX), scale);
    const turn = (getI32(patch, PatchField.twist) * place) >> (2 * scale - 2);
    for (let y = 0; y < side; y++)
      setI32(plane, y * stride + x, getI32(plane, y * stride) + across + turn * placeOf(y, scale));
  }
}

/** The same without bends or twist. `boards` points at the upper and the lower Board to paint, or is 0 for all. */
export function paintPlane(plane: Plane, stride: i32, scale: i32, patch: Patch, boards: Pointer): void {
  const slopeX = getI32(patch, PatchField.slopeX);
  for (let y = 0; y < 1 << scale; y++) {
    const row = boards !== 0 ? getI32(boards, y >> 2) >> (8 * (y & 3)) : -1;
    const middle =
      getI32(patch, PatchField.level) + ((getI32(patch, PatchField.slopeY) * placeOf(y, scale)) >> (scale + 1));
    for (let x = 0; x < 1 << scale; x++)
      if (((row >> x) & 1) !== 0) setI32(plane, y * stride + x, middle + ((slopeX * placeOf(x, scale)) >> (scale + 1)));
  }
}
