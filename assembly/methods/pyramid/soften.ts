// The encoder's side of soft contours: how soft a map's contours are, and a first guess at the sharp map behind it.

import { Direction, EAST, isCut, LinkMask, Plane, SOUTH, stepIndex } from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { getI32, getU8, setI32 } from '../../runtime/mem';

/** A ramp is measured over this many pixels on each side of its steepest crack. */
const REACH = 5;
const ROW_PITCH = 3;
/** So large that nearly any curvature gets the full push, while a plane, with none, gets nothing. */
const CURVATURE_GAIN: f64 = 1000;

/** Whether the 2 * REACH + 2 pixels around a crack have no cut. */
function isClear(links: LinkMask, pixel: i32, along: i32): bool {
  for (let i = 0; i <= REACH; i++)
    if (getU8(links, pixel + (i + 1) * along) !== 0 || getU8(links, pixel - i * along) !== 0) return false;
  return true;
}

/**
 * The mean width, in pixels, of the ramps that are steeper than `least`: a ramp's height over its steepest jump. It is
 * 1 for a sharp step, and 2.5 sigma for one under a Gaussian blur. Taller ramps count for more.
 */
export function rampWidth(plane: Plane, links: LinkMask, width: i32, height: i32, stride: i32, least: i32): f64 {
  let heights: f64 = 0;
  let jumps: f64 = 0;
  for (let y = 1; y < height; y += ROW_PITCH) {
    for (let pixel = y * stride; pixel < y * stride + width; pixel++) {
      const level = getI32(plane, pixel);
      const east = abs(getI32(plane, pixel + 1) - level);
      const south = abs(getI32(plane, pixel + stride) - level);
      const jump = max(east, south);
      if (jump < least) continue;
      const along = east > south ? 1 : stride;
      if (!isClear(links, pixel, along)) continue;
      const isPeak =
        jump > abs(level - getI32(plane, pixel - along)) &&
        jump >= abs(getI32(plane, pixel + 2 * along) - getI32(plane, pixel + along));
      if (!isPeak) continue;
      // The ramp ends where it turns back, or is less than an eighth as steep.
      const sign = getI32(plane, pixel + along) > level ? 1 : -1;
      let rise = jump;
      for (let side = -along; side <= along; side += 2 * along) {
        for (let i = 1; i <= REACH; i++) {
          const next = sign * (getI32(plane, pixel + i * side + along) - getI32(plane, pixel + i * side));
          if (8 * next < jump) break;
          rise += next;
        }
      }
      heights += f64(rise) * f64(rise);
      jumps += f64(rise) * f64(jump);
    }
  }
  return jumps > 0 ? heights / jumps : 1;
}

/** The mean slope to the linked neighbours in a direction and against it. @inline */
function slopeAt(plane: Plane, links: LinkMask, pixel: i32, direction: Direction, stride: i32): f64 {
  const ahead = i32(!isCut(links, pixel, direction));
  const behind = i32(!isCut(links, pixel, direction ^ 2));
  const along = stepIndex(direction, stride);
  return (
    f64(getI32(plane, pixel + ahead * along) - getI32(plane, pixel - behind * along)) / f64(max(ahead + behind, 1))
  );
}

/**
 * Pushes the two halves of each ramp apart, by sigma times the gradient, which leaves a jump where the ramp's
 * curvature changes sign. `once` and `twice` are the plane after one and two blurs, and give that curvature.
 */
export function sharpen(
  output: Plane,
  plane: Plane,
  once: Plane,
  twice: Plane,
  links: LinkMask,
  count: i32,
  stride: i32,
  sigma: f64,
): void {
  for (let pixel = 0; pixel < count; pixel++) {
    const across = slopeAt(plane, links, pixel, EAST, stride);
    const down = slopeAt(plane, links, pixel, SOUTH, stride);
    const limit = sigma * sqrt(across * across + down * down);
    const push = clampF64(CURVATURE_GAIN * f64(getI32(once, pixel) - getI32(twice, pixel)), -limit, limit);
    setI32(output, pixel, getI32(plane, pixel) + round(push));
  }
}
