// The encoder's choice of a piece's coefficients, by their error and their price.

import { getF32, Pointer, setI32 } from '../../runtime/mem';
import { Row } from './rows';
import { codeCoded, codeIndex, codeMore, MAX_INDEX, price, startPricing } from './syntax';

/** The squared error that 1/256 of a bit is worth, in squared steps. More spends fewer bits at each step. */
export const BIT_WORTH: f64 = 0.075 / 256;

/** The change of cost, in squared steps, from coding `index` where 0 would be assumed. */
function indexCost(index: i32, exact: f64, indices: Pointer, position: i32, kind: i32): f64 {
  startPricing();
  codeIndex(index, indices, position, kind);
  return f64(index) * (f64(index) - 2 * exact) + BIT_WORTH * f64(price);
}

function moreCost(more: bool, index: i32, position: i32, size: i32, kind: i32): f64 {
  startPricing();
  if (position + 1 < size) codeMore(more, index, position, kind);
  return BIT_WORTH * f64(price);
}

function codedCost(coded: bool, kind: i32): f64 {
  startPricing();
  codeCoded(coded, kind);
  return BIT_WORTH * f64(price);
}

/** Rounds each coefficient to the nearest index or the next towards 0, and returns the best count to keep. */
export function quantize(coefficients: Row, size: i32, step: f64, kind: i32, indices: Pointer): i32 {
  let end = size;
  while (end > 0 && f64(abs(getF32(coefficients, end - 1))) < 0.5 * step) end--;
  let count = 0;
  let least = codedCost(false, kind);
  let cost = codedCost(true, kind);
  for (let position = 0; position < end; position++) {
    const exact = f64(getF32(coefficients, position)) / step;
    const sign = exact < 0 ? -1 : 1;
    let index = sign * i32(min(abs(exact) + 0.5, f64(MAX_INDEX)));
    let own = indexCost(index, exact, indices, position, kind);
    if (index !== 0) {
      const lower = indexCost(index - sign, exact, indices, position, kind);
      if (lower < own) index -= sign;
      own = min(own, lower);
    }
    setI32(indices, position, index);
    cost += own;
    if (index === 0) continue;
    const ended = cost + moreCost(false, index, position, size, kind);
    if (ended < least) count = position + 1;
    least = min(least, ended);
    cost += moreCost(true, index, position, size, kind);
  }
  return count;
}
