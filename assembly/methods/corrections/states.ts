// What is known of a pixel before its flag: how sharply the base bends there, and which neighbours were corrected.
// A pixel with neither is skipped, unless the stream signals it.

import { getI32, getU8, setU8 } from '../../runtime/mem';
import { states, width } from './frame';

export const BEND_CLASS: i32 = 7;
export const WEST_CORRECTED: i32 = 8;
export const NORTH_CORRECTED: i32 = 16;
export const DIAGONAL_CORRECTED: i32 = 32;
/** The last correction to the west or north lowered its sample. */
export const NEIGHBOR_FELL: i32 = 64;
/** The encoder's alone. */
export const VIOLATES: i32 = 128;
export const ACTIVE: i32 = BEND_CLASS | WEST_CORRECTED | NORTH_CORRECTED | DIAGONAL_CORRECTED;

/** The last row marks the one after it. */
export function stateBytes(columns: i32, rows: i32): i32 {
  return columns * (rows + 1) + 8;
}

/** @inline */
export function mark(pixel: i32, bits: i32): void {
  setU8(states, pixel, getU8(states, pixel) | bits);
}

/** Tells the four pixels that come after a corrected one and touch it. They wrap around the ends of rows. */
export function markNeighbors(pixel: i32): void {
  mark(pixel + 1, WEST_CORRECTED);
  mark(pixel + width, NORTH_CORRECTED);
  mark(pixel + width + 1, DIAGONAL_CORRECTED);
  if (width > 1) mark(pixel + width - 1, DIAGONAL_CORRECTED);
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
