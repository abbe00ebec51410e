// Two passes over whole planes of `count` pixels.

import { pollDeadline, SLICE } from '../../runtime/deadline';
import { isHole, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, setI32 } from '../../runtime/mem';

/** A decoded plane can overshoot, and a damaged one by any amount. The solver's sums rely on the range. */
export function clampLevels(plane: Plane, count: i32): void {
  for (let first = 0; first < count; first += SLICE) {
    pollDeadline(SLICE);
    for (let pixel = first, end = min(first + SLICE, count); pixel < end; pixel++) {
      setI32(plane, pixel, clamp(getI32(plane, pixel), 0, MAX_LEVEL));
    }
  }
}

/** The sum of squared differences, without the holes. */
export function squaredError(a: Plane, b: Plane, links: LinkMask, count: i32): f64 {
  let sum: f64 = 0;
  for (let pixel = 0; pixel < count; pixel++) {
    const difference = isHole(links, pixel) ? 0 : f64(getI32(a, pixel) - getI32(b, pixel));
    sum += difference * difference;
  }
  return sum;
}
