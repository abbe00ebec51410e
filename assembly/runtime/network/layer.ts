// One fully connected layer, in integers.

import { clamp } from '../math';
import { getI16, getI32, imul, Pointer, setI16 } from '../mem';

/** An i16 for each unit, in 1/256. */
export type Activations = Pointer;

/** Outputs are computed in groups of this many. */
export const GROUP: i32 = 16;
/** A last layer may be this narrow instead. Its parameters are still those of a whole group. */
export const NARROW: i32 = 4;
/** Weights are in 1/1,024. */
export const WEIGHT_SHIFT: i32 = 10;

/** The parameters of one group. @inline */
export function groupBytes(inputs: i32): i32 {
  return 2 * GROUP * (inputs + 2);
}

/** @inline */
export function finishUnit(sum: i32, least: i32): i32 {
  return clamp(sum >> WEIGHT_SHIFT, least, 32767);
}

/** Adds a pair of inputs to a unit's sum. @inline */
export function addPair(sum: i32, first: i32, second: i32, weights: Pointer, unit: i32): i32 {
  return i32(sum + imul(first, getI16(weights, 2 * unit)) + imul(second, getI16(weights, 2 * unit + 1)));
}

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
  // Four units at a time share the loads of the inputs, and skip the pairs that a ReLU has silenced.
  for (let unit = 0; unit < outputs; unit += 4) {
    let at = parameters + (unit >> ctz(GROUP)) * groupBytes(inputs) + 4 * (unit & (GROUP - 1));
    let a = getI32(at, 0);
    let b = getI32(at, 1);
    let c = getI32(at, 2);
    let d = getI32(at, 3);
    for (let pair = 0; pair < inputs >> 1; pair++) {
      at += 4 * GROUP;
      const both = getI32(input, pair);
      if (both === 0) continue;
      const first = (both << 16) >> 16;
      const second = both >> 16;
      a = addPair(a, first, second, at, 0);
      b = addPair(b, first, second, at, 1);
      c = addPair(c, first, second, at, 2);
      d = addPair(d, first, second, at, 3);
    }
    setI16(output, unit, finishUnit(a, least));
    setI16(output, unit + 1, finishUnit(b, least));
    setI16(output, unit + 2, finishUnit(c, least));
    setI16(output, unit + 3, finishUnit(d, least));
  }
  return parameters + ((outputs + GROUP - 1) >> ctz(GROUP)) * groupBytes(inputs);
}
