// Sums of absolute differences between blocks of features. A block's width is a multiple of 16, and at most 128.

import { getU8, Pointer } from '../../runtime/mem';

export function difference(a: Pointer, b: Pointer, pitch: i32, width: i32, height: i32): i32 {
  let sum = 0;
  for (let row = 0; row < height * pitch; row += pitch) {
    for (let at = row; at < row + width; at++) sum += abs(getU8(a, at) - getU8(b, at));
  }
  return sum;
}

/** Over the pixels where `mask`, whose rows follow each other without a gap, is 255 and not 0. */
export function maskedDifference(a: Pointer, b: Pointer, pitch: i32, width: i32, height: i32, mask: Pointer): i32 {
  let sum = 0;
  for (let row = 0, flag = 0; row < height * pitch; row += pitch) {
    for (let at = row; at < row + width; at++, flag++) sum += abs(getU8(a, at) - getU8(b, at)) & getU8(mask, flag);
  }
  return sum;
}
