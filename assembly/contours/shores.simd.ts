import { Pointer } from '../runtime/mem';
import { CLEAR_RUN } from './shores';

export { CLEAR_RUN };

/** @inline */
export function skipClear(row: Pointer, stride: i32, from: i32, last: i32): i32 {
  let x = from;
  while (x <= last && !v128.any_true(v128.or(v128.load(row + x), v128.load(row + x - stride - 1)))) x += CLEAR_RUN;
  return x;
}
