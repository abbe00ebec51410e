import { Pointer } from '../mem';
import { Activations, GROUP, groupBytes, NARROW, WEIGHT_SHIFT } from './layer';

export { Activations, GROUP, groupBytes, NARROW, WEIGHT_SHIFT };

/** @inline */
function finishEight(low: v128, high: v128, least: v128): v128 {
  return i16x8.max_s(i16x8.narrow_i32x4_s(i32x4.shr_s(low, WEIGHT_SHIFT), i32x4.shr_s(high, WEIGHT_SHIFT)), least);
}

/** Adds two pairs of inputs to the sums of four units. @inline */
function addTwoPairs(sums: v128, pair: v128, next: v128, weights: Pointer): v128 {
  const products = i32x4.add(
    i32x4.dot_i16x8_s(pair, v128.load(weights)),
    i32x4.dot_i16x8_s(next, v128.load(weights, 64)),
  );
  return i32x4.add(sums, products);
}

/** @inline */
export function applyLayer(
  output: Activations,
  outputs: i32,
  input: Activations,
  inputs: i32,
  parameters: Pointer,
  least: i32,
): Pointer {
  const floor = i16x8.splat(i16(least));
  const inputEnd = input + 2 * inputs;
  let at = parameters;
  if (outputs === NARROW) {
    let sums = v128.load(at);
    for (let from = input; from < inputEnd; from += 8, at += 128)
      sums = addTwoPairs(sums, v128.load32_splat(from), v128.load32_splat(from, 4), at + 64);
    v128.store64_lane(output, finishEight(sums, sums, floor), 0);
    return at + 64;
  }
  for (let first = 0; first < outputs; first += GROUP) {
    let a = v128.load(at);
    let b = v128.load(at, 16);
    let c = v128.load(at, 32);
    let d = v128.load(at, 48);
    at += 64;
    let from = input;
    do {
      const pair = v128.load32_splat(from);
      const next = v128.load32_splat(from, 4);
      a = i32x4.add(a, i32x4.add(i32x4.dot_i16x8_s(pair, v128.load(at)), i32x4.dot_i16x8_s(next, v128.load(at, 64))));
      b = i32x4.add(
        b,
        i32x4.add(i32x4.dot_i16x8_s(pair, v128.load(at, 16)), i32x4.dot_i16x8_s(next, v128.load(at, 80))),
      );
      c = i32x4.add(
        c,
        i32x4.add(i32x4.dot_i16x8_s(pair, v128.load(at, 32)), i32x4.dot_i16x8_s(next, v128.load(at, 96))),
      );
      d = i32x4.add(
        d,
        i32x4.add(i32x4.dot_i16x8_s(pair, v128.load(at, 48)), i32x4.dot_i16x8_s(next, v128.load(at, 112))),
      );
      from += 8;
      at += 128;
    } while (from < inputEnd);
    v128.store(output + 2 * first, finishEight(a, b, floor));
    v128.store(output + 2 * first, finishEight(c, d, floor), 16);
  }
  return at;
}
