// Raw bits, lowest first, in a stream of their own.

import { getI32, getU8, getWord, setI32, setWord } from '../../runtime/mem';
import { Coder, NEXT_RAW_BIT, NEXT_RAW_BYTE } from './layout';

/** @inline */
function advance(coder: Coder, count: i32): void {
  const bit = getI32(coder + NEXT_RAW_BIT, 0) + count;
  setI32(coder + NEXT_RAW_BYTE, 0, getI32(coder + NEXT_RAW_BYTE, 0) + (bit >> 3));
  setI32(coder + NEXT_RAW_BIT, 0, bit & 7);
}

/** At most 24 bits. @inline */
export function readRaw(coder: Coder, count: i32): i32 {
  const bits = (getWord(getI32(coder + NEXT_RAW_BYTE, 0)) >> getI32(coder + NEXT_RAW_BIT, 0)) & ((1 << count) - 1);
  advance(coder, count);
  return bits;
}

/** The low `count` bits of a value, at most 24. The stream's first byte starts as 0. @inline */
export function writeRaw(coder: Coder, value: i32, count: i32): void {
  const at = getI32(coder + NEXT_RAW_BYTE, 0);
  setWord(at, getU8(at, 0) | ((value & ((1 << count) - 1)) << getI32(coder + NEXT_RAW_BIT, 0)));
  advance(coder, count);
}
