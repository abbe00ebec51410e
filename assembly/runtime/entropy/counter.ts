// Adaptive estimates of a bit's probability, one for each context.

import { RATE_TABLE } from '../layout';
import { bitLength } from '../math';
import { getI32, getU16, Pointer, setI32 } from '../mem';
import { codeBit, codeBits } from './coder';
import { COUNTER_TARGET, FULL_CONFIDENCE, MAGNITUDE_MEMORY } from './format';
import { EVEN, Logit, Probability, stretch } from './probability';

/**
 * An array of i32 counters. The top 22 bits hold p - 1/2 and the low 10 the number of bits seen, so zeroed memory is
 * a fresh model.
 */
export type Counters = Pointer;

/** @inline */
export function probabilityOf(counters: Counters, context: i32): Probability {
  return ((getI32(counters, context) >> 16) + EVEN) | 1;
}

/** The counter's opinion as a mixer input, which is muted until it has seen a few bits. @inline */
export function logitOf(counters: Counters, context: i32): Logit {
  const rate = getU16(RATE_TABLE, getI32(counters, context) & 1023);
  return (stretch(probabilityOf(counters, context)) * (FULL_CONFIDENCE - rate)) >> 14;
}

/** Moves a counter towards `bit` by 1 / (seen + 1.5). It counts up to `memory` bits, at most 1,023. @inline */
export function learnBit(counters: Counters, context: i32, bit: i32, memory: i32): void {
  const counter = getI32(counters, context);
  const seen = counter & 1023;
  const p = counter >> 10;
  const gap = (bit !== 0 ? COUNTER_TARGET : -COUNTER_TARGET) - p;
  // The gap has 23 bits with its sign and the rate 15, so the product is taken in two parts.
  const rate = getU16(RATE_TABLE, seen);
  const move = ((gap >> 8) * rate + (((gap & 255) * rate) >> 8)) >> 7;
  setI32(counters, context, ((p + move) << 10) | (seen + i32(seen < memory)));
}

/** Codes a bit with one counter, which learns from it. */
export function codeAdaptive(bit: i32, counters: Counters, context: i32, memory: i32): i32 {
  const coded = codeBit(bit, probabilityOf(counters, context));
  learnBit(counters, context, coded, memory);
  return coded;
}

/** The counters that codeMagnitude uses. */
export const MAGNITUDE_CONTEXTS: i32 = 32;

/** Only a guard against overflow in a damaged stream: no method codes a value that long. */
const MAX_MAGNITUDE_BITS = 30;

/** Codes a value from 0 to 2^30 - 1: its bit length in adaptive unary, then the bits under the top one at even odds. */
export function codeMagnitude(value: i32, counters: Counters, firstContext: i32): i32 {
  const wanted = bitLength(value);
  let bits = 0;
  while (
    bits < MAX_MAGNITUDE_BITS &&
    codeAdaptive(i32(bits < wanted), counters, firstContext + bits, MAGNITUDE_MEMORY) !== 0
  )
    bits++;
  return bits === 0 ? 0 : (1 << (bits - 1)) | codeBits(value, bits - 1);
}
