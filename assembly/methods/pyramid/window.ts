// Windows of a frame, in which the encoder tries what a contour is worth.

import { Grid, gridHeight, gridStride, gridWidth, LinkMask, Plane } from '../../runtime/grid';
import { copyBytes, getI32, getU8, Pointer, setU8 } from '../../runtime/mem';

/** `toLinks` has the window's border cut. `plane` and `links` point at the window's first pixel in the frame. */
export function copyWindow(
  toPlane: Plane,
  toLinks: LinkMask,
  window: Grid,
  plane: Plane,
  links: LinkMask,
  stride: i32,
): void {
  const width = gridWidth(window);
  const toStride = gridStride(window);
  for (let y = 0; y < gridHeight(window); y++) {
    copyBytes(toPlane + 4 * y * toStride, plane + 4 * y * stride, 4 * width);
    const row: Pointer = toLinks + y * toStride;
    for (let x = 0; x < width; x++) setU8(row, x, getU8(row, x) | getU8(links, y * stride + x));
  }
}

/** The sum of squared differences between two planes that have zeros in their holes. */
export function planeError(first: Plane, second: Plane, width: i32, height: i32, stride: i32): f64 {
  let sum: f64 = 0;
  for (let y = 0; y < height; y++) {
    for (let pixel = y * stride; pixel < y * stride + width; pixel++) {
      const difference = f64(getI32(first, pixel) - getI32(second, pixel));
      sum += difference * difference;
    }
  }
  return sum;
}
