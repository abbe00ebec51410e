// The four channels of a pixel are the lanes.

import { getI16, getI32, Pointer } from '../../runtime/mem';
import { View, WHOLE } from './layout';
import { PHASE_BITS, Positions } from './project';
import { BLEND_BITS, PHASE_MASK, TAP_BITS, Taps } from './sample';
import { colorsOf, strideOf, widthOf } from './view';

export { buildTaps, Taps } from './sample';

/** Four pixels in a row, weighted. Each half is shuffled so that a channel's two values meet in one dot product. @inline */
function filterRow(pixels: Pointer, taps: Taps): v128 {
  const bytes = v128.load(pixels);
  const paired = i8x16.shuffle(bytes, bytes, 0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15);
  return i32x4.add(
    i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(paired), v128.load32_splat(taps)),
    i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(paired), v128.load32_splat(taps + 4)),
  );
}

/** @inline */
function colorAt(colors: Pointer, rowBytes: i32, x: i32, y: i32, taps: Taps): v128 {
  const pixels = colors + (y >> PHASE_BITS) * rowBytes + 4 * (x >> PHASE_BITS) - 4;
  const across = taps + 8 * (x & PHASE_MASK);
  if ((y & PHASE_MASK) === 0) return filterRow(pixels, across);
  let sum = i32x4.splat(0);
  for (let row = 0; row < 4; row++) {
    const down = i32x4.splat(getI16(taps, 4 * (y & PHASE_MASK) + row));
    sum = i32x4.add(sum, i32x4.mul(down, filterRow(pixels + (row - 1) * rowBytes, across)));
  }
  return i32x4.shr_s(sum, TAP_BITS);
}

export function sampleRow(first: View, second: View, target: View, y: i32, rows: Positions, taps: Taps): void {
  const stride = strideOf(target);
  const colors = colorsOf(target) + 4 * y * stride;
  const firstColors = colorsOf(first);
  const firstRowBytes = 4 * strideOf(first);
  const secondColors = colorsOf(second);
  const secondRowBytes = 4 * strideOf(second);
  const half = i32x4.splat(1 << (BLEND_BITS - 1));
  for (let x = 0, end = widthOf(target); x < end; x++) {
    const share = getI32(rows, 4 * stride + x);
    let sum = half;
    if (share < WHOLE) {
      const color = colorAt(firstColors, firstRowBytes, getI32(rows, x), getI32(rows, stride + x), taps);
      sum = i32x4.add(sum, i32x4.mul(color, i32x4.splat(WHOLE - share)));
    }
    if (share > 0) {
      const color = colorAt(
        secondColors,
        secondRowBytes,
        getI32(rows, 2 * stride + x),
        getI32(rows, 3 * stride + x),
        taps,
      );
      sum = i32x4.add(sum, i32x4.mul(color, i32x4.splat(share)));
    }
    const whole = i32x4.shr_s(sum, BLEND_BITS);
    const narrow = i16x8.narrow_i32x4_s(whole, whole);
    v128.store32_lane(colors + 4 * x, i8x16.narrow_i16x8_u(narrow, narrow), 0);
  }
}
