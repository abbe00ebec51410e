// The encoder's first guess at the sharp map behind a soft one.

import {
  Direction,
  EAST,
  Grid,
  gridHeight,
  gridStride,
  isCut,
  LinkMask,
  Plane,
  SOUTH,
  stepIndex,
} from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';

export enum SharpenField {
  plane,
  /** The plane after one blur and after two, which give its curvature. */
  once,
  twice,
  links,
}

/** So large that nearly any curvature gets the full push, while a plane, with none, gets nothing. */
export const CURVATURE_GAIN: f64 = 1000;

/** The mean slope to the linked neighbours in a direction and against it. @inline */
function slopeAt(plane: Plane, links: LinkMask, pixel: i32, direction: Direction, stride: i32): f64 {
  const ahead = i32(!isCut(links, pixel, direction));
  const behind = i32(!isCut(links, pixel, direction ^ 2));
  const along = stepIndex(direction, stride);
  const rise = f64(getI32(plane, pixel + ahead * along) - getI32(plane, pixel - behind * along));
  return (ahead & behind) !== 0 ? 0.5 * rise : rise;
}

export function sharpenPixel(planes: Pointer, pixel: i32, stride: i32, sigma: f64): i32 {
  const plane = getI32(planes, SharpenField.plane);
  const across = slopeAt(plane, getI32(planes, SharpenField.links), pixel, EAST, stride);
  const down = slopeAt(plane, getI32(planes, SharpenField.links), pixel, SOUTH, stride);
  const limit = sigma * sqrt(across * across + down * down);
  const curvature =
    getI32(getI32(planes, SharpenField.once), pixel) - getI32(getI32(planes, SharpenField.twice), pixel);
  return getI32(plane, pixel) + round(clampF64(CURVATURE_GAIN * f64(curvature), -limit, limit));
}

/**
 * Pushes the two halves of each ramp apart, by sigma times the gradient, which leaves a jump where the ramp's
 * curvature changes sign.
 */
export function sharpen(output: Plane, planes: Pointer, grid: Grid, sigma: f64): void {
  const stride = gridStride(grid);
  for (let pixel = 0; pixel < gridHeight(grid) * stride; pixel++)
    setI32(output, pixel, sharpenPixel(planes, pixel, stride, sigma));
}
