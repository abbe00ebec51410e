// How much a tile of the plane bends, which is where it has errors that the filter can find.

import { LinkMask, Plane } from '../../../runtime/grid';
import { getI32, getU8 } from '../../../runtime/mem';
import { TILE_SIDE } from './layout';

/** Keeps the sum over a tile within an i32. */
export const MAX_BEND: i32 = 1 << 24;

/** The sum of the Laplacian's magnitudes at the pixels that have all four links, in the even ones of so many `rows`. */
export function bendOf(plane: Plane, links: LinkMask, stride: i32, rows: i32): i32 {
  let sum = 0;
  for (let row = 0; row < rows * stride; row += 2 * stride) {
    for (let pixel = row; pixel < row + TILE_SIDE; pixel++) {
      if (getU8(links, pixel) !== 0) continue;
      const level = getI32(plane, pixel - 1) + getI32(plane, pixel + 1);
      const upright = getI32(plane, pixel - stride) + getI32(plane, pixel + stride);
      sum += abs(max(min(i32(level + upright - 4 * getI32(plane, pixel)), MAX_BEND), -MAX_BEND));
    }
  }
  return sum;
}
