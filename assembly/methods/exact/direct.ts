// Floats without a palette. A rank is the sample's bits less the blank's, word by word and without borrow. Its lowest
// word then drops the bits that are 0 in every rank, as they are in floats that were widened.

import { pollDeadline } from '../../runtime/deadline';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { Size } from './samples';

/** From 0 to 31. */
export function sharedZeroBits(samples: Pointer, count: i32, size: Size, blank: Pointer): i32 {
  let union = 1 << 31;
  for (let i = 0; i < count && (union & 1) === 0; i++) union |= getI32(samples + i * size, 0) - getI32(blank, 0);
  return ctz(union);
}

export function toDirectRanks(samples: Pointer, count: i32, size: Size, blank: Pointer, shift: i32): void {
  for (let at = samples; at < samples + count * size; at += size) {
    if ((at & 0x3ff8) === 0) pollDeadline(4096);
    setI32(at, 0, (getI32(at, 0) - getI32(blank, 0)) >>> shift);
    if (size === 8) setI32(at, 1, getI32(at, 1) - getI32(blank, 1));
  }
}

export function fromDirectRanks(ranks: Pointer, count: i32, size: Size, blank: Pointer, shift: i32): void {
  for (let at = ranks; at < ranks + count * size; at += size) {
    if ((at & 0x3ff8) === 0) pollDeadline(4096);
    setI32(at, 0, (getI32(at, 0) << shift) + getI32(blank, 0));
    if (size === 8) setI32(at, 1, getI32(at, 1) + getI32(blank, 1));
  }
}
