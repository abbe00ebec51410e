// The encoder's choice of an index, by rate and distortion.

import { MAX_INDEX } from './format';
import { indexCost } from './model';

/** The squared error, in steps, that one bit is worth. */
export const ERROR_PER_BIT: f64 = 0.09;
/** Costs count 1/256 of a bit. */
export const COST_PER_ERROR: f64 = 256 / ERROR_PER_BIT;

/** The rate and distortion of the index that was chosen last. */
export let chosenCost: f64 = 0;

/** The nearest index to `steps`, or the next towards 0. The other arguments are those of `codeNonzero`. */
export function chooseIndex(steps: f64, context: i32, like: i32, signs: i32): i32 {
  const sign = steps < 0 ? -1 : 1;
  const nearest = sign * i32(min(abs(steps) + 0.5, f64(MAX_INDEX)));
  const error = steps - f64(nearest);
  chosenCost = COST_PER_ERROR * error * error + f64(indexCost(nearest, context, like, signs));
  if (nearest === 0) return 0;
  const larger = error + f64(sign);
  const cost = COST_PER_ERROR * larger * larger + f64(indexCost(nearest - sign, context, like, signs));
  if (cost >= chosenCost) return nearest;
  chosenCost = cost;
  return nearest - sign;
}
