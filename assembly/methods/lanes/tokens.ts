// Between a rank and its token with raw bits, for one lane. The lane's prediction is in the coder's vectors.

import { getI8, getI16, getU8, getU16, setI16, setU16 } from '../../runtime/mem';
import { FIRST_RAW_CLASS } from './format';
import { CLASSES, Coder, ENTRIES, FLIPS, GUESSES, OTHERS, RANKS, TOKEN_BITS, TOKEN_FIRSTS, TOKENS } from './layout';
import { rankBits } from './plane';
import { readRaw, writeRaw } from './raw';

export const HOLE: i32 = 0;
/** Tokens 1 to 5 are the residuals 0, 1, -1, 2 and -2. Those after them cover ranges. */
export const LAST_EXACT_TOKEN: i32 = 5;
/** From here on, residuals are from the other surface. */
const FIRST_OTHER_TOKEN = 12;
const ESCAPE = 15;

/** Ranks and their differences wrap at 16 bits. @inline */
export function wrap(value: i32): i32 {
  return (value << 16) >> 16;
}

/** The residual's low bits, which are always raw. @inline */
function shiftOf(coder: Coder, lane: i32): i32 {
  return max((getI16(coder + CLASSES, lane) - FIRST_RAW_CLASS + 2) >> 1, 0);
}

/** Sets the lane's rank from its entry, whose token is not HOLE. @inline */
export function readResidual(coder: Coder, lane: i32): void {
  const token = getU16(coder + ENTRIES, lane) & (TOKENS - 1);
  if (token === ESCAPE) {
    setI16(coder + RANKS, lane, readRaw(coder, rankBits));
    return;
  }
  const shift = shiftOf(coder, lane);
  const first = (getI8(coder + TOKEN_FIRSTS, token) << shift) - ((1 << shift) >> 1);
  const residual = first + readRaw(coder, getU8(coder + TOKEN_BITS, token) + shift);
  const flip = getI16(coder + FLIPS, lane);
  const anchor = getI16(coder + (token < FIRST_OTHER_TOKEN ? GUESSES : OTHERS), lane);
  setI16(coder + RANKS, lane, anchor + ((residual ^ flip) - flip));
}

/** The token whose range around the guess holds a shifted residual, or ESCAPE. @inline */
function nearToken(steps: i32): i32 {
  const size = abs(steps);
  const pair = min(size, 3) + i32(size > 4) + i32(size > 8);
  return size > 24 ? ESCAPE : 2 * pair + i32(steps <= 0);
}

/** Sets the token of the lane's entry from its rank, which is not a hole. @inline */
export function writeResidual(coder: Coder, lane: i32): void {
  const rank = getI16(coder + RANKS, lane);
  const flip = getI16(coder + FLIPS, lane);
  const shift = shiftOf(coder, lane);
  const half = (1 << shift) >> 1;
  let residual = wrap(((rank - getI16(coder + GUESSES, lane)) ^ flip) - flip) + half;
  let token = nearToken(residual >> shift);
  const fromOther = wrap(((rank - getI16(coder + OTHERS, lane)) ^ flip) - flip) + half;
  const steps = fromOther >> shift;
  if (steps >= -8 && steps < 8 && 2 * abs(steps) + 2 < abs(residual >> shift)) {
    token = FIRST_OTHER_TOKEN + i32(steps !== 0) + i32(steps < -2 || steps > 1);
    residual = fromOther;
  }
  setU16(coder + ENTRIES, lane, (getU16(coder + ENTRIES, lane) & -TOKENS) | token);
  const offset = residual - (getI8(coder + TOKEN_FIRSTS, token) << shift);
  const isEscape = token === ESCAPE;
  writeRaw(coder, isEscape ? rank : offset, isEscape ? rankBits : getU8(coder + TOKEN_BITS, token) + shift);
}
