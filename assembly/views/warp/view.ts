// What the renderer knows about one picture. Its planes share a stride, and have a margin of 2 pixels on every side.

import { copyBytes, getF32, getI32, Pointer, setI32 } from '../../runtime/mem';
import { BACKWARD, COLORS, FORWARD, HEIGHT, JUMP, NEARNESS, STRIDE, View, WARPED, WIDTH } from './layout';

/** An f32 for each pixel that grows towards the camera and is linear on planes in space. */
export type NearnessPlane = Pointer;
/** The nearness of a pixel that shows nothing. Real values lie within ±MAX_NEARNESS. */
export const EMPTY: f32 = f32(-1e30);
export const MAX_NEARNESS: f32 = f32(1e15);

/** A 3×4 matrix of f32 that takes (x, y, 1, nearness) to (X, Y, W). The point lands on (X, Y) / W, with nearness / W. */
export type Projection = Pointer;

/** @inline */
export function widthOf(view: View): i32 {
  return getI32(view, WIDTH);
}

/** @inline */
export function heightOf(view: View): i32 {
  return getI32(view, HEIGHT);
}

/** @inline */
export function strideOf(view: View): i32 {
  return getI32(view, STRIDE);
}

/** RGBA, as an i32 for each pixel. @inline */
export function colorsOf(view: View): Pointer {
  return getI32(view, COLORS);
}

/** @inline */
export function nearnessPlaneOf(view: View): NearnessPlane {
  return getI32(view, NEARNESS);
}

/** The difference in nearness above which two pixels are on different surfaces. @inline */
export function jumpOf(view: View): f32 {
  return getF32(view, JUMP);
}

/** The z-buffer of this source as the target sees it. @inline */
export function warpedOf(view: View): NearnessPlane {
  return getI32(view, WARPED);
}

/** @inline */
export function toTarget(view: View): Projection {
  return view + 4 * FORWARD;
}

/** @inline */
export function fromTarget(view: View): Projection {
  return view + 4 * BACKWARD;
}

/** Repeats the outermost pixels of a plane of four-byte elements into its margin. */
export function extendBorders(view: View, plane: Pointer): void {
  const width = widthOf(view);
  const rowBytes = 4 * strideOf(view);
  const last = plane + (heightOf(view) - 1) * rowBytes;
  for (let row = plane; row <= last; row += rowBytes) {
    for (let away = 1; away <= 2; away++) {
      setI32(row, -away, getI32(row, 0));
      setI32(row, width - 1 + away, getI32(row, width - 1));
    }
  }
  for (let away = rowBytes; away <= 2 * rowBytes; away += rowBytes) {
    copyBytes(plane - away - 8, plane - 8, 4 * width + 16);
    copyBytes(last + away - 8, last - 8, 4 * width + 16);
  }
}

/** Copies rows of RGBA into the view's plane. */
export function loadColors(view: View, rgba: Pointer): void {
  const rowBytes = 4 * widthOf(view);
  for (let y = 0; y < heightOf(view); y++) {
    copyBytes(colorsOf(view) + 4 * y * strideOf(view), rgba + y * rowBytes, rowBytes);
  }
  extendBorders(view, colorsOf(view));
}
