// Passes over the corners that no cut crack touches, which most are.

import { getU8, getWord, Pointer } from '../runtime/mem';

export const CORNER_RUN: i32 = 16;

/** A bit for each of so many corners along a row that may have a cut crack. One shows in the pixels on both of its sides. */
export function touchedCorners(links: Pointer, stride: i32): i32 {
  let touched = 0;
  for (let first = 0; first < CORNER_RUN; first += 4) {
    if ((getWord(links + first) | getWord(links + first - stride - 1)) === 0) continue;
    for (let i = first; i < first + 4; i++) touched |= i32((getU8(links, i) | getU8(links, i - stride - 1)) !== 0) << i;
  }
  return touched;
}
