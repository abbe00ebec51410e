// Probabilities, their logits and their costs, in fixed point.

import { COST_TABLE, RATE_TABLE, SQUASH_TABLE, STRETCH_TABLE } from '../layout';
import { clamp, exp2, LN2, log2, round } from '../math';
import { getI16, getU16, setI16, setU16 } from '../mem';
import { MAX_LOGIT } from './format';

export { MAX_LOGIT };

/** The chance that a bit is 1, in 1/65,536: from 1 to 65,535. */
export type Probability = i32;
/** ln(p / (1 - p)), in 1/256. */
export type Logit = i32;

export const CERTAIN: i32 = 65536;
export const EVEN: Probability = 32768;
/** Costs count 1/256 of a bit. */
export const BIT: i32 = 256;

/** ln((n + 0.5) / (n - 0.5)), to 1e-15 for n over 64. @inline */
function logStep(n: i32): f64 {
  const x = 0.5 / f64(n);
  return 2 * x * (1 + x * x * (1 / f64(3) + x * x * 0.2));
}

/** Fills the tables that this folder reads. It delays the first frame, so each entry builds on the one before. */
export function buildTables(): void {
  // ln p and ln(1 - p), for p = (i + 0.5) / 4,096.
  let likely = LN2 * log2(4095.5 / 4096);
  let unlikely = -13 * LN2;
  for (let i = 0; i < 2048; i++) {
    setI16(STRETCH_TABLE, i, round(256 * (unlikely - likely)));
    setI16(STRETCH_TABLE, 4095 - i, round(256 * (likely - unlikely)));
    setU16(COST_TABLE, i, round((-256 / LN2) * unlikely));
    setU16(COST_TABLE, 4095 - i, round((-256 / LN2) * likely));
    unlikely = i < 64 ? LN2 * log2((f64(i) + 1.5) / 4096) : unlikely + logStep(i + 1);
    likely -= logStep(4095 - i);
  }
  const shrinkage = exp2(-1 / (256 * LN2));
  let odds: f64 = 1;
  for (let logit = 0; logit <= MAX_LOGIT; logit++, odds *= shrinkage) {
    const p = min(round(65536 / (1 + odds)), CERTAIN - 1);
    setU16(SQUASH_TABLE, MAX_LOGIT + logit, p);
    setU16(SQUASH_TABLE, MAX_LOGIT - logit, CERTAIN - p);
  }
  for (let seen = 0; seen < 1024; seen++) setU16(RATE_TABLE, seen, i32(65536 / (2 * seen + 3)));
}

/** @inline */
export function stretch(p: Probability): Logit {
  return getI16(STRETCH_TABLE, p >> 4);
}

/** @inline */
export function squash(logit: Logit): Probability {
  return getU16(SQUASH_TABLE, clamp(logit, -MAX_LOGIT, MAX_LOGIT) + MAX_LOGIT);
}

/** What coding `bit` would cost, in 1/256 of a bit. @inline */
export function bitCost(bit: i32, p: Probability): i32 {
  return getU16(COST_TABLE, (bit !== 0 ? p : CERTAIN - p) >> 4);
}
