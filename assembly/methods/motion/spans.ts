// The inner loops of prediction, each along part of a row.

import { CUT_EAST, CUT_SOUTH, HOLE, isHole, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, getU8, Pointer, setI32 } from '../../runtime/mem';
import { CELL } from './field';

/** A record of the fields below. `flip` is 0 if the front lies above the dividing level, and -1 if it lies below. */
export type Split = Pointer;
export enum SplitField {
  divide,
  flip,
  frontOffset,
  backOffset,
}

/** Adds an offset within ±MAX_LEVEL, and keeps the sums from 0 to MAX_LEVEL. */
export function moveSpan(output: Plane, input: Plane, count: i32, offset: i32): void {
  for (let i = 0; i < count; i++) setI32(output, i, clamp(getI32(input, i) + offset, 0, MAX_LEVEL));
}

/** The same for `count` rows of a cell, which lie so many bytes apart. */
export function moveRows(
  output: Plane,
  outputPitch: i32,
  input: Plane,
  inputPitch: i32,
  count: i32,
  offset: i32,
): void {
  for (let y = 0; y < count; y++) moveSpan(output + y * outputPitch, input + y * inputPitch, CELL, offset);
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

/** The first pixel from `from` on that is cut to the east or south, unless it is a hole and both of those are too; or `end`. */
export function nextCut(row: LinkMask, stride: i32, from: i32, end: i32): i32 {
  for (let x = from; x < end; x++) {
    const cuts = getU8(row, x);
    if ((cuts & (CUT_EAST | CUT_SOUTH)) !== 0 && (cuts & getU8(row, x + 1) & getU8(row, x + stride) & HOLE) === 0)
      return x;
  }
  return end;
}

/** The first byte from `from` on that is not 0; or `end`. */
export function nextMark(marks: Pointer, from: i32, end: i32): i32 {
  let at = from;
  while (at < end && getU8(marks, at) === 0) at++;
  return at;
}

/**
 * A row of a split cell. `front` and `back` are where its parts lie in the reference, with a pixel to spare on every side
 * of the first. `split` is a Split.
 */
export function splitSpan(output: Plane, front: Plane, back: Plane, count: i32, stride: i32, split: Split): void {
  const divide = getI32(split, SplitField.divide);
  const flip = getI32(split, SplitField.flip);
  for (let x = 0; x < count; x++) {
    const across = sideOf(front, x - 1, divide, flip) | sideOf(front, x + 1, divide, flip);
    const down = sideOf(front, x - stride, divide, flip) | sideOf(front, x + stride, divide, flip);
    // A front pixel that is isolated joins the part around it.
    const isFront = (sideOf(front, x, divide, flip) & (across | down)) !== 0;
    const level = getI32(isFront || sideOf(back, x, divide, flip) !== 0 ? front : back, x);
    setI32(
      output,
      x,
      clamp(level + getI32(split, isFront ? SplitField.frontOffset : SplitField.backOffset), 0, MAX_LEVEL),
    );
  }
}

/** -1 on the front's side of the dividing level, and otherwise 0. @inline */
function sideOf(row: Plane, x: i32, divide: i32, flip: i32): i32 {
  return ((divide - getI32(row, x)) >> 31) ^ flip;
}

/** Whether two planes differ by `least` or more at a pixel that is not a hole, in `count` rows of a cell. */
export function differsBy(a: Plane, b: Plane, links: LinkMask, count: i32, stride: i32, least: i32): bool {
  for (let row = 0; row < count * stride; row += stride) {
    for (let i = row; i < row + CELL; i++)
      if (!isHole(links, i) && abs(getI32(a, i) - getI32(b, i)) >= least) return true;
  }
  return false;
}
