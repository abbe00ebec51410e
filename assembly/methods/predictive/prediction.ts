// A pixel's prediction: the window's plane, corrected by regression on how far the taps lie from it.

import { getI32, Pointer, setF32, setI32 } from '../../runtime/mem';
import { measureQuads } from './quads';
import { addSample, importanceOf, regress } from './regression';
import {
  activity,
  base,
  FIRST_TAP,
  MAX_TAPS,
  orElse,
  quadCount,
  rankOfTap,
  reach,
  slopeX,
  slopeY,
  spatialQuads,
  TAP_EARLIER,
  TAP_NORTH,
  TAP_NORTH_EAST,
  TAP_WEST,
  taps,
  toEarlier,
} from './window';

/** A bit for each tap of this frame, from FIRST_TAP on, that is beyond reach. */
export let farTaps: i32 = 0;
/** The prediction is `base + correction`. What rounding it left over is `fraction`, from 0 to 7. */
export let correction: i32 = 0;
export let fraction: i32 = 0;

/** The rank of the nearest tap that lies on another surface. There is one. */
export function otherSurface(pixel: Pointer): i32 {
  const far = farTaps << FIRST_TAP;
  if ((far & (1 << TAP_WEST)) !== 0) return rankOfTap(pixel, TAP_WEST);
  if ((far & (1 << TAP_NORTH)) !== 0) return rankOfTap(pixel, TAP_NORTH);
  if ((far & (1 << TAP_NORTH_EAST)) !== 0) return rankOfTap(pixel, TAP_NORTH_EAST);
  return rankOfTap(pixel, FIRST_TAP + ctz(farTaps >> 4 !== 0 ? farTaps & -16 : farTaps));
}

/** Whether a rank is nearer to `other` than to the prediction. */
export function isNearerTo(other: i32, rank: i32): bool {
  return abs(f64(i32(rank - other))) < abs(f64(i32(rank - base - correction)));
}

/** Measures the taps of this frame against the plane. */
export function measureTaps(pixel: Pointer): void {
  farTaps = measureQuads(pixel, 1, spatialQuads - 1, base);
  correction = 0;
}

/** Measures all taps, and corrects the plane by regression on them. */
export function predict(pixel: Pointer): void {
  measureTaps(pixel);
  setF32(taps, MAX_TAPS, f32(slopeX));
  setF32(taps, MAX_TAPS + 1, f32(slopeY));
  if (toEarlier !== 0) {
    // The previous frame is measured against its own rank here: its shape counts even where the surface has moved.
    const earlier = orElse(getI32(pixel + toEarlier, 0), base);
    measureQuads(pixel, spatialQuads, quadCount - spatialQuads, earlier);
    const offset = i32(earlier - base);
    setI32(taps, TAP_EARLIER, offset);
    setF32(taps, MAX_TAPS + TAP_EARLIER, offset > reach || offset < -reach ? f32(0) : f32(offset));
  }
  const limit = f32(reach);
  const eighths = i32(floor(f32(f32(max(min(regress(taps + 4 * MAX_TAPS), limit), -limit) * f32(8)) + f32(4))));
  correction = eighths >> 3;
  fraction = eighths & 7;
}

/** Teaches the regression a pixel's rank. */
export function learnRank(rank: i32): void {
  const target = i32(rank - base);
  if (target > reach || target < -reach) return;
  addSample(taps + 4 * MAX_TAPS, f32(target), importanceOf(activity, abs(target - correction)));
}
