// Weighted least squares that forgets: it finds the sum of taps that has best predicted the recent pixels.

import { clampF64 } from '../../runtime/math';
import { getF32, getF64, Pointer, setF32, setF64 } from '../../runtime/mem';
import { FADE, LEAST_SPREAD, MAX_WEIGHT, NEGLIGIBLE, RELATIVE_RIDGE, RIDGE, SAMPLES_PER_SOLUTION } from './format';
import { addScaled, dot } from './vectors';
import { MAX_TAPS } from './window';

/** The sums of products of taps, a row for each; row `tapCount` is for the target. Only the lower triangle is read. */
let moments: Pointer = 0;
/** The same shape in f64, for the factors of L D L', with D on the diagonal. */
let factors: Pointer = 0;
let scaledRow: Pointer = 0;
export let regressionWeights: Pointer = 0;
let tapCount: i32 = 0;
let pending: i32 = 0;

const CELLS = (MAX_TAPS + 1) * MAX_TAPS;
export const REGRESSION_BYTES: i32 = 12 * CELLS + 12 * MAX_TAPS;

/** `memory` is zeros. */
export function startRegression(memory: Pointer, taps: i32): void {
  moments = memory;
  factors = moments + 4 * CELLS;
  scaledRow = factors + 8 * CELLS;
  regressionWeights = scaledRow + 8 * MAX_TAPS;
  tapCount = taps;
  pending = 0;
}

/** @inline */
export function regress(taps: Pointer): f32 {
  return dot(regressionWeights, taps, tapCount);
}

/** Factors the moments, and fades them. The target's row then holds the solution of L D y = b. */
function factorize(): void {
  for (let row = 0; row <= tapCount; row++) {
    const factorRow = factors + 8 * MAX_TAPS * row;
    for (let column = 0; column <= min(row, tapCount - 1); column++) {
      const moment = f64(getF32(moments, MAX_TAPS * row + column));
      setF32(moments, MAX_TAPS * row + column, f32(abs(moment) < NEGLIGIBLE ? 0 : moment * FADE));
      const other = factors + 8 * MAX_TAPS * column;
      let rest = moment;
      for (let k = 0; k < column; k++) rest -= getF64(scaledRow, k) * getF64(other, k);
      setF64(scaledRow, column, rest);
      if (column < row) setF64(factorRow, column, rest / getF64(other, column));
      else setF64(factorRow, column, clampF64(rest, 0, 1e300) + moment * RELATIVE_RIDGE + RIDGE);
    }
  }
}

function solve(): void {
  factorize();
  const solution = factors + 8 * MAX_TAPS * tapCount;
  for (let tap = tapCount - 1; tap >= 0; tap--) {
    const weight = clampF64(getF64(solution, tap), -MAX_WEIGHT, MAX_WEIGHT);
    setF32(regressionWeights, tap, f32(weight));
    for (let k = 0; k < tap; k++)
      setF64(solution, k, getF64(solution, k) - weight * getF64(factors, MAX_TAPS * tap + k));
  }
}

/** Quiet pixels count for more, since their bits depend more on the prediction. @inline */
export function importanceOf(activity: i32, miss: i32): f32 {
  const spread = f32(activity + 4 * miss + LEAST_SPREAD);
  return f32(f32(64) / f32(spread * spread));
}

export function addSample(taps: Pointer, target: f32, importance: f32): void {
  for (let row = 0; row <= tapCount; row++) {
    const value = row < tapCount ? getF32(taps, row) : target;
    if (value !== 0)
      addScaled(moments + 4 * MAX_TAPS * row, taps, min((row + 4) & -4, tapCount), f32(value * importance));
  }
  if (++pending < SAMPLES_PER_SOLUTION) return;
  pending = 0;
  solve();
}
