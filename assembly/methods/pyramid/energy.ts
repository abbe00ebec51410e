// What a floor misses, for the encoder to choose one by.

import { Grid, gridHeight, gridStride, gridWidth, Plane } from '../../runtime/grid';
import { getI32, setI32 } from '../../runtime/mem';

/** @inline */
function excess(detail: f64, least: f64): f64 {
  return detail * detail > least ? detail * detail - least : 0;
}

/** @inline */
function errorAt(first: Plane, second: Plane, pixel: i32): i32 {
  return getI32(first, pixel) - (second !== 0 ? getI32(second, pixel) : 0);
}

/** Adds to `missed` how far the squares of one cell's three details exceed `least`. */
export function addMissed(missed: f64, first: Plane, second: Plane, stride: i32, least: f64): f64 {
  const a = f64(errorAt(first, second, 0));
  const b = f64(errorAt(first, second, 1));
  const c = f64(errorAt(first, second, stride));
  const d = f64(errorAt(first, second, stride + 1));
  return missed + excess(b - a + d - c, least) + excess(c + d - a - b, least) + excess(a - b + d - c, least);
}

/** That of the grid with half the width. @inline */
export function halvedStride(grid: Grid): i32 {
  return (((gridWidth(grid) + 1) >> 1) + 16) & ~15;
}

/**
 * One Haar step on `first`, less `second` unless that is 0. Both have zeros in their holes, padding and margins. It sets
 * the `sums` of the cells, on the halved grid, and returns how far the details' squares exceed `least`, in sum.
 */
export function missedEnergy(sums: Plane, first: Plane, second: Plane, grid: Grid, least: f64): f64 {
  const stride = gridStride(grid);
  let missed: f64 = 0;
  for (let y = 0; y < gridHeight(grid); y += 2) {
    for (let x = 0; x < gridWidth(grid); x += 2) {
      const own = first + 4 * (y * stride + x);
      const other = second !== 0 ? own + second - first : 0;
      const upper = errorAt(own, other, 0) + errorAt(own, other, 1);
      const lower = errorAt(own, other, stride) + errorAt(own, other, stride + 1);
      setI32(sums, (y >> 1) * halvedStride(grid) + (x >> 1), i32(upper + lower));
      missed = addMissed(missed, own, other, stride, least);
    }
  }
  return missed;
}
