// Lifting beside a contour: the missing neighbour is extrapolated from the samples of its coset on this side.

import { Direction, HOLE, isCut } from '../../runtime/grid';
import { getF32, getU8, setF32 } from '../../runtime/mem';
import { extension, forward, links, loneGain, pitch, samples, weight } from './lifting';

/** The paper's filter C(z) = z - z (1 - 1/z)^N, with N as large as the extension and the next contour allow. */
function extrapolate(target: i32, nearest: i32, away: Direction): f32 {
  const gap = away === forward ? pitch : -pitch;
  if (extension === 0) return f32(0);
  let taps = 1;
  while (
    taps < extension &&
    !isCut(links, nearest + (taps - 1) * gap, away) &&
    !isCut(links, target + taps * gap, away)
  ) {
    taps++;
  }
  let sum: f64 = 0;
  let binomial = taps;
  for (let tap = 0; tap < taps; tap++) {
    sum += f64(binomial) * f64(getF32(samples, nearest + tap * gap));
    binomial = i32((binomial * (tap + 1 - taps)) / (tap + 2));
  }
  return f32(sum);
}

/** The step in hand, on a sample that is cut on one side or both. Its neighbours are `before` and `before + pitch`. */
export function liftBesideCut(target: i32, before: i32): void {
  if ((getU8(links, target) & HOLE) !== 0) return;
  const own = getF32(samples, target);
  const away = isCut(links, target, forward) ? forward ^ 2 : forward;
  if (isCut(links, target, away)) {
    setF32(samples, target, f32(own * loneGain));
    return;
  }
  const nearest = away === forward ? before + pitch : before;
  const missing = extrapolate(target, nearest, away);
  setF32(samples, target, f32(own + f32(weight * f32(getF32(samples, nearest) + missing))));
}
