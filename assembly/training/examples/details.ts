// Codes a tier as `codeTier` does, and records an example of each node.

import { amplitudeOf, closeNode, isTurnedOver, openNode, startTier, truthOf } from '../../methods/pyramid/details';
import { DETAILS } from '../../methods/pyramid/family';
import { nextNode } from '../../methods/pyramid/scan';
import { NO_NODE, NOTES, Tier } from '../../methods/pyramid/tier';
import { clampF64 } from '../../runtime/math';
import { getI8, getI32 } from '../../runtime/mem';
import { ExampleLog, recordExample, setAnswer } from '../../runtime/network/examples';
import { Network, ONE } from '../../runtime/network/network';

/** The answers are the three true details in amplitudes, their indices, a bit for each that exists, and the amplitude. */
export function recordTier(
  coarse: Tier,
  fine: Tier,
  step: f64,
  dullness: f64,
  network: Network,
  log: ExampleLog,
): void {
  const scan = startTier(coarse, fine, step, dullness);
  for (let node = nextNode(scan); node !== NO_NODE; node = nextNode(scan)) {
    const present = openNode(node);
    if (present < 0) continue;
    const answers = recordExample(log, network);
    closeNode();
    for (let detail = 0; detail < DETAILS; detail++) {
      const note = getI8(getI32(coarse, NOTES), 4 * node + detail);
      setAnswer(answers, detail, i32(clampF64((truthOf(detail) * f64(ONE)) / amplitudeOf(), -32767, 32767)));
      // A note stops at 127. Beyond that, the truth takes as many doublings as the index.
      const index = abs(note) === 127 ? i32(clampF64(truthOf(detail), -32767, 32767)) : isTurnedOver() ? -note : note;
      setAnswer(answers, DETAILS + detail, index);
    }
    setAnswer(answers, 2 * DETAILS, present);
    setAnswer(answers, 2 * DETAILS + 1, i32(min(amplitudeOf() * f64(ONE), 32767)));
  }
}
