// The motions that a part is likely to have: those of the parts around it, the most similar in depth first.

import { bitLength } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import {
  BACK,
  Cell,
  cellAt,
  columns,
  FRESH,
  FRONT,
  field,
  lastField,
  levelsOf,
  MODE,
  Motion,
  motionOffset,
  motionX,
  motionY,
  rows,
} from './field';
import { AGE_HANDICAP, MAX_CANDIDATES } from './format';

/** A list's length, then a motion and its distance for each entry and a spare. */
export const CANDIDATES_BYTES: i32 = 4 + 8 * (MAX_CANDIDATES + 1);
export type Candidates = Pointer;

/** @inline */
export function candidateCount(list: Candidates): i32 {
  return getI32(list, 0);
}

/** @inline */
export function candidateAt(list: Candidates, index: i32): Motion {
  return getI32(list, 2 * index + 1);
}

/** @inline */
function distanceAt(list: Candidates, index: i32): i32 {
  return getI32(list, 2 * index + 2);
}

/** Keeps the list sorted by distance, with each motion once. On a tie the earlier offer goes first. */
function offer(list: Candidates, motion: Motion, distance: i32): void {
  const count = candidateCount(list);
  let at = 0;
  while (at < count && candidateAt(list, at) !== motion) at++;
  if (at === count) setI32(list, 0, min(count + 1, MAX_CANDIDATES));
  else if (distanceAt(list, at) <= distance) return;
  for (; at > 0 && distanceAt(list, at - 1) > distance; at--) {
    setI32(list, 2 * at + 1, candidateAt(list, at - 1));
    setI32(list, 2 * at + 2, distanceAt(list, at - 1));
  }
  setI32(list, 2 * at + 1, motion);
  setI32(list, 2 * at + 2, distance);
}

function offerCell(list: Candidates, cell: Cell, depth: i32, handicap: i32): void {
  if (getI32(cell, MODE) === FRESH) return;
  for (let part = FRONT; part <= BACK; part += 2) {
    offer(list, getI32(cell, part), abs(getI32(cell, part + 1) - depth) + handicap);
  }
}

/** Lists the candidates for a part at `depth` of a block. There is always at least one. */
export function gatherCandidates(list: Candidates, column: i32, row: i32, rank: i32, depth: i32): void {
  const right = min(column + (1 << rank), columns) - 1;
  const bottom = min(row + (1 << rank), rows) - 1;
  setI32(list, 0, 0);
  if (column > 0) {
    offerCell(list, cellAt(field, column - 1, row), depth, 0);
    offerCell(list, cellAt(field, column - 1, bottom), depth, 0);
  }
  if (row > 0) {
    offerCell(list, cellAt(field, column, row - 1), depth, 0);
    offerCell(list, cellAt(field, right, row - 1), depth, 0);
  }
  const handicap = levelsOf(AGE_HANDICAP);
  offerCell(list, cellAt(lastField, (column + right) >> 1, (row + bottom) >> 1), depth, handicap);
  offerCell(list, cellAt(lastField, min(right + 1, columns - 1), min(bottom + 1, rows - 1)), depth, 2 * handicap);
  offer(list, 0, 1 << 30);
}

/** @inline */
function componentBits(difference: i32): i32 {
  return 1 + 2 * bitLength(abs(difference));
}

/** About the bits of a motion that is coded against a candidate. @inline */
export function bitsFrom(list: Candidates, index: i32, motion: Motion): i32 {
  const base = candidateAt(list, index);
  if (base === motion) return 1 + index;
  const vectorBits = componentBits(motionX(motion) - motionX(base)) + componentBits(motionY(motion) - motionY(base));
  return 1 + index + vectorBits + componentBits(motionOffset(motion) - motionOffset(base));
}

export function cheapestCandidate(list: Candidates, motion: Motion): i32 {
  let best = 0;
  let least = bitsFrom(list, 0, motion);
  for (let index = 1; index < candidateCount(list); index++) {
    const bits = bitsFrom(list, index, motion);
    best = bits < least ? index : best;
    least = min(bits, least);
  }
  return best;
}
