// Between RGBA and planes of Y, Cb and Cr as in JPEG, at 2^14 levels a unit.

import { pollDeadline } from '../../runtime/deadline';
import { Grid, gridHeight, gridStride, gridWidth, Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { BLUE_PER_CB, COLOR_UNIT, GREEN_PER_CB, GREEN_PER_CR, RED_PER_CR } from './format';

export const NEUTRAL: i32 = 128 * COLOR_UNIT;

export function splitColor(image: Pointer, luma: Plane, blue: Plane, red: Plane, grid: Grid): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x++) {
      const rgba = image + 4 * (y * width + x);
      const r = getU8(rgba, 0);
      const g = getU8(rgba, 1);
      const b = getU8(rgba, 2);
      setI32(luma, y * stride + x, 4899 * r + 9617 * g + 1868 * b);
      setI32(blue, y * stride + x, NEUTRAL - 2765 * r - 5427 * g + 8192 * b);
      setI32(red, y * stride + x, NEUTRAL + 8192 * r - 6860 * g - 1332 * b);
    }
  }
}

/** From 2^20 a unit. @inline */
function toByte(value: i32): i32 {
  return clamp((value + (1 << 19)) >> 20, 0, 255);
}

export function joinColor(image: Pointer, luma: Plane, blue: Plane, red: Plane, grid: Grid): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x++) {
      const rgba = image + 4 * (y * width + x);
      // Levels have 22 bits. The differences keep 15 of them and their factors have 13, so all sums fit an i32.
      const grey = getI32(luma, y * stride + x) << 6;
      const cb = (getI32(blue, y * stride + x) - NEUTRAL) >> 7;
      const cr = (getI32(red, y * stride + x) - NEUTRAL) >> 7;
      setU8(rgba, 0, toByte(grey + RED_PER_CR * cr));
      setU8(rgba, 1, toByte(grey + GREEN_PER_CB * cb + GREEN_PER_CR * cr));
      setU8(rgba, 2, toByte(grey + BLUE_PER_CB * cb));
      setU8(rgba, 3, 255);
    }
  }
}
