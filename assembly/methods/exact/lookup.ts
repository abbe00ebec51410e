// The two passes over a frame of integers: which values occur, and a table look-up.

import { pollDeadline } from '../../runtime/deadline';
import { getU16, Pointer, setU8, setU16 } from '../../runtime/mem';

/** Sets the byte of `present` for each value that occurs, and always that of 0. */
export function markIntegers(samples: Pointer, count: i32, present: Pointer): void {
  setU8(present, 0, 1);
  for (let i = 0; i < count; i++) setU8(present, getU16(samples, i), 1);
}

/** Replaces each integer by its entry in a table of 65,536. */
export function lookUpIntegers(samples: Pointer, count: i32, table: Pointer): void {
  for (let i = 0; i < count; i++) {
    if ((i & 4095) === 4095) pollDeadline(4096);
    setU16(samples, i, getU16(table, getU16(samples, i)));
  }
}
