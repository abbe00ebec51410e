// Codes a run of a band's steps. All eight pixels of a step are coded before the model learns from any.

import { pollDeadline } from '../../runtime/deadline';
import { getI16, getI32, getU16, getWord, setI16, setI32, setU16 } from '../../runtime/mem';
import {
  ENTRIES,
  LANES,
  LEAST_STATE,
  NEXT_SYMBOL,
  NEXT_WORD,
  RANKS,
  SKEW,
  SLOT_BITS,
  SLOT_MASK,
  STARTS,
  STATES,
  STEP_BYTES,
  TOKENS,
  VECTOR,
} from './layout';
import { countEntry, refreshTables } from './model';
import { bandRanks, bandReference, coder, learningMask, rowsOf, trail, width } from './plane';
import { finishLane, predictLane } from './predict';
import { HOLE, readResidual, writeResidual } from './tokens';

/** Adds the token to the lane's entry. */
function decodeToken(lane: i32): void {
  const state = getI32(coder + STATES, lane);
  const slot = state & SLOT_MASK;
  let entry = getU16(coder + ENTRIES, lane);
  for (const last = entry + TOKENS - 1; entry < last && getU16(coder + STARTS, entry + 1) <= slot; ) entry++;
  setU16(coder + ENTRIES, lane, entry);
  const start = getU16(coder + STARTS, entry);
  let next = ((getU16(coder + STARTS, entry + 1) - start) & SLOT_MASK) * (state >> SLOT_BITS) + slot - start;
  if (next < LEAST_STATE) {
    const word = getI32(coder + NEXT_WORD, 0);
    next = (next << 16) | (getWord(word) & 0xffff);
    setI32(coder + NEXT_WORD, 0, word + 2);
  }
  setI32(coder + STATES, lane, next);
}

/** A symbol is where an entry's slots start and end, as two u16. */
function logSymbol(lane: i32): void {
  const symbol = getI32(coder + NEXT_SYMBOL, 0);
  setI32(symbol, 0, getWord(coder + STARTS + 2 * getU16(coder + ENTRIES, lane)));
  setI32(coder + NEXT_SYMBOL, 0, symbol + 4);
}

function walk(decoding: bool, first: i32, end: i32, top: i32): void {
  for (let step = first; step < end; step++) {
    pollDeadline(LANES);
    const learns = (step & learningMask(top)) === 0;
    for (let lane = 0; lane < LANES; lane++) {
      const at = trail + step * STEP_BYTES + 2 * lane;
      const pixel = step * VECTOR + 2 * lane;
      predictLane(at, bandReference + pixel, lane, lane < rowsOf(top) && ((step - SKEW * lane) & 0xffff) < width);
      setI16(coder + RANKS, lane, decoding ? 0 : getI16(bandRanks + pixel, 0));
      if (decoding) decodeToken(lane);
      else if (getI16(coder + RANKS, lane) !== 0) writeResidual(coder, lane);
      const isHole = (getU16(coder + ENTRIES, lane) & (TOKENS - 1)) === HOLE;
      if (!decoding) logSymbol(lane);
      else if (!isHole) readResidual(coder, lane);
      setI16(bandRanks + pixel, 0, getI16(coder + RANKS, lane));
      finishLane(at, bandReference + pixel, lane, getI16(coder + RANKS, lane), isHole);
      if (learns) countEntry(coder, getU16(coder + ENTRIES, lane));
    }
    if (learns) refreshTables(coder);
  }
}

/** `top` is the band's first row. */
export function decodeSteps(first: i32, end: i32, top: i32): void {
  walk(true, first, end, top);
}

export function encodeSteps(first: i32, end: i32, top: i32): void {
  walk(false, first, end, top);
}
