// The synthesized view matching error (equation 1): how unlike a pixel is to its match in the other picture.

import { round } from '../../runtime/math';
import { fillBytes, getF32, getF64, getU8, Pointer, setF32, setU8 } from '../../runtime/mem';
import { isMeasured, nearnessOf } from '../warp/units';
import { height, stride, unit, Values, width } from './maps';

/** What matchingError gives for a match outside the other picture. */
export const NO_MATCH: f64 = -1;
/** Errors stop here, so that a highlight or an occlusion cannot outvote its surroundings. */
const MAX_ERROR: f64 = 60;
/** A pixel is hidden if another lands on it with a disparity greater by this many pixels. */
const OCCLUSION_MARGIN: f64 = 1.5;

let own: Pointer = 0;
let other: Pointer = 0;
/** -1 if the other camera is to the right, and 1 if it is to the left. */
let towards: f64 = 0;

export function openPictures(color: Pointer, otherColor: Pointer, direction: i32): void {
  own = color;
  other = otherColor;
  towards = f64(direction);
}

/** Summed over red, green and blue, with the other picture interpolated linearly. */
export function matchingError(x: i32, y: i32, disparity: f64): f64 {
  const at = f64(x) + towards * disparity;
  if (!(at >= 0 && at <= f64(width - 1))) return NO_MATCH;
  const whole = i32(at);
  const fraction = at - f64(whole);
  const pixel = own + 4 * (y * width + x);
  const before = other + 4 * (y * width + whole);
  const after = whole + 1 < width ? before + 4 : before;
  let error: f64 = 0;
  for (let channel = 0; channel < 3; channel++) {
    const start = getU8(before, channel);
    error += abs(f64(start - getU8(pixel, channel)) + fraction * f64(getU8(after, channel) - start));
  }
  return min(error, MAX_ERROR);
}

/** Sets a byte for each pixel that the other camera cannot see. `nearest` is a row of f32. */
export function findOcclusions(values: Values, hidden: Pointer, nearest: Pointer): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) setF32(nearest, x, f32(-1e30));
    fillBytes(hidden + y * stride, 1, width);
    // The first round fills a z-buffer, and the second reads it.
    for (let reading = 0; reading < 2; reading++) {
      for (let x = 0; x < width; x++) {
        const value = getF64(values, y * stride + x);
        const disparity = nearnessOf(unit, value);
        const at = f64(x) + towards * disparity;
        if (!(isMeasured(unit, value) && at >= 0 && at <= f64(width - 1))) continue;
        const match = round(at);
        if (reading === 0) setF32(nearest, match, max(getF32(nearest, match), f32(disparity)));
        else setU8(hidden, y * stride + x, i32(f64(getF32(nearest, match)) > disparity + OCCLUSION_MARGIN));
      }
    }
  }
}
