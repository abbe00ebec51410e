// Samples of any of the four types, packed row after row with no padding.

import { getF32, getF64, getU8, getU16, Pointer, setF32, setF64, setU8, setU16 } from './mem';

export type Samples = Pointer;
export type SampleType = i32;
export const U8: SampleType = 0;
export const U16: SampleType = 1;
export const F32: SampleType = 2;

/** @inline */
export function getSample(samples: Samples, type: SampleType, index: i32): f64 {
  if (type === U8) return f64(getU8(samples, index));
  if (type === U16) return f64(getU16(samples, index));
  return type === F32 ? f64(getF32(samples, index)) : getF64(samples, index);
}

/** For an integer type, `value` is whole and in range. @inline */
export function setSample(samples: Samples, type: SampleType, index: i32, value: f64): void {
  if (type === U8) setU8(samples, index, i32(value));
  else if (type === U16) setU16(samples, index, i32(value));
  else if (type === F32) setF32(samples, index, f32(value));
  else setF64(samples, index, value);
}
