// Codes the motion field in both directions: a quadtree of blocks, each with a mode and up to two motions.

import { pollDeadline } from '../../runtime/deadline';
import { codeBits } from '../../runtime/entropy/coder';
import { Counters, codeAdaptive, codeMagnitude, MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { getI32 } from '../../runtime/mem';
import { Candidates, candidateAt, candidateCount, cheapestCandidate, gatherCandidates } from './candidates';
import {
  BACK,
  cellAt,
  columns,
  FRESH,
  FRONT,
  FRONT_ABOVE,
  FRONT_BELOW,
  field,
  lastField,
  MODE,
  Motion,
  measureBlock,
  motionOf,
  motionOffset,
  motionX,
  motionY,
  partDepth,
  RANK,
  reference,
  rows,
  setBlock,
  WHOLE,
} from './field';
import { FIELD_MEMORY, MAX_CANDIDATES, TOP_RANK } from './format';

// Where each decision's counters start.
const DIVIDED = 0;
const NOT_WHOLE = DIVIDED + 4 * (TOP_RANK + 1);
const IS_FRESH = NOT_WHOLE + 3;
const IS_BELOW = IS_FRESH + 3;
const CHANGED = IS_BELOW + 1;
const LATER_CANDIDATE = CHANGED + 2 * (TOP_RANK + 1);
const VECTOR = LATER_CANDIDATE + 2 * MAX_CANDIDATES;
const OFFSET = VECTOR + MAGNITUDE_CONTEXTS;
export const FIELD_MODEL_BYTES: i32 = 4 * (OFFSET + MAGNITUDE_CONTEXTS);

let counters: Counters = 0;
let candidates: Candidates = 0;

function codeFlag(flag: bool, context: i32): bool {
  return codeAdaptive(i32(flag), counters, context, FIELD_MEMORY) !== 0;
}

function codeDifference(value: i32, base: i32, context: i32): i32 {
  const magnitude = codeMagnitude(abs(value - base), counters, context);
  if (magnitude === 0) return base;
  return codeBits(i32(value < base), 1) !== 0 ? base - magnitude : base + magnitude;
}

/** A whole block that takes its first candidate unchanged is skipped: it costs three likely flags. */
function codeMotion(motion: Motion, mode: i32, part: i32, column: i32, row: i32, rank: i32): Motion {
  gatherCandidates(candidates, column, row, rank, partDepth(mode, part));
  const wanted = cheapestCandidate(candidates, motion);
  const changed = codeFlag(candidateAt(candidates, wanted) !== motion, CHANGED + 2 * rank + i32(mode !== WHOLE));
  const last = candidateCount(candidates) - 1;
  let index = 0;
  while (index < last && codeFlag(index < wanted, LATER_CANDIDATE + 2 * index + i32(changed))) index++;
  const base = candidateAt(candidates, index);
  if (!changed) return base;
  const x = codeDifference(motionX(motion), motionX(base), VECTOR);
  const y = codeDifference(motionY(motion), motionY(base), VECTOR);
  return motionOf(x, y, codeDifference(motionOffset(motion), motionOffset(base), OFFSET));
}

/** How many of the cells to the left and above have a field from `low` to `high`. */
function neighborsWith(column: i32, row: i32, name: i32, low: i32, high: i32): i32 {
  const left = column > 0 ? getI32(cellAt(field, column - 1, row), name) : -1;
  const above = row > 0 ? getI32(cellAt(field, column, row - 1), name) : -1;
  return i32(left >= low && left <= high) + i32(above >= low && above <= high);
}

function codeMode(mode: i32, column: i32, row: i32): i32 {
  if (!codeFlag(mode !== WHOLE, NOT_WHOLE + neighborsWith(column, row, MODE, WHOLE, WHOLE))) return WHOLE;
  if (codeFlag(mode === FRESH, IS_FRESH + neighborsWith(column, row, MODE, FRESH, FRESH))) return FRESH;
  return codeFlag(mode === FRONT_BELOW, IS_BELOW) ? FRONT_BELOW : FRONT_ABOVE;
}

function codeBlock(column: i32, row: i32, rank: i32): void {
  if (column >= columns || row >= rows) return;
  pollDeadline(1);
  const cell = cellAt(field, column, row);
  if (rank > 0) {
    const finer =
      neighborsWith(column, row, RANK, 0, rank - 1) + i32(getI32(cellAt(lastField, column, row), RANK) < rank);
    if (codeFlag(getI32(cell, RANK) < rank, DIVIDED + 4 * rank + finer)) {
      const half = 1 << (rank - 1);
      for (let i = 0; i < 4; i++) codeBlock(column + (i & 1) * half, row + (i >> 1) * half, rank - 1);
      return;
    }
  }
  const mode = codeMode(getI32(cell, MODE), column, row);
  measureBlock(reference, column, row, rank, 0);
  const front = mode === FRESH ? 0 : codeMotion(getI32(cell, FRONT), mode, FRONT, column, row, rank);
  const back = mode < FRONT_ABOVE ? front : codeMotion(getI32(cell, BACK), mode, BACK, column, row, rank);
  setBlock(column, row, rank, mode, front, back);
}

/** Writes the open frame's field to the open stream, or reads it into a field of zeros. */
export function codeField(fieldCounters: Counters, scratch: Candidates): void {
  counters = fieldCounters;
  candidates = scratch;
  for (let row = 0; row < rows; row += 1 << TOP_RANK) {
    for (let column = 0; column < columns; column += 1 << TOP_RANK) codeBlock(column, row, TOP_RANK);
  }
}
