// Finds the tiles that have stood still since the keyframe, and gives them what they decoded to as their target.

import { Plane } from '../../runtime/grid';
import { getU8, Pointer, setU8 } from '../../runtime/mem';
import { columns, height, putTile, rows, spareTile, stride, width, windowAt, windowPitch } from './frame';
import { meanError, measured, measureTile, source, squaredError } from './measure';
import { copyTile, TILE } from './tile';

/** The library is opened with a step this many times finer than the frame's, to see changes this small. */
export const STEADY_FINENESS: f64 = 16;
/** In those steps. A tile is held while the RMS and the mean of its change stay under the first two. */
const MOST_CHANGE: f64 = 0.3;
const MOST_DRIFT: f64 = 0.1;
/** It is let go when its decoded mean is this far off: residuals nearby may have shifted it. */
const MOST_BIAS: f64 = 1.2;

function measureAgainst(plane: Plane, left: i32, top: i32): void {
  const window = windowAt(plane, left, top, 0);
  measureTile(left, top, window, windowPitch);
}

function isSteady(original: Plane, reference: Plane, left: i32, top: i32): bool {
  measureAgainst(original, left, top);
  if (squaredError > MOST_CHANGE * MOST_CHANGE * measured || abs(meanError) > MOST_DRIFT) return false;
  measureAgainst(reference, left, top);
  return abs(meanError) <= MOST_BIAS;
}

function copyInto(output: Plane, plane: Plane, left: i32, top: i32): void {
  const corner = 4 * (top * stride + left);
  if (left + TILE <= width && top + TILE <= height) {
    copyTile(output + corner, 4 * stride, plane + corner, 4 * stride);
    return;
  }
  const window = windowAt(plane, left, top, 0);
  copyTile(spareTile(1), 4 * TILE, window, windowPitch);
  putTile(output, left, top, spareTile(1));
}

/**
 * After `useSource`, writes the reference into `target` where the source is still the keyframe's `original`, and the
 * source elsewhere. `released` has a byte for each tile, which becomes 1 for good when it is not held. Returns how many are.
 */
export function holdSteady(target: Plane, original: Plane, reference: Plane, released: Pointer): i32 {
  let count = 0;
  for (let top = 0, tile = 0; top < TILE * rows; top += TILE) {
    for (let left = 0; left < TILE * columns; left += TILE, tile++) {
      const isHeld = getU8(released, tile) === 0 && isSteady(original, reference, left, top);
      setU8(released, tile, i32(!isHeld));
      copyInto(target, isHeld ? reference : source, left, top);
      count += i32(isHeld);
    }
  }
  return count;
}
