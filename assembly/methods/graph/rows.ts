// Arithmetic on rows of f32, where the eigen-solver and the transforms spend their time. Lengths are multiples of 4.

import { getF32, Pointer, setF32 } from '../../runtime/mem';

export type Row = Pointer;

/** `to` becomes the sum of `count` rows, which lie `pitch` apart, each times its weight. */
export function combineRows(to: Row, rows: Row, pitch: i32, weights: Row, count: i32, length: i32): void {
  for (let i = 0; i < length; i++) {
    let sum = f32(0);
    for (let k = 0; k < count; k++) sum = f32(sum + f32(getF32(weights, k) * getF32(rows, k * pitch + i)));
    setF32(to, i, sum);
  }
}

/** @inline */
export function subtractScaled(to: Row, row: Row, scale: f32, length: i32): void {
  for (let i = 0; i < length; i++) setF32(to, i, f32(getF32(to, i) - f32(scale * getF32(row, i))));
}

/** @inline */
export function rotateRows(first: Row, second: Row, cosine: f32, sine: f32, length: i32): void {
  for (let i = 0; i < length; i++) {
    const a = getF32(first, i);
    const b = getF32(second, i);
    setF32(first, i, f32(f32(cosine * a) - f32(sine * b)));
    setF32(second, i, f32(f32(sine * a) + f32(cosine * b)));
  }
}

/** Summed in four interleaved parts, as SIMD does. */
export function dot(first: Row, second: Row, length: i32): f64 {
  let total: f64 = 0;
  for (let lane = 0; lane < 4; lane++) {
    let sum = f32(0);
    for (let i = lane; i < length; i += 4) sum = f32(sum + f32(getF32(first, i) * getF32(second, i)));
    total += f64(sum);
  }
  return total;
}

export function rowsEqual(first: Row, second: Row, length: i32): bool {
  for (let i = 0; i < length; i++) if (getF32(first, i) !== getF32(second, i)) return false;
  return true;
}
