// What each network of the lossy methods is scored on, in nats.

import { STOP, STOPS, STRAIGHT, TURN_AGAIN, TURNS, TURNS_AGAIN } from '../../../assembly/contours/walker.js';
import { EXPECTED, negativeBin, notZeroBin, overBin } from '../../../assembly/methods/pyramid/bins.js';
import { ERROR_PER_BIT } from '../../../src/methods/pyramid/details.js';
import { type Loss, logisticLoss } from '../trainer.js';

const DETAILS = 3;
const ONE = 256;
/** Within about this many steps, an error in a detail costs its square. Beyond, it is coded, and costs its logarithm. */
const KNEE = 0.7;
/** Nats for a squared step of error. */
const ERROR_WEIGHT = Math.LN2 / ERROR_PER_BIT;

export const moveLoss: Loss = (outputs, gradient, values, at) => {
  const move = values[at];
  let loss = logisticLoss(outputs, gradient, STOPS, move === STOP);
  if (move !== STOP) loss += logisticLoss(outputs, gradient, TURNS, move !== STRAIGHT);
  if (move !== STOP && move !== STRAIGHT) loss += logisticLoss(outputs, gradient, TURNS_AGAIN, move === TURN_AGAIN);
  return loss;
};

/** The answers are the three true details in amplitudes, their indices, which of them exist, and the amplitude. */
export const detailLoss: Loss = (outputs, gradient, values, at) => {
  const amplitude = values[at + 2 * DETAILS + 1] / ONE;
  let [loss, nonzero, largest] = [0, 0, 0];
  for (let detail = 0; detail < DETAILS; detail++) {
    if (!((values[at + 2 * DETAILS] >> detail) & 1)) continue;
    const miss = amplitude * (outputs[EXPECTED + detail] - values[at + detail] / ONE);
    const knee = KNEE + 0.3 * amplitude;
    const growth = 1 + (miss * miss) / (knee * knee);
    const weight = ERROR_WEIGHT * KNEE * KNEE * (0.3 + (0.7 * KNEE) / knee);
    loss += weight * Math.log(growth);
    gradient[EXPECTED + detail] = (2 * weight * miss * amplitude) / (knee * knee * growth);

    const index = values[at + DETAILS + detail];
    const size = Math.abs(index);
    loss += logisticLoss(outputs, gradient, notZeroBin(detail, nonzero), size > 0);
    if (size === 0) continue;
    loss += logisticLoss(outputs, gradient, negativeBin(detail), index < 0);
    for (let power = 0; power === 0 || size > 1 << (power - 1); power++) {
      loss += logisticLoss(outputs, gradient, overBin(detail, power, largest), size > 1 << power);
    }
    nonzero++;
    largest = Math.max(largest, size);
  }
  return loss;
};

/** Nodes with something to code are rare, so they are sampled more often. */
export function detailInterest(recorded: Int16Array, at: number): number {
  const amplitude = recorded[at + 2 * DETAILS + 1] / ONE;
  let energy = 0;
  for (let detail = 0; detail < DETAILS; detail++) energy += ((amplitude * recorded[at + detail]) / ONE) ** 2;
  return Math.min(0.03 + amplitude + 2 * Math.sqrt(energy), 1.5);
}
