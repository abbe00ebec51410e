import { HOLE, LinkMask, Plane } from '../../runtime/grid';
import { curvatureAt, RUN } from './curvature';

export { curvatureAt, RUN };

/** The lanes of four pixels that are holes. @inline */
function holesAt(links: LinkMask): v128 {
  const bytes = i32x4(HOLE, HOLE << 8, HOLE << 16, HOLE << 24);
  return i32x4.eq(v128.and(v128.load32_splat(links), bytes), bytes);
}

/** @inline */
function risesTo(at: Plane, links: LinkMask, offset: i32): v128 {
  return v128.andnot(i32x4.sub(v128.load(at + 4 * offset), v128.load(at)), holesAt(links + offset));
}

/** @inline */
export function findBent(plane: Plane, links: LinkMask, first: i32, stride: i32, least: i32): i32 {
  const at = plane + 4 * first;
  const cuts = links + first;
  const across = i32x4.abs(i32x4.add(risesTo(at, cuts, -1), risesTo(at, cuts, 1)));
  const down = i32x4.abs(i32x4.add(risesTo(at, cuts, -stride), risesTo(at, cuts, stride)));
  return i32x4.bitmask(v128.andnot(i32x4.gt_s(i32x4.max_s(across, down), i32x4.splat(least)), holesAt(cuts)));
}
