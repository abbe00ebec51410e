// Orders the starting points of tracing, strongest first.

import { getI32, getU8, Pointer, setI32 } from '../runtime/mem';

/** A strength is a byte. */
export const STRENGTHS: i32 = 256;
/** Pixels come in whole runs of this many, and most runs have no strength. */
const RUN = 16;

/** @inline */
function isBlank(run: Pointer): bool {
  return (getI32(run, 0) | getI32(run, 1) | getI32(run, 2) | getI32(run, 3)) === 0;
}

/** Counts the pixels of each strength into STRENGTHS zeroed i32, and returns how many are not 0. */
export function countSeeds(histogram: Pointer, strengths: Pointer, count: i32): i32 {
  for (let first = 0; first < count; first += RUN) {
    if (isBlank(strengths + first)) continue;
    for (let word = first >> 2; word < (first + RUN) >> 2; word++) {
      for (let four = getI32(strengths, word); four !== 0; four >>>= 8)
        setI32(histogram, four & 255, getI32(histogram, four & 255) + 1);
    }
  }
  let total = 0;
  for (let strength = 255; strength > 0; strength--) {
    const size = getI32(histogram, strength);
    setI32(histogram, strength, total);
    total += size;
  }
  return total;
}

/** A counting sort, with the histogram as `countSeeds` left it. */
export function sortSeeds(seeds: Pointer, histogram: Pointer, strengths: Pointer, count: i32): void {
  for (let first = 0; first < count; first += RUN) {
    if (isBlank(strengths + first)) continue;
    for (let pixel = first; pixel < first + RUN; pixel++) {
      const strength = getU8(strengths, pixel);
      if (strength === 0) continue;
      setI32(seeds, getI32(histogram, strength), pixel);
      setI32(histogram, strength, getI32(histogram, strength) + 1);
    }
  }
}
