// The second differences of the base's levels.

import { isHole, LinkMask, Plane } from '../../runtime/grid';
import { getI32 } from '../../runtime/mem';

/** The pixels that `findBent` looks at. */
export const RUN: i32 = 4;

/** A hole, which is also what lies outside the frame, counts as the pixel itself. @inline */
function riseTo(plane: Plane, links: LinkMask, pixel: i32, offset: i32): i32 {
  return isHole(links, pixel + offset) ? 0 : i32(getI32(plane, pixel + offset) - getI32(plane, pixel));
}

/** Along the row or the column, whichever is the larger. @inline */
export function curvatureAt(plane: Plane, links: LinkMask, pixel: i32, stride: i32): i32 {
  const across = i32(riseTo(plane, links, pixel, -1) + riseTo(plane, links, pixel, 1));
  const down = i32(riseTo(plane, links, pixel, -stride) + riseTo(plane, links, pixel, stride));
  return i32(abs(down)) > i32(abs(across)) ? down : across;
}

/** A bit for each of RUN pixels that is not a hole, and whose curvature's magnitude is over `least`. */
export function findBent(plane: Plane, links: LinkMask, first: i32, stride: i32, least: i32): i32 {
  let found = 0;
  for (let i = 0; i < RUN; i++) {
    if (!isHole(links, first + i) && i32(abs(curvatureAt(plane, links, first + i, stride))) > least) found |= 1 << i;
  }
  return found;
}
