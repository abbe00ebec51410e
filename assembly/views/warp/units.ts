// The nearness that samples stand for: a disparity or 1/z, whichever the caller works in.

import { getF64, Pointer } from '../../runtime/mem';

/** Five f64s that say how to read a map. The nearness is `gain * sample + offset`, or else `gain / sample`. */
export type Unit = Pointer;
export const TYPE: i32 = 0;
export const HOLE_VALUE: i32 = 1;
export const GAIN: i32 = 2;
export const OFFSET: i32 = 3;
export const RECIPROCAL: i32 = 4;

/** @inline */
export function isMeasured(unit: Unit, sample: f64): bool {
  return sample - sample === 0 && sample !== getF64(unit, HOLE_VALUE);
}

/** @inline */
export function nearnessOf(unit: Unit, sample: f64): f64 {
  if (getF64(unit, RECIPROCAL) !== 0) return getF64(unit, GAIN) / sample;
  return getF64(unit, GAIN) * sample + getF64(unit, OFFSET);
}

/** @inline */
export function sampleOf(unit: Unit, nearness: f64): f64 {
  if (getF64(unit, RECIPROCAL) !== 0) return getF64(unit, GAIN) / nearness;
  return (nearness - getF64(unit, OFFSET)) / getF64(unit, GAIN);
}
