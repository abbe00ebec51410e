import { Pointer } from '../runtime/mem';

export { CORNER_RUN } from './shores';

/** @inline */
export function touchedCorners(links: Pointer, stride: i32): i32 {
  return i8x16.bitmask(i8x16.ne(v128.or(v128.load(links), v128.load(links - stride - 1)), i8x16.splat(0)));
}
