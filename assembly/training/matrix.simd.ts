import { getI32, Pointer } from '../runtime/mem';
import { ShapeField } from './matrix';

/** @inline */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** @inline */
function storeSixteen(to: Pointer, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

/** Two rows by sixteen columns at a time. */
export function multiply(product: Pointer, left: Pointer, right: Pointer, shape: Pointer): void {
  const rows = getI32(shape, ShapeField.rows);
  const inner = getI32(shape, ShapeField.inner);
  const columns = getI32(shape, ShapeField.columns);
  const rowStep = getI32(shape, ShapeField.rowStep);
  const innerStep = getI32(shape, ShapeField.innerStep);
  const zero = f32x4.splat(0);
  for (let row = 0; row < rows; row += 2) {
    for (let column = 0; column < columns; column += 16) {
      let upper0 = zero;
      let upper1 = zero;
      let upper2 = zero;
      let upper3 = zero;
      let lower0 = zero;
      let lower1 = zero;
      let lower2 = zero;
      let lower3 = zero;
      let a = left + 4 * row * rowStep;
      let b = right + 4 * column;
      for (let k = 0; k < inner; k++, a += 4 * innerStep, b += 4 * columns) {
        const upper = v128.load32_splat(a);
        const lower = v128.load32_splat(a + 4 * rowStep);
        upper0 = addProduct(upper0, upper, v128.load(b));
        lower0 = addProduct(lower0, lower, v128.load(b));
        upper1 = addProduct(upper1, upper, v128.load(b, 16));
        lower1 = addProduct(lower1, lower, v128.load(b, 16));
        upper2 = addProduct(upper2, upper, v128.load(b, 32));
        lower2 = addProduct(lower2, lower, v128.load(b, 32));
        upper3 = addProduct(upper3, upper, v128.load(b, 48));
        lower3 = addProduct(lower3, lower, v128.load(b, 48));
      }
      storeSixteen(product + 4 * (row * columns + column), upper0, upper1, upper2, upper3);
      storeSixteen(product + 4 * ((row + 1) * columns + column), lower0, lower1, lower2, lower3);
    }
  }
}
