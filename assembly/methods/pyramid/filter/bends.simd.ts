import { LinkMask, Plane } from '../../../runtime/grid';
import { MAX_BEND } from './bends';

/** `linked` has the lanes set that count. @inline */
function fourBends(at: Plane, rowBytes: i32, linked: v128): v128 {
  const level = i32x4.add(v128.load(at - 4), v128.load(at + 4));
  const upright = i32x4.add(v128.load(at - rowBytes), v128.load(at + rowBytes));
  const bends = i32x4.abs(i32x4.sub(i32x4.add(level, upright), i32x4.shl(v128.load(at), 2)));
  return v128.and(i32x4.min_u(bends, i32x4.splat(MAX_BEND)), linked);
}

/** @inline */
export function bendOf(plane: Plane, links: LinkMask, stride: i32, rows: i32): i32 {
  let sums = i32x4.splat(0);
  for (let row = 0; row < rows * stride; row += 2 * stride) {
    const linked = i16x8.eq(v128.load8x8_u(links + row), i16x8.splat(0));
    sums = i32x4.add(sums, fourBends(plane + 4 * row, 4 * stride, i32x4.extend_low_i16x8_s(linked)));
    sums = i32x4.add(sums, fourBends(plane + 4 * row + 16, 4 * stride, i32x4.extend_high_i16x8_s(linked)));
  }
  sums = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}
