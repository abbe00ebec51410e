// What the search compares: a byte for each pixel that says how the surface bends there. A plane gives FLAT at any
// depth and tilt, which the residual codes almost free, so the differences between features follow the bits.

import { Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, Pointer, setI32, setU8 } from '../../runtime/mem';
import { bendAt } from '../motion/roughness';

export const FLAT: i32 = 128;

/** Second differences are taken over three gaps. The near one places a contour, and the far one sees creases. */
export const FAR_GAP: i32 = 12;

/** @inline */
export function gapOf(scale: i32): i32 {
  return scale === 0 ? 1 : scale === 1 ? 4 : FAR_GAP;
}

/** What a second difference of one step adds to a feature. @inline */
export function gainOf(scale: i32): f64 {
  return scale < 2 ? 40 : 50;
}

/** The most that it can add, since the height of a contour hardly changes its bits. The six add up to under 128. @inline */
export function limitOf(scale: i32): f32 {
  return f32(scale === 0 ? 12 : scale === 1 ? 8 : 4);
}

/** One row of a plane. */
export let row: Plane = 0;
export let stride: i32 = 0;
/** Rows to the nearer of the top and the bottom. */
export let roomY: i32 = 0;
/** Second differences up to this many levels are rounding, and count as none. */
export let noise: i32 = 0;
export let perStep: f64 = 0;
let width: i32 = 0;

export function openRow(plane: Plane, y: i32, planeWidth: i32, height: i32, planeStride: i32): void {
  row = plane + 4 * y * planeStride;
  roomY = min(y, height - 1 - y);
  width = planeWidth;
  stride = planeStride;
}

export function setSensitivity(step: f64, noiseLevels: i32): void {
  perStep = 1 / step;
  noise = noiseLevels;
}

/** @inline */
function bendTerm(x: i32, gap: i32, scale: i32): f32 {
  const bend = bendAt(row, x, gap);
  if (abs(bend) <= noise) return 0;
  const term = f32(f32(bend - clamp(bend, -noise, noise)) * f32(gainOf(scale) * perStep));
  if (abs(term) < limitOf(scale)) return term;
  return term < 0 ? -limitOf(scale) : limitOf(scale);
}

/** @inline */
function addScale(sum: f32, x: i32, scale: i32): f32 {
  const across = f32(sum + bendTerm(x, min(min(x, width - 1 - x), gapOf(scale)), scale));
  return f32(across + bendTerm(x, min(roomY, gapOf(scale)) * stride, scale));
}

/** Writes the features of the open row, from `first` up to `end`. Gaps shrink near the border. */
export function describeSpan(features: Pointer, first: i32, end: i32): void {
  for (let x = first; x < end; x++) {
    setU8(features, x, i32(addScale(addScale(addScale(f32(f64(FLAT) + 0.5), x, 0), x, 1), x, 2)));
  }
}

/** Every fourth pixel of every fourth row. */
export function decimate(
  plane: Plane,
  planeStride: i32,
  small: Plane,
  smallWidth: i32,
  height: i32,
  smallStride: i32,
): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < smallWidth; x++) setI32(small, y * smallStride + x, getI32(plane, 4 * (y * planeStride + x)));
  }
}
