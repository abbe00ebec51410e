// Quantises integers with the fewest values that cover those which occur. Sensors leave most integers out, so this
// takes fewer than an even step would.

import { getU8, Pointer, setU8, setU16 } from '../../runtime/mem';
import { isMeasured, mayReplace, slackOf } from './bound';

/** The whole steps that a value may move. @inline */
function reachOf(value: i32): i32 {
  return i32(min(slackOf(f64(value)), 65535));
}

/** The highest value of an earlier frame's cover that may stand for `value`, or -1. */
function reusable(value: i32, top: i32, chosen: Pointer): i32 {
  for (let candidate = min(value + reachOf(value), top); candidate >= max(value - reachOf(value), 0); candidate--) {
    if (getU8(chosen, candidate) !== 0 && mayReplace(f64(value), f64(candidate))) return candidate;
  }
  return -1;
}

/** One value for `first` and as many after it as can share it: the middle of them, or as near as `first` may move. */
function newCenter(first: i32, top: i32, present: Pointer): i32 {
  const highest = first + reachOf(first);
  let last = first;
  for (let value = first; value <= top && isMeasured(f64(value)) && value - reachOf(value) <= highest; value++) {
    if (getU8(present, value) !== 0) last = value;
  }
  return max(min((first + last) >> 1, highest), last - reachOf(last));
}

/**
 * Fills `table` for the values up to `top` that are marked in `present`. `chosen` marks the values that earlier frames
 * were given, which are used again so that frames stay alike; the new ones are added.
 */
export function coverIntegers(present: Pointer, top: i32, chosen: Pointer, table: Pointer): void {
  let center = -1;
  for (let value = 0; value <= top; value++) {
    if (getU8(present, value) === 0) continue;
    if (!isMeasured(f64(value))) {
      setU16(table, value, value);
      continue;
    }
    if (center < 0 || !mayReplace(f64(value), f64(center))) {
      center = reusable(value, top, chosen);
      if (center < 0) center = newCenter(value, top, present);
      setU8(chosen, center, 1);
    }
    setU16(table, value, center);
  }
}
