import { CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, LinkMask, Plane } from '../../runtime/grid';
import { getI32, getU8 } from '../../runtime/mem';

/** The side of the tiles that can be inpainted. */
export const TILE: i32 = 8;

/** A second difference: along a row if `gap` is 1, and along a column if it is the stride. @inline */
export function bendAt(plane: Plane, pixel: i32, gap: i32): i32 {
  return 2 * getI32(plane, pixel) - getI32(plane, pixel - gap) - getI32(plane, pixel + gap);
}

/** Twice a tile's largest second difference that crosses no contour, plus 1 if any of its links is cut. */
export function roughness(plane: Plane, links: LinkMask, corner: i32, rows: i32, stride: i32): i32 {
  let largest = 0;
  let allCuts = 0;
  for (let row = corner; row < corner + rows * stride; row += stride) {
    for (let pixel = row; pixel < row + TILE; pixel++) {
      const cuts = getU8(links, pixel);
      allCuts |= cuts;
      if ((cuts & (CUT_EAST | CUT_WEST)) === 0) largest = max(largest, abs(bendAt(plane, pixel, 1)));
      if ((cuts & (CUT_SOUTH | CUT_NORTH)) === 0) largest = max(largest, abs(bendAt(plane, pixel, stride)));
    }
  }
  return 2 * largest + i32(allCuts !== 0);
}
