// Lifting beside a contour: the missing neighbour is extrapolated from the samples of its coset on this side.

import { Direction, HOLE, isCut, LinkMask } from '../../runtime/grid';
import { getF32, getU8, setF32 } from '../../runtime/mem';
import { Coefficients } from './level';

/** How many samples an extension reads: 0 is zero, 1 symmetric, 2 linear, 3 quadratic and 4 cubic. */
export type Extension = i32;

/** The paper's filter C(z) = z - z (1 - 1/z)^N, with N as large as the extension and the next contour allow. */
function extrapolate(
  samples: Coefficients,
  links: LinkMask,
  target: i32,
  nearest: i32,
  pitch: i32,
  away: Direction,
  extension: Extension,
): f32 {
  if (extension === 0) return f32(0);
  let taps = 1;
  while (
    taps < extension &&
    !isCut(links, nearest + (taps - 1) * pitch, away) &&
    !isCut(links, target + taps * pitch, away)
  ) {
    taps++;
  }
  let sum: f64 = 0;
  let binomial = taps;
  for (let tap = 0; tap < taps; tap++) {
    sum += f64(binomial) * f64(getF32(samples, nearest + tap * pitch));
    binomial = i32((binomial * (tap + 1 - taps)) / (tap + 2));
  }
  return f32(sum);
}

/**
 * One lifting step on a sample that is cut on one side or both. Its neighbours are `before` and `before + pitch`, the
 * second in direction `forward`. A sample with neither is scaled by `loneGain`, to keep up with those that are lifted.
 */
export function liftBesideCut(
  samples: Coefficients,
  links: LinkMask,
  target: i32,
  before: i32,
  pitch: i32,
  forward: Direction,
  weight: f32,
  loneGain: f32,
  extension: Extension,
): void {
  if ((getU8(links, target) & HOLE) !== 0) return;
  const own = getF32(samples, target);
  const away = isCut(links, target, forward) ? forward ^ 2 : forward;
  if (isCut(links, target, away)) {
    setF32(samples, target, f32(own * loneGain));
    return;
  }
  const nearest = away === forward ? before + pitch : before;
  const missing = extrapolate(samples, links, target, nearest, away === forward ? pitch : -pitch, away, extension);
  setF32(samples, target, f32(own + f32(weight * f32(getF32(samples, nearest) + missing))));
}
