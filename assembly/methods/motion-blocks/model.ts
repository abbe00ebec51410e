// The adaptive counters of block frames, which go on learning through a group, and the coding of a quantiser's index.

import { codeBits } from '../../runtime/entropy/coder';
import {
  Counters,
  codeAdaptive,
  codeMagnitude,
  MAGNITUDE_CONTEXTS,
  probabilityOf,
} from '../../runtime/entropy/counter';
import { BIT, bitCost, EVEN, squash } from '../../runtime/entropy/probability';
import { bitLength } from '../../runtime/math';
import { setI32 } from '../../runtime/mem';
import {
  BANDS,
  BINS,
  CLASSES,
  COUNTER_MEMORY,
  MAX_INDEX,
  MEAN_SCALES,
  PRIOR_LOGIT,
  PRIOR_SLOPE,
  PRIOR_WEIGHT,
  TOP_BLOCK_RANK,
  TRANSFORMS,
} from './format';

// Where each decision's counters start.
export const DIVIDED: i32 = 0;
export const CHANGED: i32 = DIVIDED + 3 * (TOP_BLOCK_RANK + 1);
export const SECOND_CANDIDATE: i32 = CHANGED + TOP_BLOCK_RANK + 1;
export const DIFFERENCE: i32 = SECOND_CANDIDATE + 2;
export const HAS_RESIDUAL: i32 = DIFFERENCE + 3 * MAGNITUDE_CONTEXTS;
export const SKIPPED: i32 = HAS_RESIDUAL + 3 * CLASSES;
export const LATER_TRANSFORM: i32 = SKIPPED + MAGNITUDE_CONTEXTS;
export const SIGN_DIFFERS: i32 = LATER_TRANSFORM + 6 * TRANSFORMS;
const ESCAPE = SIGN_DIFFERS + TRANSFORMS + 1;
const MAGNITUDES = ESCAPE + CLASSES * MAGNITUDE_CONTEXTS;

/** An index's context is CLASSES times one of these sets, plus the class of the indices around it. */
export const MEAN_SETS: i32 = TRANSFORMS * BANDS * CLASSES;
const INDEX_CONTEXTS = CLASSES * (MEAN_SETS + MEAN_SCALES);
export const BLOCK_MODEL_BYTES: i32 = 4 * (MAGNITUDES + BINS * INDEX_CONTEXTS);

let counters: Counters = 0;

/** `isFresh` is 1 for a model of zeros, and 0 for what an earlier frame left. */
export function useBlockModel(model: Counters, isFresh: i32): void {
  counters = model;
  for (let i = 0; i < isFresh * BINS * INDEX_CONTEXTS; i++) {
    const context = i32(i / BINS);
    const classes = (context % CLASSES) + (i32(context / CLASSES) % CLASSES);
    setI32(model, MAGNITUDES + i, ((squash(PRIOR_LOGIT + PRIOR_SLOPE * classes) - EVEN) << 16) | PRIOR_WEIGHT);
  }
}

/** 0, 1, 2, then up to 4, 8, 16 and beyond. @inline */
export function classOf(size: i32): i32 {
  return size === 0 ? 0 : min(1 + bitLength(size - 1), CLASSES - 1);
}

/** @inline */
export function codeFlag(flag: bool, context: i32): bool {
  return codeAdaptive(i32(flag), counters, context, COUNTER_MEMORY) !== 0;
}

/** In 1/256 of a bit. @inline */
export function flagCost(flag: bool, context: i32): i32 {
  return bitCost(i32(flag), probabilityOf(counters, context));
}

export function codeCount(count: i32, context: i32): i32 {
  return codeMagnitude(count, counters, context);
}

export function codeSigned(value: i32, context: i32): i32 {
  const magnitude = codeCount(abs(value), context);
  return magnitude !== 0 && codeBits(i32(value < 0), 1) !== 0 ? -magnitude : magnitude;
}

/** An index starts with this flag. @inline */
export function codeIsNonzero(index: i32, context: i32): bool {
  return codeAdaptive(i32(index !== 0), counters, MAGNITUDES + BINS * context, COUNTER_MEMORY) !== 0;
}

/** The rest of an index. Its sign is coded against that of `like`, with the counter `signs`, unless `like` is 0. */
export function codeNonzero(index: i32, context: i32, like: i32, signs: i32): i32 {
  let magnitude = 1;
  while (magnitude < BINS && codeFlag(abs(index) > magnitude, MAGNITUDES + BINS * context + magnitude)) magnitude++;
  if (magnitude === BINS) {
    const first = ESCAPE + (context % CLASSES) * MAGNITUDE_CONTEXTS;
    magnitude = min(BINS + codeMagnitude(max(abs(index) - BINS, 0), counters, first), MAX_INDEX);
  }
  const isNegative = like === 0 ? codeBits(i32(index < 0), 1) !== 0 : codeFlag((index ^ like) < 0, signs) !== like < 0;
  return isNegative ? -magnitude : magnitude;
}

/** In 1/256 of a bit. @inline */
export function zeroCost(context: i32): i32 {
  return flagCost(false, MAGNITUDES + BINS * context);
}

/** About what an index would take, in 1/256 of a bit. */
export function indexCost(index: i32, context: i32, like: i32, signs: i32): i32 {
  const magnitude = abs(index);
  let cost = index === 0 ? 0 : like === 0 ? BIT : flagCost((index ^ like) < 0, signs);
  for (let bin = 0; bin <= min(magnitude, BINS - 1); bin++)
    cost += flagCost(magnitude > bin, MAGNITUDES + BINS * context + bin);
  return magnitude < BINS ? cost : cost + BIT * (1 + 2 * bitLength(magnitude - BINS));
}
