// The matrix product that training spends its time in. It is not part of the package.

import { getF32, Pointer, setF32 } from '../runtime/mem';

/**
 * product = left × right, in f32, for `rows` even and `columns` a multiple of 16. `right` and `product` are row-major.
 * Element (row, k) of `left` is at row * rowStep + k * innerStep, so it can be read transposed.
 */
export function multiply(
  product: Pointer,
  left: Pointer,
  right: Pointer,
  rows: i32,
  inner: i32,
  columns: i32,
  rowStep: i32,
  innerStep: i32,
): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let sum = f32(0);
      for (let k = 0; k < inner; k++)
        sum = f32(sum + f32(getF32(left, row * rowStep + k * innerStep) * getF32(right, k * columns + column)));
      setF32(product, row * columns + column, sum);
    }
  }
}
