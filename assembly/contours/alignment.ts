// Finds the contour of a prediction that a chain is following. It is seldom in just the right place, so small shifts of
// the prediction compete.

import { stepX, stepY } from '../runtime/grid';
import { fillBytes, getI32, getU8, getU16, Pointer } from '../runtime/mem';
import { Network, ONE, setInput } from '../runtime/network/network';
import { Corner } from './chains';
import { REACH } from './hint/format';
import { BALLOT_BYTES, Ballot, MATCHES_OFFSET, pollShifts } from './shifts';
import { CORNER, directionAfter, HAND, headingOf, LENGTH, STOP, TURN_AGAIN, TURN_BACK, Walker } from './walker';

/**
 * A byte for each corner, with RIDGE_MARGIN rows above and below. Bit d is set if a crack leaves the corner in
 * direction d with the higher level on its left (side 0), and bit 4 + d if with the higher on its right (side 1).
 */
export type Ridges = Pointer;

export const RIDGE_MARGIN: i32 = REACH + 2;
export const ALIGNMENT_BYTES: i32 = BALLOT_BYTES;

let votes: Ballot = 0;
// The shift and side with the greatest weight.
export let alignedCorner: Corner = 0;
export let alignedSide: i32 = 0;
let alignedX = 0;
let alignedY = 0;
let alignedMatches = 0;
let alignedRank = 0;
/** A bit for each of the last 32 edgels: whether the best shift at the time had it too. */
let agreement = 0;

/** @inline */
export function cracksOf(ridges: Ridges, corner: Corner, side: i32): i32 {
  return (getU8(ridges, corner) >> (side << 2)) & 15;
}

/** Takes in the walker's last edgel. Returns whether any contour is within reach. */
export function align(memory: Pointer, ridges: Ridges, walker: Walker, stride: i32): bool {
  const isFirst = getI32(walker, LENGTH) === 1;
  const ways = headingOf(walker) | (directionAfter(walker, TURN_AGAIN) << 2) | (directionAfter(walker, TURN_BACK) << 4);
  votes = memory;
  if (isFirst) fillBytes(memory, 0, ALIGNMENT_BYTES);
  const leader = pollShifts(memory, ridges + getI32(walker, CORNER), stride, headingOf(walker) ^ 2, ways);
  alignedRank = leader >> 7;
  if (leader >= 0) {
    const place = leader & 127;
    alignedX = (place & 7) - REACH;
    alignedY = (place >> 4) - REACH;
    alignedSide = (place >> 3) & 1;
    alignedCorner = getI32(walker, CORNER) + alignedY * stride + alignedX;
    alignedMatches = getU16(memory + MATCHES_OFFSET, place);
  }
  agreement = (isFirst ? 0 : agreement << 1) | i32(alignedRank >= 0 && (alignedMatches & 3) === 3);
  return alignedRank >= 0;
}

/** Sets 16 inputs: the votes, the best shift as the walker sees it, and how well that has matched. */
export function describeAlignment(network: Network, first: i32, walker: Walker): void {
  let total = 1;
  for (let move = 0; move <= STOP; move++) total += getI32(votes, move);
  for (let move = 0; move <= STOP; move++) {
    const share = f64(getI32(votes, move)) / f64(total);
    setInput(network, first + 2 * move, i32(share * f64(2 * ONE)));
    setInput(network, first + 2 * move + 1, i32(sqrt(sqrt(share)) * f64(2 * ONE)));
  }
  const heading = headingOf(walker);
  const towards = (heading + getI32(walker, HAND)) & 3;
  setInput(network, first + 8, (alignedX * stepX(heading) + alignedY * stepY(heading)) * (ONE >> 1));
  setInput(network, first + 9, (alignedX * stepX(towards) + alignedY * stepY(towards)) * (ONE >> 1));
  setInput(network, first + 10, (alignedX | alignedY) === 0 ? ONE : 0);
  setInput(network, first + 11, alignedRank >> 1);
  setInput(network, first + 12, alignedMatches === 255 ? ONE : 0);
  setInput(network, first + 13, popcnt(agreement) * (ONE >> 4));
  setInput(network, first + 14, min(ctz(~agreement), 32) * (ONE >> 4));
  setInput(network, first + 15, agreement === -1 ? ONE : 0);
}
