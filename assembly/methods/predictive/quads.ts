// The window around a pixel is made of quads: four neighbours side by side. Each neighbour is a tap.

import { getI32, imul, Pointer, setF32, setI32 } from '../../runtime/mem';

/** For each quad, 16 bytes: its distance from the pixel in bytes, then the x and y of its first tap. */
export type Quads = Pointer;
export const MAX_TAPS: i32 = 44;

/**
 * Measures how far each tap lies from a plane through the pixel. `taps` gets the deviations as i32, with 0 for a hole,
 * and MAX_TAPS later the same as f32, with 0 also for those beyond `reach`. Returns a bit for each of the latter.
 */
export function measureQuads(
  pixel: Pointer,
  quads: Quads,
  count: i32,
  base: i32,
  slopeX: i32,
  slopeY: i32,
  reach: i32,
  taps: Pointer,
): i32 {
  let far = 0;
  for (let tap = 0; tap < 4 * count; tap++) {
    const quad = quads + 16 * (tap >> 2);
    const rank = getI32(pixel + getI32(quad, 0), tap & 3);
    const onPlane = base + imul(slopeX, getI32(quad, 1) + (tap & 3)) + imul(slopeY, getI32(quad, 2));
    const deviation = rank === 0 ? 0 : i32(rank - onPlane);
    const isFar = deviation > reach || deviation < -reach;
    setI32(taps, tap, deviation);
    setF32(taps, MAX_TAPS + tap, isFar ? f32(0) : f32(deviation));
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
