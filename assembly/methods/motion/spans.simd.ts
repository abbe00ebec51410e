import { HOLE, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { blendSpan as blendTail, fillSpan as fillTail, moveSpan as moveTail } from './spans';

export function moveSpan(output: Plane, input: Plane, count: i32, offset: i32): void {
  const offsets = i32x4.splat(offset);
  const most = i32x4.splat(MAX_LEVEL);
  const whole = 4 * (count & ~3);
  for (let at = 0; at < whole; at += 16) {
    v128.store(output + at, i32x4.min_s(i32x4.max_s(i32x4.add(v128.load(input + at), offsets), i32x4.splat(0)), most));
  }
  if ((count & 3) !== 0) moveTail(output + whole, input + whole, count & 3, offset);
}

export function blendSpan(levels: Plane, other: Plane, count: i32, limit: i32, weight: i32, growth: i32): void {
  const whole = 4 * (count & ~3);
  let weights = i32x4.add(i32x4.splat(weight), i32x4.mul(i32x4.splat(growth), i32x4(0, 1, 2, 3)));
  for (let at = 0; at < whole; at += 16, weights = i32x4.add(weights, i32x4.splat(4 * growth))) {
    const own = v128.load(levels + at);
    const difference = i32x4.sub(v128.load(other + at), own);
    const size = i32x4.abs(difference);
    const pull = i32x4.max_s(i32x4.min_s(size, i32x4.sub(i32x4.splat(limit), size)), i32x4.splat(0));
    const sign = i32x4.shr_s(difference, 31);
    const move = i32x4.shr_s(i32x4.mul(pull, weights), 6);
    v128.store(levels + at, i32x4.add(own, i32x4.sub(v128.xor(move, sign), sign)));
  }
  if ((count & 3) !== 0)
    blendTail(levels + whole, other + whole, count & 3, limit, weight + (count & ~3) * growth, growth);
}

/** @inline */
export function nextJump(row: Plane, stride: i32, from: i32, end: i32, least: i32): i32 {
  const threshold = i32x4.splat(least);
  for (let x = from; x < end; x += 4) {
    const at = row + 4 * x;
    const levels = v128.load(at);
    const west = i32x4.abs(i32x4.sub(levels, v128.load(at - 4)));
    const north = i32x4.abs(i32x4.sub(levels, v128.load(at - 4 * stride)));
    const jumps = i32x4.bitmask(i32x4.gt_s(i32x4.max_s(west, north), threshold));
    if (jumps !== 0) return min(x + ctz(jumps), end);
  }
  return end;
}

export function fillSpan(output: Plane, level: i32, count: i32): void {
  const whole = 4 * (count & ~3);
  for (let at = 0; at < whole; at += 16) v128.store(output + at, i32x4.splat(level));
  fillTail(output + whole, level, count & 3);
}

export function nextChange(row: LinkMask, from: i32, end: i32, inHole: i32): i32 {
  const hole = i8x16.splat(i8(HOLE));
  const same = i8x16.splat(i8(HOLE * inHole));
  for (let x = from; x < end; x += 16) {
    const changes = i8x16.bitmask(i8x16.ne(v128.and(v128.load(row + x), hole), same));
    if (changes !== 0) return min(x + ctz(changes), end);
  }
  return end;
}
