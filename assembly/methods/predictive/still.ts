// In a frame that is mostly like the one before, each pixel first says whether it is unchanged.

import { Counters, codeAdaptive } from '../../runtime/entropy/counter';
import { getI32, Pointer } from '../../runtime/mem';
import { STILL_MEMORY } from './format';
import { rowBytes, toEarlier } from './window';

export const STILL_CONTEXTS: i32 = 64;

/** @inline */
function hasChanged(pixel: Pointer): i32 {
  return i32(getI32(pixel, 0) !== getI32(pixel + toEarlier, 0));
}

export function codeUnchanged(pixel: Pointer, counters: Counters): bool {
  const above = pixel - rowBytes;
  const earlier = pixel + toEarlier;
  const rank = getI32(earlier, 0);
  const changes = hasChanged(pixel - 4) + 2 * hasChanged(above - 4) + 4 * hasChanged(above) + 8 * hasChanged(above + 4);
  // Changes gather where the rank steps.
  const isFlat =
    rank === getI32(earlier, 1) &&
    rank === getI32(earlier + rowBytes, 0) &&
    rank === getI32(earlier, -1) &&
    rank === getI32(earlier - rowBytes, 0);
  return (
    codeAdaptive(1 - hasChanged(pixel), counters, changes + 16 * i32(isFlat) + 32 * i32(rank === 0), STILL_MEMORY) !== 0
  );
}

/** The share of the pixels that differ between two planes, among those that are not a hole in both. */
export function changedShare(plane: Pointer, earlier: Pointer, length: i32): f64 {
  let changed = 0;
  let measured = 1;
  for (let i = 0; i < length; i++) {
    changed += i32(getI32(plane, i) !== getI32(earlier, i));
    measured += i32((getI32(plane, i) | getI32(earlier, i)) !== 0);
  }
  return f64(changed) / f64(measured);
}
