// The odds of the tokens: counts for each context, and a table of slots that is built from them now and then.

import { bitLength } from '../../runtime/math';
import { getI32, getU8, getU16, Pointer, setI32, setU8, setU16 } from '../../runtime/mem';
import { INCREMENT } from './format';
import {
  CLASS_TABLES,
  CONTEXTS,
  COUNTS,
  Coder,
  ENTRIES,
  FIRST_COARSE_CONTEXT,
  GATHERS,
  LANES,
  SMOOTH_CONTEXTS,
  SPREADS,
  TOKENS,
  VECTOR,
} from './layout';
import { buildTable } from './table';

/** Two classes for each doubling. */
function classOf(measure: i32): i32 {
  const bits = bitLength(measure);
  return measure < 4 ? measure >> 1 : 2 * bits - 4 + ((measure >> (bits - 2)) & 1);
}

/** Fills the tables of a zeroed coder that do not depend on the stream. */
export function buildFixedTables(coder: Coder): void {
  for (let i = 0; i < 16; i++) {
    setU8(coder + CLASS_TABLES, i, classOf(i << 1));
    setU8(coder + CLASS_TABLES + VECTOR, i, classOf(i << 4));
    setU8(coder + CLASS_TABLES + 2 * VECTOR, i, classOf(i << 8));
    for (let at = 0; at < VECTOR; at++) setU8(coder + SPREADS, i * VECTOR + at, 255);
    for (let lane = 0, word = 0; lane < 4; lane++) {
      if (((i >> lane) & 1) === 0) continue;
      // The encoder writes backwards, so its words go to the end of the low half.
      setU16(coder + SPREADS + i * VECTOR, 2 * lane, 0x0100 + 0x0202 * word);
      setU16(coder + GATHERS + i * VECTOR, 4 - popcnt(i) + word, 0x0100 + 0x0404 * lane);
      word++;
    }
  }
}

/** The smooth contexts share their priors across the kinds of reference. @inline */
export function priorOf(context: i32): i32 {
  return context < FIRST_COARSE_CONTEXT ? context % SMOOTH_CONTEXTS : context - FIRST_COARSE_CONTEXT + SMOOTH_CONTEXTS;
}

/** `priors` has a byte for each token of each prior: the square root of its count, from 1 to 45. */
export function startModel(coder: Coder, priors: Pointer): void {
  for (let context = 0; context < CONTEXTS; context++) {
    for (let token = 0; token < TOKENS; token++) {
      const root = getU8(priors, TOKENS * priorOf(context) + token);
      setI32(coder + COUNTS, TOKENS * context + token, root * root);
    }
    buildTable(coder, context);
  }
}

/** What an entry's word gains each time that it is coded. */
export const TALLY: i32 = INCREMENT - (1 << 16);

/** @inline */
export function countEntry(coder: Coder, entry: i32): void {
  setI32(coder + COUNTS, entry, getI32(coder + COUNTS, entry) + TALLY);
}

/** Ends a step, all of whose ENTRIES are counted. */
export function refreshTables(coder: Coder): void {
  for (let lane = 0; lane < LANES; lane++) {
    const entry = getU16(coder + ENTRIES, lane);
    if (getI32(coder + COUNTS, entry) < 0) buildTable(coder, entry >> 4);
  }
}
