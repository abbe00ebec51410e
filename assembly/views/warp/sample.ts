// Bicubic sampling of colours, in fixed point.

import { clamp, round } from '../../runtime/math';
import { getI16, getI32, Pointer, setI16, setI32 } from '../../runtime/mem';
import { SHARE_BITS, View, WHOLE } from './layout';
import { PHASE_BITS, Positions } from './project';
import { colorsOf, strideOf, widthOf } from './view';

/** Four i16 weights for each phase, which add up to 2^TAP_BITS. */
export type Taps = Pointer;
export const TAP_BITS: i32 = 10;
export const PHASE_MASK: i32 = (1 << PHASE_BITS) - 1;
/** A sampled colour has TAP_BITS of fraction, and a blend of two has SHARE_BITS more: under 2^27 with overshoot. */
export const BLEND_BITS: i32 = TAP_BITS + SHARE_BITS;

/** The Catmull-Rom spline. */
export function buildTaps(taps: Taps): void {
  const unit = 1 << TAP_BITS;
  for (let phase = 0; phase <= PHASE_MASK; phase++) {
    const t = f64(phase) / f64(PHASE_MASK + 1);
    const before = round(f64(unit) * -0.5 * t * (1 - t) * (1 - t));
    const next = round(f64(unit) * t * (0.5 + t * (2 - 1.5 * t)));
    const after = round(f64(unit) * -0.5 * t * t * (1 - t));
    setI16(taps, 4 * phase, before);
    setI16(taps, 4 * phase + 1, unit - before - next - after);
    setI16(taps, 4 * phase + 2, next);
    setI16(taps, 4 * phase + 3, after);
  }
}

let red: i32 = 0;
let green: i32 = 0;
let blue: i32 = 0;
let alpha: i32 = 0;

/** Adds the colour at (x, y), `share` times, to the four sums. Rectified views always land on a whole row. */
function addSample(source: View, x: i32, y: i32, taps: Taps, share: i32): void {
  const stride = strideOf(source);
  const corner = colorsOf(source) + 4 * (((y >> PHASE_BITS) - 1) * stride + (x >> PHASE_BITS) - 1);
  const across = taps + 8 * (x & PHASE_MASK);
  const skipped = i32((y & PHASE_MASK) === 0);
  let r = 0;
  let g = 0;
  let b = 0;
  let a = 0;
  for (let row = skipped; row < 4 - 2 * skipped; row++) {
    const down = getI16(taps, 4 * (y & PHASE_MASK) + row);
    for (let column = 0; column < 4; column++) {
      const color = getI32(corner, row * stride + column);
      const weight = down * getI16(across, column);
      r += weight * (color & 255);
      g += weight * ((color >> 8) & 255);
      b += weight * ((color >> 16) & 255);
      a += weight * (color >>> 24);
    }
  }
  red += share * (r >> TAP_BITS);
  green += share * (g >> TAP_BITS);
  blue += share * (b >> TAP_BITS);
  alpha += share * (a >> TAP_BITS);
}

/** @inline */
function toByte(sum: i32): i32 {
  return clamp((sum + (1 << (BLEND_BITS - 1))) >> BLEND_BITS, 0, 255);
}

/** Colours row `y` of the target. `rows` holds the first source's Positions, the second's, and the second's shares. */
export function sampleRow(first: View, second: View, target: View, y: i32, rows: Positions, taps: Taps): void {
  const stride = strideOf(target);
  const colors = colorsOf(target) + 4 * y * stride;
  for (let x = 0, end = widthOf(target); x < end; x++) {
    const share = getI32(rows, 4 * stride + x);
    red = 0;
    green = 0;
    blue = 0;
    alpha = 0;
    if (share < WHOLE) addSample(first, getI32(rows, x), getI32(rows, stride + x), taps, WHOLE - share);
    if (share > 0) addSample(second, getI32(rows, 2 * stride + x), getI32(rows, 3 * stride + x), taps, share);
    setI32(colors, x, toByte(red) | (toByte(green) << 8) | (toByte(blue) << 16) | (toByte(alpha) << 24));
  }
}
