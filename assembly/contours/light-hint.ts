// What the contours of a prediction tell the light move network: which moves their best shifts have, now and lately.

import { Direction } from '../runtime/grid';
import { fillBytes, getI32, Pointer, setI32 } from '../runtime/mem';
import { Network, ONE, setInputs } from '../runtime/network/network';
import { Ridges } from './alignment';
import { AGREEMENT_MEMORY, FAVOR_FALL, SURE_GAIN, SURE_RANK } from './hint/format';
import { pollRanks, SCORES_BYTES } from './ranks';
import { CORNER, HAND, headingOf, LENGTH, Walker } from './walker';

export const LIGHT_HINT_INPUTS: i32 = 16;

// The working memory, in i32 before the scores: the favours at the last two corners, and a running mean of those taken.
const LAST = 0;
const BEFORE_LAST = 1;
const AGREEMENT = 2;
const SCORES = 16;
export const LIGHT_HINT_BYTES: i32 = SCORES + SCORES_BYTES;

/** From 255 for the best rank down to 0 for one far behind it, or none. @inline */
function favorOf(rank: i32, best: i32): i32 {
  return rank === 0 ? 0 : max(255 - FAVOR_FALL * (best - rank), 0);
}

/** `favors` has a byte for each direction. @inline */
function favorAt(favors: i32, direction: Direction): i32 {
  return (favors >> (8 * (direction & 3))) & 255;
}

/** Sets the first LIGHT_HINT_INPUTS inputs. It is called at each corner of a chain. */
export function readLightHint(network: Network, memory: Pointer, ridges: Ridges, walker: Walker, stride: i32): void {
  if (getI32(walker, LENGTH) === 1) fillBytes(memory, 0, LIGHT_HINT_BYTES);
  const heading = headingOf(walker);
  const handward = (heading + getI32(walker, HAND)) & 3;
  const away = handward ^ 2;
  const ways = heading | (handward << 8) | (away << 16) | ((heading ^ 2) << 24);
  const ranks = pollRanks(memory + SCORES, ridges + getI32(walker, CORNER), stride, ways);
  const straight = ranks & 255;
  const again = (ranks >> 8) & 255;
  const back = (ranks >> 16) & 255;
  const behind = ranks >>> 24;
  const best = max(max(straight, again), max(back, behind));
  const last = getI32(memory, LAST);
  const beforeLast = getI32(memory, BEFORE_LAST);
  const agreement =
    getI32(memory, AGREEMENT) + ((favorAt(last, heading) - getI32(memory, AGREEMENT)) >> AGREEMENT_MEMORY);
  const favors =
    (favorOf(straight, best) << (8 * heading)) |
    (favorOf(again, best) << (8 * handward)) |
    (favorOf(back, best) << (8 * away));
  setInputs(network, 0, straight, again);
  setInputs(network, 2, back, best);
  setInputs(network, 4, favorAt(favors, heading), favorAt(favors, handward));
  setInputs(network, 6, favorAt(favors, away), favorOf(behind, best));
  setInputs(network, 8, favorAt(last, heading), favorAt(last, handward));
  setInputs(network, 10, favorAt(last, away), agreement);
  setInputs(network, 12, favorAt(beforeLast, handward), favorAt(beforeLast, away));
  setInputs(network, 14, max(SURE_GAIN * (best - SURE_RANK), 0), i32(best === 0) * ONE);
  setI32(memory, LAST, favors);
  setI32(memory, BEFORE_LAST, last);
  setI32(memory, AGREEMENT, agreement);
}
