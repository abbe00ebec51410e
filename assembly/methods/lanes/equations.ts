// The encoder's least-squares fit of the weights.

import { getF64, getU8, Pointer, setF64, setU8 } from '../../runtime/mem';
import { TAPS } from './layout';

/** Doubles: a row for each tap, with its products with the taps up to it, and one for the target. Then the sample. */
export type Equations = Pointer;

export const COLUMNS: i32 = TAPS + 1;
const SAMPLE = 8 * COLUMNS * COLUMNS;
const USED = SAMPLE + 8 * COLUMNS;
export const EQUATIONS_BYTES: i32 = USED + COLUMNS;

/** Column TAPS is the target. @inline */
export function setColumn(equations: Equations, column: i32, value: f64): void {
  setF64(equations + SAMPLE, column, value);
}

/** Most taps of most sensors are 0, and cost nothing here. */
export function addSample(equations: Equations, weight: f64): void {
  for (let column = 0, used = 0; column < COLUMNS; column++) {
    const value = getF64(equations + SAMPLE, column) * weight;
    if (value === 0) continue;
    setU8(equations + USED, used++, column);
    const row = equations + 8 * COLUMNS * column;
    for (let k = 0; k < used; k++) {
      const earlier = getU8(equations + USED, k);
      setF64(row, earlier, getF64(row, earlier) + value * getF64(equations + SAMPLE, earlier));
    }
  }
}
