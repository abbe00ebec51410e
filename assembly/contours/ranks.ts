// The light hint's votes. As in shifts.ts, each small shift of a prediction scores how well its contours have matched a
// chain so far. But scores are bytes, and a move gets only the rank of the best shift that has it.

import { getU8, Pointer, setU8 } from '../runtime/mem';
import { NEARNESS_FALL, SPAN } from './hint/format';

/** A byte for each shift and side: 16 for each row, 8 for side 1, and 1 for each column. */
export type Scores = Pointer;
export const SCORES_BYTES: i32 = 16 * (2 * SPAN + 1);

/** @inline */
function average(a: i32, b: i32): i32 {
  return (a + b + 1) >> 1;
}

/**
 * Takes in a chain's last edgel. `tip` is its corner's address in the ridges. `ways` has a direction in each byte: that
 * of each of the three moves, and last the one back along the edgel. Returns the best rank for each in the same order.
 */
export function pollRanks(scores: Scores, tip: Pointer, stride: i32, ways: i32): i32 {
  let ranks = 0;
  for (let place = 0; place < SCORES_BYTES; place++) {
    const x = (place & 7) - SPAN;
    const y = (place >> 4) - SPAN;
    const both = getU8(tip, y * stride + x);
    const side = (place >> 1) & 4;
    const matches = (both >> (4 - side + (ways >> 24))) & 1;
    const old = getU8(scores, place);
    const score = average(old, average(old, average(old, 255 * matches)));
    setU8(scores, place, score);
    if (both === 0) continue;
    const rank = average(score, average(score, 255 - NEARNESS_FALL * (abs(x) + abs(y))));
    for (let shift = 0; shift < 32; shift += 8) {
      const isThere = shift === 24 ? matches : (both >> (side + ((ways >> shift) & 3))) & 1;
      if (isThere !== 0 && rank > ((ranks >> shift) & 255)) ranks = (ranks & ~(255 << shift)) | (rank << shift);
    }
  }
  return ranks;
}
