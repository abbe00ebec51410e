// The passes over a window, and over a span of ranks, that SIMD speeds up.

import { getI32, imul, Pointer, setF32, setI32 } from '../../runtime/mem';
import { MAX_TAPS, quads, reach, slopeX, slopeY, taps } from './window';

/**
 * Measures how far the taps of `count` quads lie from the window's plane, moved to `center` at the pixel. `taps` gets
 * the deviations as i32, with 0 for a hole, and MAX_TAPS later the same as f32, with 0 also for those beyond
 * `reach`. Returns a bit for each of the latter.
 */
export function measureQuads(pixel: Pointer, first: i32, count: i32, center: i32): i32 {
  const firstQuad = quads + 16 * first;
  const firstTap = taps + 16 * first;
  let far = 0;
  for (let tap = 0; tap < 4 * count; tap++) {
    const quad = firstQuad + 16 * (tap >> 2);
    const rank = getI32(pixel + getI32(quad, 0), tap & 3);
    const onPlane = center + imul(slopeX, getI32(quad, 1) + (tap & 3)) + imul(slopeY, getI32(quad, 2));
    const deviation = rank === 0 ? 0 : i32(rank - onPlane);
    const isFar = deviation > reach || deviation < -reach;
    setI32(firstTap, tap, deviation);
    setF32(firstTap, MAX_TAPS + tap, isFar ? f32(0) : f32(deviation));
    far |= i32(isFar) << tap;
  }
  return far;
}

/** A bit for each of 16 ranks that is not a hole. */
export function measuredBits(ranks: Pointer): i32 {
  let bits = 0;
  for (let i = 0; i < 16; i++) bits |= i32(getI32(ranks, i) !== 0) << i;
  return bits;
}
