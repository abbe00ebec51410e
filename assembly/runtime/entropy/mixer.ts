// Logistic mixing: several opinions on a bit become one probability, with weights that follow the data.

import { MIXER_STATE } from '../layout';
import { clamp } from '../math';
import { getI32, Pointer, setI32 } from '../mem';
import { codeBit } from './coder';
import { MAX_MIXER_WEIGHT } from './format';
import { CERTAIN, Logit, Probability, squash } from './probability';

/** An i32 for each input, in 1/65,536, within ±8. */
export type Weights = Pointer;

export const UNIT_WEIGHT: i32 = 65536;

/** Sets one of up to 32 inputs, within ±4,095. @inline */
export function setMixerInput(index: i32, logit: Logit): void {
  setI32(MIXER_STATE, index, logit);
}

/** @inline */
export function mix(weights: Weights, inputs: i32): Probability {
  let sum = 0;
  for (let i = 0; i < inputs; i++) sum += (getI32(weights, i) >> 5) * getI32(MIXER_STATE, i);
  return squash(sum >> 11);
}

/** Codes a bit with the mix of the inputs, then takes a gradient step of `rate` / 4,096, which is at most 63. */
export function codeMixed(bit: i32, weights: Weights, inputs: i32, rate: i32): i32 {
  const p = mix(weights, inputs);
  const coded = codeBit(bit, p);
  const error = ((coded * CERTAIN - p) * rate) >> 4;
  for (let i = 0; i < inputs; i++) {
    const step = (error * getI32(MIXER_STATE, i) + 0x8000) >> 16;
    setI32(weights, i, clamp(getI32(weights, i) + step, -MAX_MIXER_WEIGHT, MAX_MIXER_WEIGHT));
  }
  return coded;
}
