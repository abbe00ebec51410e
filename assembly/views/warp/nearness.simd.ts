import { getF64, Pointer } from '../../runtime/mem';
import { F32, U8, U16 } from '../../runtime/samples';
import { View } from './layout';
import { GAIN, HOLE_VALUE, OFFSET, RECIPROCAL, TYPE, Unit } from './units';
import { EMPTY, heightOf, jumpOf, MAX_NEARNESS, NearnessPlane, nearnessPlaneOf, strideOf, widthOf } from './view';

/** @inline */
function twoSamples(samples: Pointer, type: i32, index: i32): v128 {
  if (type === U8) return f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(samples + index)));
  if (type === U16) return f64x2.convert_low_i32x4_s(v128.load16x4_u(samples + 2 * index));
  return type === F32 ? f64x2.promote_low_f32x4(v128.load64_zero(samples + 4 * index)) : v128.load(samples + 8 * index);
}

export function loadNearness(view: View, samples: Pointer, unit: Unit, plane: NearnessPlane): void {
  const width = widthOf(view);
  const type = i32(getF64(unit, TYPE));
  const isDistance = getF64(unit, RECIPROCAL) !== 0;
  const hole = f64x2.splat(getF64(unit, HOLE_VALUE));
  const gain = f64x2.splat(getF64(unit, GAIN));
  const offset = f64x2.splat(getF64(unit, OFFSET));
  const lowest = f64x2.splat(isDistance ? 0 : -Infinity);
  const highest = f64x2.splat(Infinity);
  const limit = f32x4.splat(MAX_NEARNESS);
  const empty = f32x4.splat(EMPTY);
  for (let y = 0; y < heightOf(view); y++) {
    const row = plane + 4 * y * strideOf(view);
    for (let x = 0; x < width; x += 2) {
      const sample = twoSamples(samples, type, y * width + x);
      const exact = isDistance ? f64x2.div(gain, sample) : f64x2.add(f64x2.mul(gain, sample), offset);
      const nearness = f32x4.demote_f64x2_zero(exact);
      const measured = v128.and(f64x2.ne(sample, hole), v128.and(f64x2.gt(sample, lowest), f64x2.lt(sample, highest)));
      const usable = v128.and(i32x4.shuffle(measured, measured, 0, 2, 0, 2), f32x4.le(f32x4.abs(nearness), limit));
      v128.store64_lane(row + 4 * x, v128.bitselect(nearness, empty, usable), 0);
    }
  }
}

export function nextGap(row: NearnessPlane, start: i32, width: i32): i32 {
  const empty = f32x4.splat(EMPTY);
  for (let x = start; x < width; x += 4) {
    const gaps = i32x4.bitmask(f32x4.eq(v128.load(row + 4 * x), empty));
    if (gaps !== 0) return min(x + ctz(gaps), width);
  }
  return width;
}

export function widenForeground(view: View, plane: NearnessPlane): void {
  const rowBytes = 4 * strideOf(view);
  const jump = f32x4.splat(jumpOf(view));
  const toWidened = nearnessPlaneOf(view) - plane;
  for (let row = plane; row < plane + heightOf(view) * rowBytes; row += rowBytes) {
    for (let at = row, end = row + 4 * widthOf(view); at < end; at += 16) {
      const own = v128.load(at);
      const beside = f32x4.pmax(v128.load(at - 4), v128.load(at + 4));
      const front = f32x4.pmax(beside, f32x4.pmax(v128.load(at - rowBytes), v128.load(at + rowBytes)));
      v128.store(at + toWidened, v128.bitselect(front, own, f32x4.gt(f32x4.sub(front, own), jump)));
    }
  }
}
