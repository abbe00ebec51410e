// Where the pixels of one row land in another camera, in single precision.

import { getF32, Pointer, setF32, setI32 } from '../../runtime/mem';
import { View } from './layout';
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

/** Half the side of the largest box that one pixel covers. It bounds the work; greater magnification leaves gaps. */
export const MAX_REACH: f32 = f32(8);
/** Colours are sampled at this many positions between two pixels. */
export const PHASE_BITS: i32 = 6;

/** Five rows, each as long as the source's stride: the box that a pixel covers, ends included, and its nearness there. */
export type Boxes = Pointer;
export const LEFT: i32 = 0;
export const RIGHT: i32 = 1;
export const TOP: i32 = 2;
export const BOTTOM: i32 = 3;
export const BOX_NEARNESS: i32 = 4;

/** Two rows of i32, each as long as the target's stride: x, then y, in the source, with PHASE_BITS of fraction. */
export type Positions = Pointer;

/** The part of a projection's row that is the same for a whole row of pixels. @inline */
export function rowTerm(matrix: Projection, row: i32, y: i32): f32 {
  return f32(f32(getF32(matrix, 4 * row + 1) * f32(y)) + getF32(matrix, 4 * row + 2));
}

/** @inline */
export function projected(matrix: Projection, row: i32, term: f32, x: i32, nearness: f32): f32 {
  return f32(f32(f32(getF32(matrix, 4 * row) * f32(x)) + term) + f32(getF32(matrix, 4 * row + 3) * nearness));
}

/** NaN gives `low`. @inline */
export function clampF32(value: f32, low: f32, high: f32): f32 {
  return value > low ? (value < high ? value : high) : low;
}

/** @inline */
function linkedStep(own: f32, neighbor: f32, jump: f32): f32 {
  const step = abs(f32(neighbor - own));
  return step > jump ? f32(0) : step;
}

/** W times the rate at which a coordinate that lies at `at` follows one input of the projection. @inline */
function rate(matrix: Projection, row: i32, column: i32, at: f32): f32 {
  return abs(f32(getF32(matrix, 4 * row + column) - f32(at * getF32(matrix, 8 + column))));
}

/** How far a pixel reaches either way, when its surface rises by `slope` across it. @inline */
function reach(matrix: Projection, row: i32, at: f32, slope: f32, scale: f32): f32 {
  const extent = f32(f32(rate(matrix, row, 0, at) + rate(matrix, row, 1, at)) + f32(rate(matrix, row, 3, at) * slope));
  return clampF32(f32(extent * f32(scale * f32(0.5))), f32(0), MAX_REACH);
}

/** The boxes that row `y` of the source covers in the target. Those behind the camera or out of frame are empty. */
export function projectRow(source: View, target: View, y: i32, boxes: Boxes): void {
  const matrix = toTarget(source);
  const stride = strideOf(source);
  const row = nearnessPlaneOf(source) + 4 * y * stride;
  const jump = jumpOf(source);
  const width = f32(widthOf(target));
  const height = f32(heightOf(target));
  const termX = rowTerm(matrix, 0, y);
  const termY = rowTerm(matrix, 1, y);
  const termW = rowTerm(matrix, 2, y);
  for (let x = 0, end = widthOf(source); x < end; x++) {
    const own = getF32(row, x);
    const slopeX = max(linkedStep(own, getF32(row, x - 1), jump), linkedStep(own, getF32(row, x + 1), jump));
    const slopeY = max(linkedStep(own, getF32(row, x - stride), jump), linkedStep(own, getF32(row, x + stride), jump));
    const slope = f32(slopeX + slopeY);
    const scale = f32(f32(1) / projected(matrix, 2, termW, x, own));
    const atX = f32(projected(matrix, 0, termX, x, own) * scale);
    const atY = f32(projected(matrix, 1, termY, x, own) * scale);
    const reachX = reach(matrix, 0, atX, slope, scale);
    const reachY = reach(matrix, 1, atY, slope, scale);
    const bottom = i32(floor(clampF32(f32(atY + reachY), f32(-1), height - f32(1))));
    setI32(boxes, LEFT * stride + x, -i32(floor(-clampF32(f32(atX - reachX), f32(0), width))));
    setI32(boxes, RIGHT * stride + x, i32(floor(clampF32(f32(atX + reachX), f32(-1), width - f32(1)))));
    setI32(boxes, TOP * stride + x, -i32(floor(-clampF32(f32(atY - reachY), f32(0), height))));
    setI32(boxes, BOTTOM * stride + x, scale > f32(0) ? bottom : -1);
    setF32(boxes, BOX_NEARNESS * stride + x, f32(own * scale));
  }
}

/** Where the source saw each pixel of the target's row `y`, kept inside its frame. */
export function locateRow(source: View, target: View, y: i32, positions: Positions): void {
  const matrix = fromTarget(source);
  const stride = strideOf(target);
  const row = warpedOf(source) + 4 * y * stride;
  const lastX = f32((widthOf(source) - 1) << PHASE_BITS);
  const lastY = f32((heightOf(source) - 1) << PHASE_BITS);
  const termX = rowTerm(matrix, 0, y);
  const termY = rowTerm(matrix, 1, y);
  const termW = rowTerm(matrix, 2, y);
  for (let x = 0, end = widthOf(target); x < end; x++) {
    const own = getF32(row, x);
    const scale = f32(f32(1 << PHASE_BITS) / projected(matrix, 2, termW, x, own));
    const atX = f32(f32(projected(matrix, 0, termX, x, own) * scale) + f32(0.5));
    const atY = f32(f32(projected(matrix, 1, termY, x, own) * scale) + f32(0.5));
    setI32(positions, x, i32(clampF32(atX, f32(0), lastX)));
    setI32(positions, stride + x, i32(clampF32(atY, f32(0), lastY)));
  }
}
