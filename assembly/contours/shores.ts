// Passes over the corners that no cut crack touches, which most are.

import { getWord, Pointer } from '../runtime/mem';

export const CLEAR_RUN: i32 = 16;

/**
 * From `from` on in steps of CLEAR_RUN, the first x at which so many corners of a row of links are not all clear; or one
 * past `last`. A crack shows in the pixels on both of its sides.
 */
export function skipClear(row: Pointer, stride: i32, from: i32, last: i32): i32 {
  let x = from;
  for (; x <= last; x += CLEAR_RUN) {
    let cuts = 0;
    for (let i = 0; i < CLEAR_RUN; i += 4) cuts |= getWord(row + x + i) | getWord(row + x + i - stride - 1);
    if (cuts !== 0) break;
  }
  return x;
}
