import { pollDeadline } from '../../runtime/deadline';
import {
  CUT_EAST,
  CUT_NORTH,
  CUT_SOUTH,
  CUT_WEST,
  Grid,
  gridHeight,
  gridStride,
  gridWidth,
  LinkMask,
  Plane,
} from '../../runtime/grid';

export { roundedError } from './smooth';

/** The pull of the two pixels that lie `gap` bytes either side, in the lanes that have none of the cuts in `across`. @inline */
function pullOfPair(at: Plane, gap: i32, own: v128, limit: v128, cuts: v128, across: i32): v128 {
  const least = i32x4.neg(limit);
  const before = i32x4.min_s(i32x4.max_s(i32x4.sub(v128.load(at - gap), own), least), limit);
  const after = i32x4.min_s(i32x4.max_s(i32x4.sub(v128.load(at + gap), own), least), limit);
  return v128.and(i32x4.add(before, after), i32x4.eq(v128.and(cuts, i32x4.splat(across)), i32x4.splat(0)));
}

export function smoothLevels(from: Plane, to: Plane, links: LinkMask, grid: Grid, limit: i32): void {
  const width = gridWidth(grid);
  const height = gridHeight(grid);
  const stride = gridStride(grid);
  const limits = i32x4.splat(limit);
  for (let row = 0; row < height * stride; row += stride) {
    pollDeadline(width);
    for (let pixel = row; pixel < row + width; pixel += 4) {
      const at = from + 4 * pixel;
      const own = v128.load(at);
      const cuts = i32x4.extend_low_i16x8_u(v128.load8x8_u(links + pixel));
      const pull = i32x4.add(
        pullOfPair(at, 4, own, limits, cuts, CUT_EAST | CUT_WEST),
        pullOfPair(at, 4 * stride, own, limits, cuts, CUT_NORTH | CUT_SOUTH),
      );
      v128.store(to + 4 * pixel, i32x4.add(own, i32x4.shr_s(i32x4.add(pull, i32x4.splat(4)), 3)));
    }
  }
}
