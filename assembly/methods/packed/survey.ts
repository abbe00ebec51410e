// Picks a predictor from a few blocks, and moves wide ranks to and from planes of 16 bits.

import { pollDeadline, SLICE } from '../../runtime/deadline';
import { bitLength } from '../../runtime/math';
import { getU16, Pointer, setU16 } from '../../runtime/mem';
import { BLOCK } from './format';

/** Blocks that are tried. More choose better between predictors that are close anyway. */
const TRIED_BLOCKS = 100;

/** About how many bytes some blocks of `plane` would take, if `references` held the rank that predicts each. */
export function surveyBytes(plane: Pointer, references: Pointer, first: i32, end: i32, gradient: i32): i32 {
  let bytes = 0;
  for (let block = first + 1; block + BLOCK <= end; block += (i32(end / TRIED_BLOCKS) + BLOCK) | 1) {
    let union = 0;
    let left = 0;
    for (let i = block - 1; i < block + BLOCK; i++) {
      const rank = getU16(plane, i);
      const reference = getU16(references, i);
      const difference = rank === 0 || reference === 0 ? 0 : rank - reference;
      const residual = ((difference - gradient * left) << 16) >> 16;
      if (i >= block) union |= (residual << 1) ^ (residual >> 15);
      left = difference;
    }
    bytes += union === 2 ? 1 : bitLength(union);
  }
  return bytes;
}

/** Copies `count` 16-bit words, which lie `fromStep` words apart and go `toStep` apart. */
export function copyHalves(from: Pointer, fromStep: i32, to: Pointer, toStep: i32, count: i32): void {
  for (let first = 0; first < count; first += SLICE) {
    pollDeadline(SLICE);
    for (let i = first, end = min(first + SLICE, count); i < end; i++)
      setU16(to, i * toStep, getU16(from, i * fromStep));
  }
}
