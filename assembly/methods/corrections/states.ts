// What is known of a pixel before its flag: how sharply the base bends there, and whether a pixel near it was
// corrected. A pixel with neither is skipped, unless the stream signals it.

import { getI32, getU8, setU8 } from '../../runtime/mem';
import { states, width } from './frame';

export const BEND_CLASS: i32 = 7;
const NEAR_CORRECTION: i32 = 8;
export const ACTIVE: i32 = BEND_CLASS | NEAR_CORRECTION;
/** The pixel's own correction, once it is coded. */
export const ROSE: i32 = 16;
export const FELL: i32 = 32;
/** Where the bend class is not 0: the base bends upward there. */
export const HOLLOW: i32 = 64;
/** The encoder's alone. */
export const VIOLATES: i32 = 128;

/** The zeros before the first pixel, and after the last. It is a multiple of 4. */
export function stateMargin(columns: i32): i32 {
  return (2 * columns + 7) & -4;
}

/** @inline */
export function mark(pixel: i32, bits: i32): void {
  setU8(states, pixel, getU8(states, pixel) | bits);
}

/** Activates the pixels that come after a corrected one, and lie near it. They wrap around the ends of rows. */
export function markNeighbors(pixel: i32): void {
  mark(pixel + 1, NEAR_CORRECTION);
  mark(pixel + 2, NEAR_CORRECTION);
  for (let near = max(width - 2, 1); near <= width + 2; near++) mark(pixel + near, NEAR_CORRECTION);
  mark(pixel + 2 * width, NEAR_CORRECTION);
}

/** The first pixel from `from` on, and before `end`, with one of `bits` in its state; or `end`. @inline */
export function findState(from: i32, end: i32, bits: i32): i32 {
  let pixel = from;
  while (pixel < end && (getU8(states, pixel) & bits) === 0) {
    pixel++;
    while ((pixel & 3) === 0 && pixel < end && getI32(states, pixel >> 2) === 0) pixel += 4;
  }
  return min(pixel, end);
}
