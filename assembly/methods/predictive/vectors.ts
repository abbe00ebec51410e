// Arithmetic on vectors of f32, whose lengths are multiples of 4. The order of operations is part of the format.

import { getF32, getI32, Pointer, setF32 } from '../../runtime/mem';

/** A list of (address of a row of weights, f32 factor), 8 bytes each. */
export type Terms = Pointer;
/** The elements of a row that `sumRows` and `descendRows` handle. */
export const ROW_PART: i32 = 32;

/** @inline */
function laneSum(a: Pointer, b: Pointer, length: i32, lane: i32): f32 {
  let sum = f32(0);
  for (let i = lane; i < length; i += 4) sum = f32(sum + f32(getF32(a, i) * getF32(b, i)));
  return sum;
}

/** Four interleaved sums, joined as (0 + 2) + (1 + 3). */
export function dot(a: Pointer, b: Pointer, length: i32): f32 {
  const even = f32(laneSum(a, b, length, 0) + laneSum(a, b, length, 2));
  return f32(even + f32(laneSum(a, b, length, 1) + laneSum(a, b, length, 3)));
}

export function addScaled(target: Pointer, source: Pointer, length: i32, factor: f32): void {
  for (let i = 0; i < length; i++) setF32(target, i, f32(getF32(target, i) + f32(getF32(source, i) * factor)));
}

/** Sets `sums` to the sum of the terms' rows, each times its factor. `offset` is in bytes, into the rows and `sums`. */
export function sumRows(terms: Terms, count: i32, offset: i32, sums: Pointer): void {
  for (let i = 0; i < ROW_PART; i++) setF32(sums + offset, i, f32(0));
  for (let term = 0; term < count; term++) {
    addScaled(sums + offset, getI32(terms, 2 * term) + offset, ROW_PART, getF32(terms, 2 * term + 1));
  }
}

/** Adds `step`, times each term's factor, to that term's row. */
export function descendRows(terms: Terms, count: i32, offset: i32, step: Pointer): void {
  for (let term = 0; term < count; term++) {
    addScaled(getI32(terms, 2 * term) + offset, step + offset, ROW_PART, getF32(terms, 2 * term + 1));
  }
}

/** Keeps each value between 0 and `top`. */
export function rectify(values: Pointer, length: i32, top: f32): void {
  for (let i = 0; i < length; i++) {
    const value = getF32(values, i);
    setF32(values, i, value > 0 ? (value < top ? value : top) : f32(0));
  }
}

/** Keeps each step within ±`limit`, and makes it 0 where its unit is. */
export function gate(steps: Pointer, units: Pointer, length: i32, limit: f32): void {
  for (let i = 0; i < length; i++) {
    const step = getF32(steps, i);
    setF32(steps, i, getF32(units, i) > 0 ? (step > -limit ? (step < limit ? step : limit) : -limit) : f32(0));
  }
}
