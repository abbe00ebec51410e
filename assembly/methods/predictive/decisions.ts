// Codes residuals as binary decisions. A context has an i32 for each kind of decision. At normal effort that is a
// counter. At best effort it is a term that is added to the network's logit.

import { codeBit, codeBits } from '../../runtime/entropy/coder';
import { learnBit, probabilityOf } from '../../runtime/entropy/counter';
import { squash } from '../../runtime/entropy/probability';
import { bitLength, clamp } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { MAX_TERM, RESIDUAL_MEMORY } from './format';
import { learnOutput, output } from './network';

export type Context = Pointer;

// The decisions. Those that depend on the residual's sign come in pairs, the one for positive residuals first.
const NONZERO = 0;
const NEGATIVE = 1;
/** Seven pairs: whether the exponent is higher still, counted from the expected one. */
const HIGHER = 2;
const BELOW_EXPECTED = 16;
/** Whether the exponent is lower still: the first time, and after that. */
const LOWER = 18;
/** Four pairs, by the exponent: the bit under the top one. */
const SECOND_BIT = 20;
/** By the second bit. */
const THIRD_BIT = 28;
export const JUMP: i32 = 30;
export const HOLE: i32 = 31;
export const CONTEXT_BYTES: i32 = 4 * 32;

function decideByCounter(context: Context, decision: i32, bit: i32): i32 {
  const coded = codeBit(bit, probabilityOf(context, decision));
  learnBit(context, decision, coded, RESIDUAL_MEMORY);
  return coded;
}

export function decideByNetwork(context: Context, decision: i32, bit: i32): i32 {
  const term = getI32(context, decision);
  const p = squash((term + output(decision)) >> 8);
  const coded = codeBit(bit, p);
  const error = (coded << 16) - p;
  setI32(context, decision, clamp(term + ((error + 16) >> 5), -MAX_TERM, MAX_TERM));
  learnOutput(decision, error);
  return coded;
}

/** @inline */
function decide(isBest: bool, context: Context, decision: i32, bit: i32): i32 {
  return isBest ? decideByNetwork(context, decision, bit) : decideByCounter(context, decision, bit);
}

/** The sign, the place of the top bit, and the bits under that. */
function codeNonzero(isBest: bool, context: Context, residual: i32, expected: i32): i32 {
  const negative = decide(isBest, context, NEGATIVE, i32(residual < 0));
  const magnitude = residual < 0 ? i32(0 - residual) : residual;
  const wanted = bitLength(magnitude) - 1;
  let exponent = expected;
  if (expected > 0 && decide(isBest, context, BELOW_EXPECTED + negative, i32(wanted < expected)) !== 0) {
    for (exponent--; exponent > 0; exponent--) {
      if (decide(isBest, context, LOWER + i32(exponent < expected - 1), i32(wanted < exponent)) === 0) break;
    }
  } else {
    for (; exponent < 31; exponent++) {
      const decision = HIGHER + 2 * min(exponent - expected, 6) + negative;
      if (decide(isBest, context, decision, i32(wanted > exponent)) === 0) break;
    }
  }
  let coded = 1;
  if (exponent > 0) {
    const decision = SECOND_BIT + 2 * clamp(exponent - expected, 0, 3) + negative;
    coded = 2 + decide(isBest, context, decision, (magnitude >> (exponent - 1)) & 1);
  }
  if (exponent > 1) {
    coded = 2 * coded + decide(isBest, context, THIRD_BIT + (coded & 1), (magnitude >> (exponent - 2)) & 1);
  }
  if (exponent > 2) coded = (coded << (exponent - 2)) | codeBits(magnitude, exponent - 2);
  return i32((coded ^ -negative) + negative);
}

/** Codes any i32. The search for its top bit starts at the `expected` place. @inline */
export function codeResidual(isBest: bool, context: Context, residual: i32, expected: i32): i32 {
  if (decide(isBest, context, NONZERO, i32(residual !== 0)) === 0) return 0;
  return codeNonzero(isBest, context, residual, expected);
}
