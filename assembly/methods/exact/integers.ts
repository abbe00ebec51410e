// The palette of a frame of integers.

import { copyBytes, getI32, getU16, Pointer, setU16 } from '../../runtime/mem';

/** Fills `entries` with the blank, then the other values that are marked in `present`. Returns their number. */
export function listIntegers(present: Pointer, blank: i32, entries: Pointer): i32 {
  setU16(entries, 0, blank);
  let length = 1;
  for (let first = 0; first < 65536; first += 16) {
    const words = present + first;
    if ((getI32(words, 0) | getI32(words, 1) | getI32(words, 2) | getI32(words, 3)) === 0) continue;
    for (let value = first; value < first + 16; value += 4) {
      for (let marks = getI32(present, value >> 2); marks !== 0; marks &= marks - 1) {
        const found = value + (ctz(marks) >> 3);
        setU16(entries, length, found);
        length += i32(found !== blank);
      }
    }
  }
  return length;
}

/** Gives each entry its rank in `table`, and leaves the rest of the table as it is. */
export function invertEntries(entries: Pointer, length: i32, table: Pointer): void {
  for (let rank = 0; rank < length; rank++) setU16(table, getU16(entries, rank), rank);
}

/** Gives every integer a rank: that of the last entry which is not above it, and at least 1 unless it is the blank. */
export function invertToNearest(entries: Pointer, length: i32, table: Pointer): void {
  let rank = 1;
  let value = 0;
  for (; value < 65536 && (value === 0 || rank + 1 < length); value++) {
    while (rank + 1 < length && getU16(entries, rank + 1) <= value) rank++;
    setU16(table, value, rank);
  }
  // Most of the table lies past the last entry.
  for (let run = 1; value < 65536; value += run, run *= 2) {
    copyBytes(table + 2 * value, table + 2 * (value - run), 2 * min(run, 65536 - value));
  }
  setU16(table, getU16(entries, 0), 0);
}
