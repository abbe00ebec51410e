import { View } from './layout';
import { BOTTOM, BOX_NEARNESS, Boxes, LEFT, MAX_REACH, PHASE_BITS, Positions, RIGHT, rowTerm, TOP } from './project';
import {
  fromTarget,
  heightOf,
  jumpOf,
  nearnessPlaneOf,
  Projection,
  strideOf,
  toTarget,
  warpedOf,
  widthOf,
} from './view';

export {
  BOTTOM,
  BOX_NEARNESS,
  Boxes,
  clampF32,
  LEFT,
  PHASE_BITS,
  Positions,
  projected,
  RIGHT,
  rowTerm,
  TOP,
} from './project';

/** @inline */
function entry(matrix: Projection, row: i32, column: i32): v128 {
  return v128.load32_splat(matrix + 16 * row + 4 * column);
}

/** @inline */
function projected4(matrix: Projection, row: i32, term: v128, x: v128, nearness: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(entry(matrix, row, 0), x), term), f32x4.mul(entry(matrix, row, 3), nearness));
}

/** @inline */
function clamp4(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(high, f32x4.pmax(low, value));
}

/** Converts whole numbers within ±2^22. Adding 1.5 × 2^23 leaves them in the low bits, which is quicker than trunc_sat. @inline */
function toIntegers(whole: v128): v128 {
  const magic = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(whole, magic), magic);
}

/** @inline */
function linkedStep(own: v128, neighbor: v128, jump: v128): v128 {
  const step = f32x4.abs(f32x4.sub(neighbor, own));
  return v128.andnot(step, f32x4.gt(step, jump));
}

/** @inline */
function rate(matrix: Projection, row: i32, column: i32, at: v128): v128 {
  return f32x4.abs(f32x4.sub(entry(matrix, row, column), f32x4.mul(at, entry(matrix, 2, column))));
}

/** @inline */
function reach(matrix: Projection, row: i32, at: v128, slope: v128, halfScale: v128): v128 {
  const flat = f32x4.add(rate(matrix, row, 0, at), rate(matrix, row, 1, at));
  const extent = f32x4.add(flat, f32x4.mul(rate(matrix, row, 3, at), slope));
  return clamp4(f32x4.mul(extent, halfScale), f32x4.splat(0), f32x4.splat(MAX_REACH));
}

export function projectRow(source: View, target: View, y: i32, boxes: Boxes): void {
  const matrix = toTarget(source);
  const rowBytes = 4 * strideOf(source);
  const row = nearnessPlaneOf(source) + y * rowBytes;
  const jump = f32x4.splat(jumpOf(source));
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const minusOne = f32x4.splat(-1);
  const width = f32x4.splat(f32(widthOf(target)));
  const height = f32x4.splat(f32(heightOf(target)));
  const termX = f32x4.splat(rowTerm(matrix, 0, y));
  const termY = f32x4.splat(rowTerm(matrix, 1, y));
  const termW = f32x4.splat(rowTerm(matrix, 2, y));
  let x = f32x4(0, 1, 2, 3);
  for (let offset = 0, end = 4 * widthOf(source); offset < end; offset += 16) {
    const at = row + offset;
    const own = v128.load(at);
    const slope = f32x4.add(
      f32x4.pmax(linkedStep(own, v128.load(at - 4), jump), linkedStep(own, v128.load(at + 4), jump)),
      f32x4.pmax(linkedStep(own, v128.load(at - rowBytes), jump), linkedStep(own, v128.load(at + rowBytes), jump)),
    );
    const scale = f32x4.div(one, projected4(matrix, 2, termW, x, own));
    const halfScale = f32x4.mul(scale, f32x4.splat(0.5));
    const atX = f32x4.mul(projected4(matrix, 0, termX, x, own), scale);
    const atY = f32x4.mul(projected4(matrix, 1, termY, x, own), scale);
    const reachX = reach(matrix, 0, atX, slope, halfScale);
    const reachY = reach(matrix, 1, atY, slope, halfScale);
    const right = toIntegers(f32x4.floor(clamp4(f32x4.add(atX, reachX), minusOne, f32x4.sub(width, one))));
    const bottom = toIntegers(f32x4.floor(clamp4(f32x4.add(atY, reachY), minusOne, f32x4.sub(height, one))));
    const box = boxes + offset;
    v128.store(box + LEFT * rowBytes, toIntegers(f32x4.ceil(clamp4(f32x4.sub(atX, reachX), zero, width))));
    v128.store(box + RIGHT * rowBytes, right);
    v128.store(box + TOP * rowBytes, toIntegers(f32x4.ceil(clamp4(f32x4.sub(atY, reachY), zero, height))));
    v128.store(box + BOTTOM * rowBytes, v128.or(bottom, v128.not(f32x4.gt(scale, zero))));
    v128.store(box + BOX_NEARNESS * rowBytes, f32x4.mul(own, scale));
    x = f32x4.add(x, f32x4.splat(4));
  }
}

export function locateRow(source: View, target: View, y: i32, positions: Positions): void {
  const matrix = fromTarget(source);
  const rowBytes = 4 * strideOf(target);
  const row = warpedOf(source) + y * rowBytes;
  const zero = f32x4.splat(0);
  const half = f32x4.splat(0.5);
  const lastX = f32x4.splat(f32((widthOf(source) - 1) << PHASE_BITS));
  const lastY = f32x4.splat(f32((heightOf(source) - 1) << PHASE_BITS));
  const termX = f32x4.splat(rowTerm(matrix, 0, y));
  const termY = f32x4.splat(rowTerm(matrix, 1, y));
  const termW = f32x4.splat(rowTerm(matrix, 2, y));
  let x = f32x4(0, 1, 2, 3);
  for (let offset = 0, end = 4 * widthOf(target); offset < end; offset += 16) {
    const own = v128.load(row + offset);
    const scale = f32x4.div(f32x4.splat(f32(1 << PHASE_BITS)), projected4(matrix, 2, termW, x, own));
    const atX = f32x4.add(f32x4.mul(projected4(matrix, 0, termX, x, own), scale), half);
    const atY = f32x4.add(f32x4.mul(projected4(matrix, 1, termY, x, own), scale), half);
    v128.store(positions + offset, toIntegers(f32x4.floor(clamp4(atX, zero, lastX))));
    v128.store(positions + rowBytes + offset, toIntegers(f32x4.floor(clamp4(atY, zero, lastY))));
    x = f32x4.add(x, f32x4.splat(4));
  }
}
