// The matrix product that training spends its time in. It is not part of the package.

import { getF32, getI32, Pointer, setF32 } from '../runtime/mem';

export enum ShapeField {
  /** An even number. */
  rows,
  inner,
  /** A multiple of 16. */
  columns,
  /** Element (row, k) of the left matrix is at row * rowStep + k * innerStep, so it can be read transposed. */
  rowStep,
  innerStep,
}

/** product = left × right, in f32. `right` and `product` are row-major. */
export function multiply(product: Pointer, left: Pointer, right: Pointer, shape: Pointer): void {
  const rows = getI32(shape, ShapeField.rows);
  const inner = getI32(shape, ShapeField.inner);
  const columns = getI32(shape, ShapeField.columns);
  const rowStep = getI32(shape, ShapeField.rowStep);
  const innerStep = getI32(shape, ShapeField.innerStep);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let sum = f32(0);
      for (let k = 0; k < inner; k++)
        sum = f32(sum + f32(getF32(left, row * rowStep + k * innerStep) * getF32(right, k * columns + column)));
      setF32(product, row * columns + column, sum);
    }
  }
}
