import { Pointer } from '../../runtime/mem';
import { MAX_TAPS, quads, reach, slopeX, slopeY, taps } from './window';

/** @inline */
export function measureQuads(pixel: Pointer, first: i32, count: i32, center: i32): i32 {
  const firstQuad = quads + 16 * first;
  const firstTap = taps + 16 * first;
  const ramp = i32x4.add(i32x4.splat(center), i32x4.mul(i32x4.splat(slopeX), i32x4(0, 1, 2, 3)));
  const reaches = i32x4.splat(reach);
  let far = 0;
  for (let tap = 0; tap < 4 * count; tap += 4) {
    const quad = firstQuad + 4 * tap;
    const ranks = v128.load(pixel + load<i32>(quad));
    const onPlane = i32x4.add(ramp, i32x4.splat(slopeX * load<i32>(quad, 4) + slopeY * load<i32>(quad, 8)));
    const deviations = v128.andnot(i32x4.sub(ranks, onPlane), i32x4.eq(ranks, i32x4.splat(0)));
    const isNear = i32x4.le_u(i32x4.abs(deviations), reaches);
    v128.store(firstTap + 4 * tap, deviations);
    v128.store(firstTap + 4 * tap, f32x4.convert_i32x4_s(v128.and(deviations, isNear)), 4 * MAX_TAPS);
    far |= (i32x4.bitmask(isNear) ^ 15) << tap;
  }
  return far;
}

/** @inline */
function eightRanks(ranks: Pointer): v128 {
  return i16x8.narrow_i32x4_s(v128.load(ranks), v128.load(ranks, 16));
}

/** Narrowing saturates, so only 0 stays 0. @inline */
export function measuredBits(ranks: Pointer): i32 {
  const bytes = i8x16.narrow_i16x8_s(eightRanks(ranks), eightRanks(ranks + 32));
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0))) ^ 0xffff;
}
