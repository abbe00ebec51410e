import { CUT_EAST, CUT_SOUTH, HOLE, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { CELL } from './field';
import { fillSpan as fillTail, moveSpan as moveTail, Split, SplitField } from './spans';

export { Split, SplitField };

export function moveSpan(output: Plane, input: Plane, count: i32, offset: i32): void {
  const offsets = i32x4.splat(offset);
  const most = i32x4.splat(MAX_LEVEL);
  const whole = 4 * (count & ~3);
  for (let at = 0; at < whole; at += 16) {
    v128.store(output + at, i32x4.min_s(i32x4.max_s(i32x4.add(v128.load(input + at), offsets), i32x4.splat(0)), most));
  }
  if ((count & 3) !== 0) moveTail(output + whole, input + whole, count & 3, offset);
}

export function moveRows(
  output: Plane,
  outputPitch: i32,
  input: Plane,
  inputPitch: i32,
  count: i32,
  offset: i32,
): void {
  const offsets = i32x4.splat(offset);
  const least = i32x4.splat(0);
  const most = i32x4.splat(MAX_LEVEL);
  for (let y = 0; y < count; y++, output += outputPitch, input += inputPitch) {
    for (let at = 0; at < 4 * CELL; at += 16)
      v128.store(output + at, i32x4.min_s(i32x4.max_s(i32x4.add(v128.load(input + at), offsets), least), most));
  }
}

/** `count` is a multiple of 4. */
export function blendSpan(levels: Plane, other: Plane, count: i32, limit: i32, weight: i32, growth: i32): void {
  let weights = i32x4.add(i32x4.splat(weight), i32x4.mul(i32x4.splat(growth), i32x4(0, 1, 2, 3)));
  for (let at = 0; at < 4 * count; at += 16, weights = i32x4.add(weights, i32x4.splat(4 * growth))) {
    const own = v128.load(levels + at);
    const difference = i32x4.sub(v128.load(other + at), own);
    const size = i32x4.abs(difference);
    const pull = i32x4.max_s(i32x4.min_s(size, i32x4.sub(i32x4.splat(limit), size)), i32x4.splat(0));
    const sign = i32x4.shr_s(difference, 31);
    const move = i32x4.shr_s(i32x4.mul(pull, weights), 6);
    v128.store(levels + at, i32x4.add(own, i32x4.sub(v128.xor(move, sign), sign)));
  }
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

export function nextCut(row: LinkMask, stride: i32, from: i32, end: i32): i32 {
  const hole = i8x16.splat(i8(HOLE));
  const onward = i8x16.splat(i8(CUT_EAST | CUT_SOUTH));
  for (let x = from; x < end; x += 16) {
    const cuts = v128.load(row + x);
    const holes = v128.and(v128.and(cuts, hole), v128.and(v128.load(row + x + 1), v128.load(row + x + stride)));
    const found = i8x16.bitmask(i8x16.gt_s(v128.and(cuts, onward), holes));
    if (found !== 0) return min(x + ctz(found), end);
  }
  return end;
}

/** @inline */
export function nextMark(marks: Pointer, from: i32, end: i32): i32 {
  for (let at = from; at < end; at += 16) {
    const found = i8x16.bitmask(i8x16.ne(v128.load(marks + at), i8x16.splat(0)));
    if (found !== 0) return min(at + ctz(found), end);
  }
  return end;
}

/** @inline */
function sidesOf(at: Plane, divide: v128, flip: v128): v128 {
  return v128.xor(i32x4.gt_s(v128.load(at), divide), flip);
}

/** `count` is a multiple of 4. */
export function splitSpan(output: Plane, front: Plane, back: Plane, count: i32, stride: i32, split: Split): void {
  const divide = v128.load32_splat(split + 4 * SplitField.divide);
  const flip = v128.load32_splat(split + 4 * SplitField.flip);
  const frontOffset = v128.load32_splat(split + 4 * SplitField.frontOffset);
  const backOffset = v128.load32_splat(split + 4 * SplitField.backOffset);
  for (let x = 0; x < 4 * count; x += 16) {
    const at = front + x;
    const across = v128.or(sidesOf(at - 4, divide, flip), sidesOf(at + 4, divide, flip));
    const down = v128.or(sidesOf(at - 4 * stride, divide, flip), sidesOf(at + 4 * stride, divide, flip));
    const isFront = v128.and(sidesOf(at, divide, flip), v128.or(across, down));
    const levels = v128.bitselect(
      v128.load(at),
      v128.load(back + x),
      v128.or(isFront, sidesOf(back + x, divide, flip)),
    );
    const moved = i32x4.add(levels, v128.bitselect(frontOffset, backOffset, isFront));
    v128.store(output + x, i32x4.min_s(i32x4.max_s(moved, i32x4.splat(0)), i32x4.splat(MAX_LEVEL)));
  }
}

export function differsBy(a: Plane, b: Plane, links: LinkMask, count: i32, stride: i32, least: i32): bool {
  const leasts = i32x4.splat(least);
  for (let row = 0; row < count * stride; row += stride) {
    let large = 0;
    for (let x = 0; x < CELL; x += 4) {
      const sizes = i32x4.abs(i32x4.sub(v128.load(a + 4 * (row + x)), v128.load(b + 4 * (row + x))));
      large |= i32x4.bitmask(i32x4.ge_s(sizes, leasts)) << x;
    }
    // A shift by 3 brings HOLE to the top of each byte.
    if ((large & ~i8x16.bitmask(i16x8.shl(v128.load(links + row), 3))) !== 0) return true;
  }
  return false;
}
