// Each small shift of a prediction keeps a score of how well its contours have matched a chain so far, and the shifts
// vote on the chain's next move.

import { Direction } from '../runtime/grid';
import { getI32, getU8, getU16, Pointer, setI32, setU16 } from '../runtime/mem';
import { MATCH_GAIN, REACH, SHIFT_PENALTY } from './hint/format';
import { STOP, STRAIGHT, TURN_AGAIN, TURN_BACK } from './walker';

/** A shift's place is 16 for each row, 8 for side 1, and 1 for each column. The last of each eight is unused. */
const PLACES: i32 = 16 * (2 * REACH + 1);

/** An i32 vote for each move; then two arrays of u16 by place: the scores, and the last 8 matches. */
export type Ballot = Pointer;
export const SCORES_OFFSET: i32 = 16;
export const MATCHES_OFFSET: i32 = SCORES_OFFSET + 2 * PLACES;
export const BALLOT_BYTES: i32 = MATCHES_OFFSET + 2 * PLACES;

/** Weights are under 2^20, and at most 98 are summed. @inline */
function vote(ballot: Ballot, cracks: i32, rank: i32, ways: i32): void {
  const weight = ((64 + (rank & 63)) << (rank >> 6)) >> 2;
  setI32(ballot, STRAIGHT, getI32(ballot, STRAIGHT) + weight * ((cracks >> (ways & 3)) & 1));
  setI32(ballot, TURN_AGAIN, getI32(ballot, TURN_AGAIN) + weight * ((cracks >> ((ways >> 2) & 3)) & 1));
  setI32(ballot, TURN_BACK, getI32(ballot, TURN_BACK) + weight * ((cracks >> (ways >> 4)) & 1));
  setI32(ballot, STOP, getI32(ballot, STOP) + weight * i32(cracks === 0));
}

/**
 * Takes in a chain's last edgel, which lies `behind` its tip. `tip` is that corner's address in the ridges, and `ways`
 * has the direction of each move, two bits each. Returns 128 times the greatest rank plus its place, or -1 if no shift
 * has a contour at the tip.
 */
export function pollShifts(ballot: Ballot, tip: Pointer, stride: i32, behind: Direction, ways: i32): i32 {
  for (let move = 0; move <= STOP; move++) setI32(ballot, move, 0);
  const scores = ballot + SCORES_OFFSET;
  const matches = ballot + MATCHES_OFFSET;
  let leader = -1;
  for (let y = -REACH; y <= REACH; y++) {
    for (let x = -REACH; x <= REACH; x++) {
      const both = getU8(tip, y * stride + x);
      const first = 16 * (y + REACH) + x + REACH;
      if ((both | getU16(scores, first) | getU16(scores, first + 8)) === 0) continue;
      for (let side = 0; side < 2; side++) {
        const place = first + 8 * side;
        const matched = (both >> (4 - 4 * side + behind)) & 1;
        const score = ((getU16(scores, place) * 7) >> 3) + MATCH_GAIN * matched;
        setU16(scores, place, score);
        setU16(matches, place, ((getU16(matches, place) << 1) | matched) & 255);
        const cracks = (both >> (4 * side)) & 15;
        if ((cracks | matched) === 0) continue;
        const rank = score + SHIFT_PENALTY * (2 * REACH - abs(x) - abs(y));
        vote(ballot, cracks, rank, ways);
        if (rank > leader >> 7) leader = (rank << 7) | place;
      }
    }
  }
  return leader;
}
