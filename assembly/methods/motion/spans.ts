// The inner loops of prediction, each along part of a row.

import { isHole, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, setI32 } from '../../runtime/mem';

/** Adds an offset within ±MAX_LEVEL, and keeps the sums from 0 to MAX_LEVEL. */
export function moveSpan(output: Plane, input: Plane, count: i32, offset: i32): void {
  for (let i = 0; i < count; i++) setI32(output, i, clamp(getI32(input, i) + offset, 0, MAX_LEVEL));
}

/** Moves levels towards `other` by `weight` / 64, which grows by `growth` a pixel. Differences fade out towards `limit`. */
export function blendSpan(levels: Plane, other: Plane, count: i32, limit: i32, weight: i32, growth: i32): void {
  for (let i = 0; i < count; i++) {
    const own = getI32(levels, i);
    const difference = getI32(other, i) - own;
    const move = (max(min(abs(difference), limit - abs(difference)), 0) * (weight + i * growth)) >> 6;
    setI32(levels, i, difference < 0 ? own - move : own + move);
  }
}

/** The first pixel from `from` on that differs by over `least` from the one west or north of it; or `end`. */
export function nextJump(row: Plane, stride: i32, from: i32, end: i32, least: i32): i32 {
  for (let x = from; x < end; x++) {
    const level = getI32(row, x);
    if (max(abs(level - getI32(row, x - 1)), abs(level - getI32(row, x - stride))) > least) return x;
  }
  return end;
}

export function fillSpan(output: Plane, level: i32, count: i32): void {
  for (let i = 0; i < count; i++) setI32(output, i, level);
}

/** The first pixel from `from` on that is not a hole, if `inHole` is 1, or that is one, if it is 0; or `end`. */
export function nextChange(row: LinkMask, from: i32, end: i32, inHole: i32): i32 {
  let x = from;
  while (x < end && i32(isHole(row, x)) === inHole) x++;
  return x;
}
