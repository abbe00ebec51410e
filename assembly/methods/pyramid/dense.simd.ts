// Four cells at a time. Rows run over into their padding, whose cells are holes.

import { pollDeadline } from '../../runtime/deadline';
import { getI32, Pointer } from '../../runtime/mem';
import { ACTIVE, NOTABLE } from './dense';
import { FLAGS, HEIGHT, MEANS, SLOPES_X, SLOPES_Y, STATES, STRIDE, Tier, VALUES, WIDTH } from './tier';

export { ACTIVE, NOTABLE };

/** @inline */
function evenLanes(low: v128, high: v128): v128 {
  return i32x4.shuffle(low, high, 0, 2, 4, 6);
}

/** @inline */
function oddLanes(low: v128, high: v128): v128 {
  return i32x4.shuffle(low, high, 1, 3, 5, 7);
}

/** Adds `mark` to each of four cells that is plain and has its lane of `wanted` set. @inline */
function markPlain(states: Pointer, wanted: v128, flags: Pointer, mark: i32): void {
  const halves = i16x8.narrow_i32x4_s(wanted, wanted);
  const plain = i8x16.eq(v128.load32_zero(flags), i8x16.splat(0));
  const marks = v128.and(v128.and(i8x16.narrow_i16x8_s(halves, halves), plain), i8x16.splat(i8(mark)));
  v128.store32_lane(states, v128.or(marks, v128.load32_zero(states)), 0);
}

export function averageCells(coarse: Tier, fine: Tier): void {
  const fineRow = 4 * getI32(fine, STRIDE);
  const width = getI32(coarse, WIDTH);
  const half = i32x4.splat(2);
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    const means = getI32(coarse, MEANS) + 4 * y * getI32(coarse, STRIDE);
    let from = getI32(fine, MEANS) + 2 * y * fineRow;
    for (let x = 0; x < width; x += 4, from += 32) {
      const low = i32x4.add(v128.load(from), v128.load(from + fineRow));
      const high = i32x4.add(v128.load(from, 16), v128.load(from + fineRow, 16));
      v128.store(means + 4 * x, i32x4.shr_s(i32x4.add(i32x4.add(evenLanes(low, high), oddLanes(low, high)), half), 2));
    }
  }
}

export function slopeCells(tier: Tier, roughness: i32): void {
  const row = 4 * getI32(tier, STRIDE);
  const cells = getI32(tier, HEIGHT) * getI32(tier, STRIDE);
  const values = getI32(tier, VALUES);
  const slopesX = getI32(tier, SLOPES_X);
  const slopesY = getI32(tier, SLOPES_Y);
  const flags = getI32(tier, FLAGS);
  const states = getI32(tier, STATES);
  const least = i32x4.splat(roughness);
  for (let cell = 0; cell < cells; cell += 4) {
    const at = values + 4 * cell;
    const twice = i32x4.shl(v128.load(at), 1);
    const east = v128.load(at + 4);
    const west = v128.load(at - 4);
    const south = v128.load(at + row);
    const north = v128.load(at - row);
    v128.store(slopesX + 4 * cell, i32x4.shr_s(i32x4.sub(east, west), 1));
    v128.store(slopesY + 4 * cell, i32x4.shr_s(i32x4.sub(south, north), 1));
    const bend = i32x4.add(
      i32x4.abs(i32x4.sub(i32x4.add(east, west), twice)),
      i32x4.abs(i32x4.sub(i32x4.add(south, north), twice)),
    );
    markPlain(states + cell, i32x4.ge_s(bend, least), flags + cell, ACTIVE);
  }
}

/** @inline */
function sharpened(slopes: Pointer, offset: i32, own: v128, beside: v128): v128 {
  const sides = i32x4.add(v128.load(slopes - offset), v128.load(slopes + offset));
  return i32x4.shr_s(i32x4.sub(i32x4.mul(v128.load(slopes), own), i32x4.mul(sides, beside)), 6);
}

/** @inline */
function storePairs(to: Pointer, middle: v128, offset: v128): void {
  const left = i32x4.sub(middle, offset);
  const right = i32x4.add(middle, offset);
  v128.store(to, i32x4.shuffle(left, right, 0, 4, 1, 5));
  v128.store(to, i32x4.shuffle(left, right, 2, 6, 3, 7), 16);
}

export function expandCells(coarse: Tier, fine: Tier): void {
  const row = 4 * getI32(coarse, STRIDE);
  const fineRow = 4 * getI32(fine, STRIDE);
  const rowBytes = 4 * getI32(coarse, WIDTH);
  const own = i32x4.splat(22);
  const beside = i32x4.splat(3);
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    pollDeadline(getI32(coarse, WIDTH));
    const values = getI32(coarse, VALUES) + y * row;
    const slopesX = getI32(coarse, SLOPES_X) + y * row;
    const slopesY = getI32(coarse, SLOPES_Y) + y * row;
    const upper = getI32(fine, VALUES) + 2 * y * fineRow;
    for (let at = 0; at < rowBytes; at += 16) {
      const across = sharpened(slopesX + at, 4, own, beside);
      const down = sharpened(slopesY + at, row, own, beside);
      const turnX = i32x4.sub(v128.load(slopesX + at + row), v128.load(slopesX + at - row));
      const turnY = i32x4.sub(v128.load(slopesY + at + 4), v128.load(slopesY + at - 4));
      const twist = i32x4.shr_s(i32x4.add(turnX, turnY), 6);
      const value = v128.load(values + at);
      storePairs(upper + 2 * at, i32x4.sub(value, down), i32x4.sub(across, twist));
      storePairs(upper + 2 * at + fineRow, i32x4.add(value, down), i32x4.add(across, twist));
    }
  }
}

/** @inline */
function errorsAt(means: Pointer, values: Pointer, offset: i32): v128 {
  return i32x4.sub(v128.load(means + offset), v128.load(values + offset));
}

export function noteCells(coarse: Tier, fine: Tier, least: i32): void {
  const fineRow = 4 * getI32(fine, STRIDE);
  const width = getI32(coarse, WIDTH);
  const threshold = i32x4.splat(least);
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    const flags = getI32(coarse, FLAGS) + y * getI32(coarse, STRIDE);
    const states = getI32(coarse, STATES) + y * getI32(coarse, STRIDE);
    const means = getI32(fine, MEANS) + 2 * y * fineRow;
    const values = getI32(fine, VALUES) + 2 * y * fineRow;
    for (let x = 0; x < width; x += 4) {
      const upperLow = errorsAt(means, values, 8 * x);
      const upperHigh = errorsAt(means, values, 8 * x + 16);
      const lowerLow = errorsAt(means, values, 8 * x + fineRow);
      const lowerHigh = errorsAt(means, values, 8 * x + fineRow + 16);
      const sumLow = i32x4.add(lowerLow, upperLow);
      const sumHigh = i32x4.add(lowerHigh, upperHigh);
      const riseLow = i32x4.sub(lowerLow, upperLow);
      const riseHigh = i32x4.sub(lowerHigh, upperHigh);
      const across = i32x4.abs(i32x4.sub(oddLanes(sumLow, sumHigh), evenLanes(sumLow, sumHigh)));
      // The larger of |p + q| and |p - q| is |p| + |q|.
      const others = i32x4.add(i32x4.abs(oddLanes(riseLow, riseHigh)), i32x4.abs(evenLanes(riseLow, riseHigh)));
      markPlain(states + x, i32x4.ge_s(i32x4.max_s(across, others), threshold), flags + x, NOTABLE);
    }
  }
}
