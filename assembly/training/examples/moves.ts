// Walks chains as the contour coder did, and records an example of each move.

import { Chains, chainCount, chainLength, chainStart, chainSteps, cutCrack } from '../../contours/chains';
import { describeLightly, LIGHT_INPUTS, predictLightly } from '../../contours/light';
import { moveCost } from '../../contours/moves';
import { forgetHabits, noteHabit } from '../../contours/outlook';
import { advance, CORNER, headingOf, moveTowards, STOP, startWalker, Walker } from '../../contours/walker';
import { LinkMask } from '../../runtime/grid';
import { getI32, getU8 } from '../../runtime/mem';
import { ExampleLog, recordExample, setAnswer } from '../../runtime/network/examples';
import { Network, setInput } from '../../runtime/network/network';

/** For the light network. `chains` are in the decoder's order, and `links` do not have them yet. The answer is the move. */
export function recordMoves(
  chains: Chains,
  links: LinkMask,
  stride: i32,
  network: Network,
  walker: Walker,
  log: ExampleLog,
): void {
  forgetHabits();
  for (let chain = 0; chain < chainCount(chains); chain++) {
    const steps = chainSteps(chains, chain);
    startWalker(walker, chainStart(chains, chain), getU8(steps, 0), stride);
    cutCrack(links, chainStart(chains, chain), getU8(steps, 0), stride);
    for (let i = 1; ; i++) {
      const move = i < chainLength(chains, chain) ? moveTowards(walker, getU8(steps, i)) : STOP;
      for (let unset = describeLightly(network, walker, links, stride); unset < LIGHT_INPUTS; unset++)
        setInput(network, unset, 0);
      setAnswer(recordExample(log, network), 0, move);
      if (move === STOP) break;
      predictLightly(network, walker, links, stride);
      noteHabit(headingOf(walker), getU8(steps, i));
      cutCrack(links, getI32(walker, CORNER), getU8(steps, i), stride);
      advance(walker, walker, getU8(steps, i), moveCost(network, move), stride);
    }
  }
}
