// Samples as the exact methods hold them: 16-bit integers, to which bytes are widened, or floats.

import { getF32, getF64, getI32, getU16, Pointer, setF32, setF64, setI32, setU16 } from '../../runtime/mem';

/** The bytes of one sample or rank: 2, 4 or 8. */
export type Size = i32;

/** @inline */
export function valueAt(samples: Pointer, size: Size, index: i32): f64 {
  if (size === 2) return f64(getU16(samples, index));
  return size === 4 ? f64(getF32(samples, index)) : getF64(samples, index);
}

/** The value is not NaN, and is in the type's range. @inline */
export function setValue(samples: Pointer, size: Size, index: i32, value: f64): void {
  if (size === 2) setU16(samples, index, i32(value));
  else if (size === 4) setF32(samples, index, f32(value));
  else setF64(samples, index, value);
}

/** Integers round down. @inline */
export function roundToType(value: f64, size: Size): f64 {
  return size === 2 ? floor(value) : size === 4 ? f64(f32(value)) : value;
}

/** @inline */
export function isFiniteValue(value: f64): bool {
  return value - value === 0;
}

/** A sample's bits, or the upper half of a double's. Floats move as bits, since engines may change a NaN. @inline */
export function highWord(samples: Pointer, size: Size, index: i32): i32 {
  return size === 2 ? getU16(samples, index) : getI32(samples, size === 4 ? index : 2 * index + 1);
}

/** The lower half of a double's bits, and 0 for the other types. @inline */
export function lowWord(samples: Pointer, size: Size, index: i32): i32 {
  return size === 8 ? getI32(samples, 2 * index) : 0;
}

/** @inline */
export function setWords(samples: Pointer, size: Size, index: i32, high: i32, low: i32): void {
  if (size === 2) setU16(samples, index, high);
  else setI32(samples, size === 4 ? index : 2 * index + 1, high);
  if (size === 8) setI32(samples, 2 * index, low);
}
