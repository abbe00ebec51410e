// One fully connected layer, in integers.

import { clamp } from '../math';
import { getI16, getI32, Pointer, setI16 } from '../mem';

/** An i16 for each unit, in 1/256. */
export type Activations = Pointer;

/** Outputs are computed in groups of this many. */
export const GROUP: i32 = 16;
/** Weights are in 1/1,024. */
export const WEIGHT_SHIFT: i32 = 10;

/**
 * `parameters` holds, for each group: an i32 bias for each output, then for each pair of inputs, two i16 weights for
 * each output. Results are clamped from `least` to 32,767. Returns where the parameters end.
 */
export function applyLayer(
  output: Activations,
  outputs: i32,
  input: Activations,
  inputs: i32,
  parameters: Pointer,
  least: i32,
): Pointer {
  let group = parameters;
  for (let first = 0; first < outputs; first += GROUP, group += 2 * GROUP * (inputs + 2)) {
    const weights = group + 4 * GROUP;
    for (let unit = 0; unit < GROUP; unit++) {
      let sum = getI32(group, unit);
      for (let i = 0, at = 2 * unit; i < inputs; i += 2, at += 2 * GROUP) {
        sum = i32(sum + getI16(input, i) * getI16(weights, at) + getI16(input, i + 1) * getI16(weights, at + 1));
      }
      setI16(output, first + unit, clamp(sum >> WEIGHT_SHIFT, least, 32767));
    }
  }
  return group;
}
