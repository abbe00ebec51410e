// Merges two z-buffers, and decides how much of each pixel's colour comes from the second source.

import { round } from '../../runtime/math';
import { getF32, Pointer, setF32, setI32 } from '../../runtime/mem';
import { View, WHOLE } from './layout';
import { projected, rowTerm } from './project';
import { EMPTY, fromTarget, heightOf, jumpOf, nearnessPlaneOf, strideOf, warpedOf, widthOf } from './view';

/** Whether a source looks straight through a point of the target, at something behind it. */
function seesThrough(source: View, x: i32, y: i32, nearness: f32): bool {
  const matrix = fromTarget(source);
  const w = f64(projected(matrix, 2, rowTerm(matrix, 2, y), x, nearness));
  const atX = f64(projected(matrix, 0, rowTerm(matrix, 0, y), x, nearness)) / w;
  const atY = f64(projected(matrix, 1, rowTerm(matrix, 1, y), x, nearness)) / w;
  if (!(w > 0 && atX > -0.5 && atY > -0.5 && atX < f64(widthOf(source)) - 0.5 && atY < f64(heightOf(source)) - 0.5))
    return false;
  return f64(getF32(nearnessPlaneOf(source), round(atY) * strideOf(source) + round(atX))) < f64(nearness) / w;
}

/**
 * The share where the sources show different surfaces. The nearer one hides the other, unless the other's camera should
 * have seen it too. Then one of the maps is wrong, and a blend is the safest guess.
 */
export function disputedShare(first: View, second: View, target: View, x: i32, y: i32, share: i32): i32 {
  const a = getF32(warpedOf(first), y * strideOf(target) + x);
  const b = getF32(warpedOf(second), y * strideOf(target) + x);
  if (a > b) return b !== EMPTY && seesThrough(second, x, y, a) ? share : 0;
  return a !== EMPTY && seesThrough(first, x, y, b) ? share : WHOLE;
}

/** Writes a row of the target's nearness, and of i32 shares. `share` is for pixels on which the sources agree. */
export function blendRow(first: View, second: View, target: View, y: i32, share: i32, shares: Pointer): void {
  const offset = 4 * y * strideOf(target);
  const firstRow = warpedOf(first) + offset;
  const secondRow = warpedOf(second) + offset;
  const merged = nearnessPlaneOf(target) + offset;
  const jump = min(jumpOf(first), jumpOf(second));
  for (let x = 0, end = widthOf(target); x < end; x++) {
    const a = getF32(firstRow, x);
    const b = getF32(secondRow, x);
    setF32(merged, x, max(a, b));
    setI32(shares, x, abs(f32(a - b)) > jump ? disputedShare(first, second, target, x, y, share) : share);
  }
}
