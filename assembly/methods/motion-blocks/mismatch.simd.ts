import { HOLE, Plane } from '../../runtime/grid';
import { Pointer, setI32 } from '../../runtime/mem';
import { height, links, stride } from './frame';
import { COUNT, MAX_DIFFERENCE, SQUARES, SUM, Sums, takeResidual } from './mismatch';
import { TILE } from './tile';

export { COUNT, SQUARES, SUM, Sums, takeResidual };

/** @inline */
function total(sums: v128): i32 {
  const halves = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

export function compareTile(sums: Sums, source: Plane, corner: i32, window: Pointer, pitch: i32, shift: i32): void {
  const zero = i32x4.splat(0);
  const hole = i16x8.splat(i16(HOLE));
  const most = i16x8.splat(i16(MAX_DIFFERENCE));
  const least = i16x8.neg(most);
  const mask = links;
  const rowStep = stride;
  let counts = zero;
  let totals = zero;
  let squares = zero;
  for (
    let row = corner, at = window, end = min(corner + TILE * stride, height * stride);
    row < end;
    row += rowStep, at += pitch
  ) {
    const west = i32x4.shr_s(i32x4.sub(v128.load(source + 4 * row), v128.load(at)), shift);
    const east = i32x4.shr_s(i32x4.sub(v128.load(source + 4 * row, 16), v128.load(at, 16)), shift);
    const measured = i16x8.eq(v128.and(v128.load8x8_u(mask + row), hole), zero);
    const differences = v128.and(i16x8.min_s(i16x8.max_s(i16x8.narrow_i32x4_s(west, east), least), most), measured);
    counts = i16x8.sub(counts, measured);
    totals = i16x8.add(totals, differences);
    squares = i32x4.add(squares, i32x4.dot_i16x8_s(differences, differences));
  }
  setI32(sums, COUNT, total(i32x4.extadd_pairwise_i16x8_s(counts)));
  setI32(sums, SUM, total(i32x4.extadd_pairwise_i16x8_s(totals)));
  setI32(sums, SQUARES, total(squares));
}
