import { Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { describeSpan, FAR_GAP, FLAT, gainOf, gapOf, limitOf, noise, openRow, perStep, roomY, row } from './features';

/** @inline */
function bendTerms(at: Pointer, offset: i32, gain: v128, limit: v128): v128 {
  const bends = i32x4.sub(i32x4.shl(v128.load(at), 1), i32x4.add(v128.load(at - offset), v128.load(at + offset)));
  const kept = i32x4.sub(bends, i32x4.min_s(i32x4.max_s(bends, i32x4.splat(-noise)), i32x4.splat(noise)));
  return f32x4.pmin(f32x4.pmax(f32x4.mul(f32x4.convert_i32x4_s(kept), gain), f32x4.neg(limit)), limit);
}

/** @inline */
function addScale(sums: v128, at: Pointer, scale: i32, stride: i32, gain: v128): v128 {
  const limit = f32x4.splat(limitOf(scale));
  const across = f32x4.add(sums, bendTerms(at, 4 * gapOf(scale), gain, limit));
  return f32x4.add(across, bendTerms(at, 4 * min(roomY, gapOf(scale)) * stride, gain, limit));
}

export function describe(plane: Plane, width: i32, height: i32, stride: i32, features: Pointer, pitch: i32): void {
  const nearGain = f32x4.splat(f32(gainOf(0) * perStep));
  const middleGain = f32x4.splat(f32(gainOf(1) * perStep));
  const farGain = f32x4.splat(f32(gainOf(2) * perStep));
  for (let y = 0; y < height; y++) {
    const output = features + y * pitch;
    openRow(plane, y, width, height, stride);
    let x = min(FAR_GAP, width);
    describeSpan(output, 0, x);
    for (; x + 4 + FAR_GAP <= width; x += 4) {
      const at = row + 4 * x;
      const near = addScale(f32x4.splat(f32(f64(FLAT) + 0.5)), at, 0, stride, nearGain);
      const sums = addScale(addScale(near, at, 1, stride, middleGain), at, 2, stride, farGain);
      // Adding 2^23 to a whole number leaves it in the low byte.
      const bytes = f32x4.add(f32x4.floor(sums), f32x4.splat(8388608));
      v128.store32_lane(output + x, i8x16.shuffle(bytes, bytes, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0);
    }
    describeSpan(output, x, width);
  }
}
