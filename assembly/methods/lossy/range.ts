// How a frame's samples map to levels.

import { getF64, Pointer } from '../../runtime/mem';

/** Three f64: the least and the greatest measurement, and the levels for each unit of a sample. */
export type Range = Pointer;

/** @inline */
export function leastOf(range: Range): f64 {
  return getF64(range, 0);
}

/** @inline */
export function greatestOf(range: Range): f64 {
  return getF64(range, 1);
}

/** @inline */
export function scaleOf(range: Range): f64 {
  return getF64(range, 2);
}

/** For integers, whose scale is a power of two from 2 up. @inline */
export function shiftOf(range: Range): i32 {
  return ctz(i32(scaleOf(range)));
}
