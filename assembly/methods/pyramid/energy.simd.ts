import { Grid, gridHeight, gridStride, gridWidth, Plane } from '../../runtime/grid';
import { addMissed, halvedStride } from './energy';

/** @inline */
function errorsAt(first: Plane, second: Plane, offset: i32): v128 {
  return second !== 0 ? i32x4.sub(v128.load(first + offset), v128.load(second + offset)) : v128.load(first + offset);
}

/** Four cells at a time. Few have a detail that counts, and those are summed as the scalar kernel does. */
export function missedEnergy(sums: Plane, first: Plane, second: Plane, grid: Grid, least: f64): f64 {
  const stride = gridStride(grid);
  const width = gridWidth(grid);
  const harmless = i32x4.splat(i32(min(sqrt(least), 1e9)));
  let missed: f64 = 0;
  for (let y = 0; y < gridHeight(grid); y += 2) {
    const row = sums + 2 * y * halvedStride(grid);
    for (let x = 0; x < width; x += 8) {
      const own = first + 4 * (y * stride + x);
      const other = second !== 0 ? own + second - first : 0;
      const upperEarly = errorsAt(own, other, 0);
      const upperLate = errorsAt(own, other, 16);
      const lowerEarly = errorsAt(own, other, 4 * stride);
      const lowerLate = errorsAt(own, other, 4 * stride + 16);
      const a = i32x4.shuffle(upperEarly, upperLate, 0, 2, 4, 6);
      const b = i32x4.shuffle(upperEarly, upperLate, 1, 3, 5, 7);
      const c = i32x4.shuffle(lowerEarly, lowerLate, 0, 2, 4, 6);
      const d = i32x4.shuffle(lowerEarly, lowerLate, 1, 3, 5, 7);
      v128.store(row + 2 * x, i32x4.add(i32x4.add(a, b), i32x4.add(c, d)));
      // The larger of the details across and down is the sum of the diagonals' magnitudes.
      const slope = i32x4.add(i32x4.abs(i32x4.sub(d, a)), i32x4.abs(i32x4.sub(b, c)));
      const twist = i32x4.abs(i32x4.sub(i32x4.add(a, d), i32x4.add(b, c)));
      for (let rest = i32x4.bitmask(i32x4.ge_s(i32x4.max_s(slope, twist), harmless)); rest !== 0; rest &= rest - 1) {
        const offset = 8 * ctz(rest);
        missed = addMissed(missed, own + offset, other !== 0 ? other + offset : 0, stride, least);
      }
    }
  }
  return missed;
}
