// Records what the light network sees of hinted chains, by walking them as the contour coder does.

import { Chains, chainCount, chainLength, chainStart, chainSteps, cutCrack } from '../../contours/chains';
import { Hint, HintField } from '../../contours/hint';
import { predictAfterInputs } from '../../contours/light';
import { LIGHT_HINT_INPUTS, readLightHint } from '../../contours/light-hint';
import { moveCost } from '../../contours/moves';
import { forgetHabits, noteHabit } from '../../contours/outlook';
import { advance, CORNER, moveTowards, STOP, startWalker, Walker } from '../../contours/walker';
import { stepIndex } from '../../runtime/grid';
import { fillBytes, getI32, getU8 } from '../../runtime/mem';
import { ExampleLog, recordExample, setAnswer } from '../../runtime/network/examples';
import { BUFFER_BYTES, Network } from '../../runtime/network/network';

/** `chains` are in the order in which they are coded. They are cut into the hint's links. */
export function recordHintedMoves(
  log: ExampleLog,
  network: Network,
  hint: Hint,
  chains: Chains,
  walker: Walker,
  stride: i32,
): void {
  const links = getI32(hint, HintField.links);
  forgetHabits();
  for (let chain = 0; chain < chainCount(chains); chain++) {
    const steps = chainSteps(chains, chain);
    const length = chainLength(chains, chain);
    startWalker(walker, chainStart(chains, chain), getU8(steps, 0), stride);
    for (let i = 1; i <= length; i++) {
      const heading = getU8(steps, i - 1);
      cutCrack(links, getI32(walker, CORNER) - stepIndex(heading, stride), heading, stride);
      fillBytes(network, 0, BUFFER_BYTES);
      readLightHint(network, getI32(hint, HintField.memory), getI32(hint, HintField.ridges), walker, stride);
      predictAfterInputs(network, walker, links, stride, LIGHT_HINT_INPUTS);
      const move = i < length ? moveTowards(walker, getU8(steps, i)) : STOP;
      setAnswer(recordExample(log, network), 0, move);
      if (move === STOP) break;
      noteHabit(heading, getU8(steps, i));
      advance(walker, walker, getU8(steps, i), moveCost(network, move), stride);
    }
  }
}
