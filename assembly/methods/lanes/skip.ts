// Spans that are not coded, since they repeat the step before them or the reference.

import { getI16, Pointer, setI16 } from '../../runtime/mem';
import { SPAN } from './format';
import { LANES, MISS, SLOPE_X, SLOPE_Y, STEP_BYTES, VALUE, VECTOR, W } from './layout';
import { bandRanks, bandReference, trail } from './plane';
import { leave, leaveFlags } from './predict';

/** Whether the span that starts at a step holds the vectors from `source` on. */
export function spanEquals(step: i32, source: Pointer): bool {
  for (let i = 0; i < SPAN * LANES; i++) {
    if (getI16(bandRanks + step * VECTOR, i) !== getI16(source, i)) return false;
  }
  return true;
}

/** Copies vectors from `source` on, one after another, to a run of steps. They count as flat and well predicted. */
export function skipSteps(first: i32, end: i32, source: Pointer): void {
  for (let i = 0; i < (end - first) * LANES; i++) {
    const rank = getI16(source, i);
    const at = trail + (first + (i >> 3)) * STEP_BYTES + 2 * (i & 7);
    setI16(bandRanks + first * VECTOR, i, rank);
    leave(at, VALUE, rank !== 0 ? rank : getI16(at + VALUE + W, 0));
    leave(at, SLOPE_X, 0);
    leave(at, SLOPE_Y, 0);
    leave(at, MISS, 0);
    leaveFlags(at, rank === 0, rank === getI16(bandReference + first * VECTOR, i));
  }
}
