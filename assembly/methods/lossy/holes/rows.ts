// The inner loops over kinds of holes, each along a row.

import { ALL_CUT, CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, LinkMask, Plane } from '../../../runtime/grid';
import { getI32, getU8, getU16, Pointer, setI32, setU8, setU16 } from '../../../runtime/mem';
import { Kinds, MARKED, MEASURED } from './kinds';

/** How many bytes from `row` on are `kind`, up to `limit`. */
export function runOf(row: Kinds, kind: i32, limit: i32): i32 {
  let length = 0;
  while (length < limit && getU8(row, length) === kind) length++;
  return length;
}

/** @inline */
function cutFrom(kinds: Kinds, pixel: i32, cut: i32): i32 {
  return getU8(kinds, pixel) === MEASURED ? 0 : cut;
}

/** Cuts the links of a row's holes, and those to holes. It zeroes the holes in `levels`, unless that is 0. */
export function cutRow(links: LinkMask, kinds: Kinds, levels: Plane, stride: i32): void {
  for (let x = 0; x < stride; x++) {
    const across = cutFrom(kinds, x + 1, CUT_EAST) | cutFrom(kinds, x - 1, CUT_WEST);
    const down = cutFrom(kinds, x + stride, CUT_SOUTH) | cutFrom(kinds, x - stride, CUT_NORTH);
    setU8(links, x, getU8(links, x) | across | down | cutFrom(kinds, x, HOLE | ALL_CUT));
    if (levels !== 0 && getU8(kinds, x) !== MEASURED) setI32(levels, x, 0);
  }
}

/** For 16-bit samples: marks the holes, and takes the others into `extremes`, the least and the greatest as i32. Returns their count. */
export function markRow(kinds: Kinds, samples: Pointer, count: i32, invalid: i32, extremes: Pointer): i32 {
  let measured = 0;
  for (let x = 0; x < count; x++) {
    const sample = getU16(samples, x);
    setU8(kinds, x, sample === invalid ? MARKED : MEASURED);
    if (sample === invalid) continue;
    setI32(extremes, 0, min(getI32(extremes, 0), sample));
    setI32(extremes, 1, max(getI32(extremes, 1), sample));
    measured++;
  }
  return measured;
}

/** For 16-bit samples: writes `invalid` into the holes. */
export function restoreRow(samples: Pointer, kinds: Kinds, count: i32, invalid: i32): void {
  for (let x = 0; x < count; x++) if (getU8(kinds, x) !== MEASURED) setU16(samples, x, invalid);
}
