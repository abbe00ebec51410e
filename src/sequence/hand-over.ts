// How a keyframe hands over to the method that codes the frames after it.

import type { History, Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import type { Header } from '../samples.js';
import type { Samples } from '../types.js';

export const canFollow = (interMethod: Revision, method: Revision): boolean =>
  !method.takeOver && (interMethod.takeOver ? interMethod.family === method.family : interMethod === method);

/** Turns the history that a keyframe left into the inter method's. */
export function handOver(
  engine: Engine,
  interMethod: Revision,
  history: History,
  header: Header,
  samples: () => Samples,
): void {
  if (interMethod.takeOver) history.state = interMethod.takeOver(engine, header, history.state, samples);
}
