// The weights that a plane's prediction gives its taps.

import { TAPS } from '../../../../assembly/methods/lanes/layout.js';
import { MAGNITUDE_CONTEXTS } from '../../../../assembly/runtime/entropy/counter.js';
import { coderOf } from '../../../runtime/coder.js';
import type { Engine } from '../../../runtime/engine.js';
import { LEAST_PRECISION, MAX_PRECISION } from './format.js';

export interface Predictor {
  /** The bits of a weight's fraction. */
  precision: number;
  weights: readonly number[];
}

export const NO_PREDICTOR: Predictor = { precision: MAX_PRECISION, weights: [] };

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
  return { precision, weights: codeWeights(engine, TAPS, wanted.weights) };
}
