// What a network that predicts a chain's moves is scored on, in nats.

import { STOP, STOPS, STRAIGHT, TURN_AGAIN, TURNS, TURNS_AGAIN } from '../../../assembly/contours/walker.js';
import { type Loss, logisticLoss } from '../trainer.js';

export const moveLoss: Loss = (outputs, gradient, values, at) => {
  const move = values[at];
  let loss = logisticLoss(outputs, gradient, STOPS, move === STOP);
  if (move !== STOP) loss += logisticLoss(outputs, gradient, TURNS, move !== STRAIGHT);
  if (move !== STOP && move !== STRAIGHT) loss += logisticLoss(outputs, gradient, TURNS_AGAIN, move === TURN_AGAIN);
  return loss;
};
