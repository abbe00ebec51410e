import { ALL_CUT, CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, LinkMask, Plane } from '../../../runtime/grid';
import { getI32, Pointer, setI32 } from '../../../runtime/mem';
import { Kinds, MARKED } from './kinds';
import { markRow as markTail, restoreRow as restoreTail } from './rows';

/** @inline */
export function runOf(row: Kinds, kind: i32, limit: i32): i32 {
  const kinds = i8x16.splat(i8(kind));
  for (let length = 0; length < limit; length += 16) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(row + length), kinds));
    if (others !== 0) return min(length + ctz(others), limit);
  }
  return limit;
}

/** @inline */
function cutFrom(at: Kinds, cut: v128): v128 {
  return v128.andnot(cut, i8x16.eq(v128.load(at), i8x16.splat(0)));
}

export function cutRow(links: LinkMask, kinds: Kinds, levels: Plane, stride: i32): void {
  const east = i8x16.splat(i8(CUT_EAST));
  const south = i8x16.splat(i8(CUT_SOUTH));
  const west = i8x16.splat(i8(CUT_WEST));
  const north = i8x16.splat(i8(CUT_NORTH));
  const hole = i8x16.splat(i8(HOLE | ALL_CUT));
  for (let x = 0; x < stride; x += 16) {
    const at = kinds + x;
    const own = cutFrom(at, hole);
    const across = v128.or(cutFrom(at + 1, east), cutFrom(at - 1, west));
    const down = v128.or(cutFrom(at + stride, south), cutFrom(at - stride, north));
    v128.store(links + x, v128.or(v128.or(v128.load(links + x), own), v128.or(across, down)));
    if (levels === 0 || !v128.any_true(own)) continue;
    for (let i = x; i < x + 16; i += 4) {
      const measured = i32x4.eq(i32x4.extend_low_i16x8_u(v128.load8x8_u(kinds + i)), i32x4.splat(0));
      v128.store(levels + 4 * i, v128.and(v128.load(levels + 4 * i), measured));
    }
  }
}

export function markRow(kinds: Kinds, samples: Pointer, count: i32, invalid: i32, extremes: Pointer): i32 {
  const whole = count & ~7;
  const invalids = i16x8.splat(i16(invalid));
  let least = i16x8.splat(-1);
  let greatest = i16x8.splat(0);
  let measured = whole;
  for (let x = 0; x < whole; x += 8) {
    const eight = v128.load(samples + 2 * x);
    const holes = i16x8.eq(eight, invalids);
    least = i16x8.min_u(least, v128.or(eight, holes));
    greatest = i16x8.max_u(greatest, v128.andnot(eight, holes));
    measured -= popcnt(i16x8.bitmask(holes));
    v128.store64_lane(kinds + x, v128.and(i8x16.narrow_i16x8_s(holes, holes), i8x16.splat(i8(MARKED))), 0);
  }
  for (let lane = 0; lane < 8; lane++) {
    setI32(extremes, 0, min(getI32(extremes, 0), i32(i16x8.extract_lane_u(least, 0))));
    setI32(extremes, 1, max(getI32(extremes, 1), i32(i16x8.extract_lane_u(greatest, 0))));
    least = i16x8.shuffle(least, least, 1, 2, 3, 4, 5, 6, 7, 0);
    greatest = i16x8.shuffle(greatest, greatest, 1, 2, 3, 4, 5, 6, 7, 0);
  }
  return measured + markTail(kinds + whole, samples + 2 * whole, count - whole, invalid, extremes);
}

export function restoreRow(samples: Pointer, kinds: Kinds, count: i32, invalid: i32): void {
  const whole = count & ~7;
  const invalids = i16x8.splat(i16(invalid));
  for (let x = 0; x < whole; x += 8) {
    const measured = i16x8.eq(v128.load8x8_u(kinds + x), i16x8.splat(0));
    v128.store(samples + 2 * x, v128.bitselect(v128.load(samples + 2 * x), invalids, measured));
  }
  restoreTail(samples + 2 * whole, kinds + whole, count - whole, invalid);
}
