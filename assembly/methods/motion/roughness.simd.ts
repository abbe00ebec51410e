import { CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, LinkMask, Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { TILE } from './roughness';

export { bendAt, TILE } from './roughness';

/** The size of four second differences, and 0 where one of the links in `axis` is cut. @inline */
function linkedBends(at: Pointer, offset: i32, cuts: v128, axis: i32): v128 {
  const bends = i32x4.sub(i32x4.shl(v128.load(at), 1), i32x4.add(v128.load(at - offset), v128.load(at + offset)));
  return v128.and(i32x4.abs(bends), i32x4.eq(v128.and(cuts, i32x4.splat(axis)), i32x4.splat(0)));
}

export function roughness(plane: Plane, links: LinkMask, corner: i32, rows: i32, stride: i32): i32 {
  let largest = i32x4.splat(0);
  let allCuts = i32x4.splat(0);
  for (let row = corner; row < corner + rows * stride; row += stride) {
    for (let pixel = row; pixel < row + TILE; pixel += 4) {
      const cuts = i32x4.extend_low_i16x8_u(v128.load8x8_u(links + pixel));
      allCuts = v128.or(allCuts, cuts);
      largest = i32x4.max_s(largest, linkedBends(plane + 4 * pixel, 4, cuts, CUT_EAST | CUT_WEST));
      largest = i32x4.max_s(largest, linkedBends(plane + 4 * pixel, 4 * stride, cuts, CUT_SOUTH | CUT_NORTH));
    }
  }
  const first = max(i32x4.extract_lane(largest, 0), i32x4.extract_lane(largest, 1));
  const second = max(i32x4.extract_lane(largest, 2), i32x4.extract_lane(largest, 3));
  return 2 * max(first, second) + i32(v128.any_true(allCuts));
}
