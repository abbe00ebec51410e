// A chain's latest steps as a network's inputs.

import { setI32 } from '../runtime/mem';
import { Network, ONE, setInput } from '../runtime/network/network';

export const DETAILED_STEPS: i32 = 20;
export const LATERAL_STEPS: i32 = 16;

/**
 * Sets two inputs for each step: how far it went ahead, and how far towards the hand. The steps are two bits each,
 * sixteen in `newer` and the rest in `older`. Those from `count` on are 0.
 */
export function setSteps(network: Network, newer: i32, older: i32, count: i32): void {
  for (let i = 0; i < DETAILED_STEPS; i++) {
    const step = (i < 16 ? newer : older) >> (2 * (i & 15));
    const signed = (ONE - (step & 2) * ONE) & 0xffff;
    setI32(network, i, i < count ? signed << ((step & 1) << 4) : 0);
  }
}

/** Sets an input for each of LATERAL_STEPS steps: how far it went towards the hand. */
export function setLateralSteps(network: Network, steps: i32): void {
  for (let i = 0; i < LATERAL_STEPS; i++) {
    const step = steps >> (2 * i);
    setInput(network, i, (step & 1) * (ONE - (step & 2) * ONE));
  }
}
