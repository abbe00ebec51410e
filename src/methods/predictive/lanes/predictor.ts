// What a stream says of a plane before its pixels: the weights of its taps, and how closely its model follows it.

import { TAPS } from '../../../../assembly/methods/lanes/layout.js';
import { MAGNITUDE_CONTEXTS } from '../../../../assembly/runtime/entropy/counter.js';
import { coderOf } from '../../../runtime/coder.js';
import type { Engine } from '../../../runtime/engine.js';
import { LEAST_PRECISION, MAX_PRECISION } from './format.js';

export interface Predictor {
  /** The bits of a weight's fraction. */
  precision: number;
  weights: readonly number[];
  /** From 0 to 3: the model learns from one step in 2 to this power, which saves time. */
  thinning: number;
}

export const NO_PREDICTOR: Predictor = { precision: MAX_PRECISION, weights: [], thinning: 0 };

/** Writes weights to the open stream, or reads them. */
export function codeWeights(engine: Engine, count: number, weights: readonly number[] = []): number[] {
  const { codeBits, codeMagnitude } = coderOf(engine);
  const counters = engine.allocate(4 * MAGNITUDE_CONTEXTS);
  return Array.from({ length: count }, (_, tap) => {
    const size = codeMagnitude(Math.abs(weights[tap] ?? 0), counters, 0);
    return size > 0 && codeBits(Number(weights[tap] < 0), 1) ? -size : size;
  });
}

/** A plane may keep the `last` one. */
export function codePredictor(engine: Engine, last = NO_PREDICTOR, wanted = last): Predictor {
  const { codeBits } = coderOf(engine);
  if (!codeBits(Number(wanted !== last), 1)) return last;
  const precision = Math.max(MAX_PRECISION - codeBits(MAX_PRECISION - wanted.precision, 3), LEAST_PRECISION);
  return { precision, thinning: codeBits(wanted.thinning, 2), weights: codeWeights(engine, TAPS, wanted.weights) };
}
