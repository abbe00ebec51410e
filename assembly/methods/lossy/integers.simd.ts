import { pollDeadline } from '../../runtime/deadline';
import { Grid, gridHeight, gridStride, gridWidth, MAX_LEVEL, Plane } from '../../runtime/grid';
import { fillBytes, Pointer } from '../../runtime/mem';
import { Samples, SampleType, U8 } from '../../runtime/samples';
import { integerError as scalarError } from './integers';
import { greatestOf, leastOf, Range, shiftOf } from './range';

const BYTE_SHIFT: i32 = ctz(MAX_LEVEL) - 8;

/** Eight samples as 16-bit lanes. @inline */
function loadEight(samples: Samples, type: SampleType, index: i32): v128 {
  return type === U8 ? v128.load8x8_u(samples + index) : v128.load(samples + 2 * index);
}

export function integersToLevels(plane: Plane, samples: Samples, type: SampleType, grid: Grid, range: Range): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const least = i32(leastOf(range));
  const shift = shiftOf(range);
  const origin = i32x4.splat(least);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x += 8) {
      const eight = loadEight(samples, type, y * width + x);
      const at = plane + 4 * (y * stride + x);
      v128.store(at, i32x4.shl(i32x4.sub(i32x4.extend_low_i16x8_u(eight), origin), shift));
      v128.store(at, i32x4.shl(i32x4.sub(i32x4.extend_high_i16x8_u(eight), origin), shift), 16);
    }
    fillBytes(plane + 4 * (y * stride + width), 0, 4 * (stride - width));
  }
}

/** @inline */
function roundFour(levels: v128, top: v128, bias: v128, shift: i32): v128 {
  return i32x4.shr_s(i32x4.add(i32x4.min_s(i32x4.max_s(levels, i32x4.splat(0)), top), bias), shift);
}

/** Eight levels as samples, rounded and saturated to 16-bit lanes. @inline */
function roundEight(at: Pointer, shift: i32): v128 {
  const halves = i16x8.narrow_i32x4_s(i32x4.shr_s(v128.load(at), shift - 1), i32x4.shr_s(v128.load(at, 16), shift - 1));
  return i16x8.shr_s(i16x8.add_sat_s(halves, i16x8.splat(1)), 1);
}

/** Bytes always have their whole range and the same scale, so saturation clamps them. */
function levelsToBytes(samples: Samples, plane: Plane, grid: Grid): void {
  const width = gridWidth(grid);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    let at = plane + 4 * y * gridStride(grid);
    for (let to = samples + y * width, end = to + width; to < end; to += 16, at += 64)
      v128.store(to, i8x16.narrow_i16x8_u(roundEight(at, BYTE_SHIFT), roundEight(at + 32, BYTE_SHIFT)));
  }
}

function levelsToWords(samples: Samples, plane: Plane, grid: Grid, range: Range): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const least = i32(leastOf(range));
  const greatest = i32(greatestOf(range));
  const shift = shiftOf(range);
  const top = i32x4.splat((greatest - least) << shift);
  const bias = i32x4.splat((least << shift) + (1 << (shift - 1)));
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x += 8) {
      const at = plane + 4 * (y * stride + x);
      const eight = i16x8.narrow_i32x4_u(
        roundFour(v128.load(at), top, bias, shift),
        roundFour(v128.load(at, 16), top, bias, shift),
      );
      v128.store(samples + 2 * (y * width + x), eight);
    }
  }
}

/** A row's last vector runs over into the next row, which is written after it. */
export function levelsToIntegers(samples: Samples, plane: Plane, type: SampleType, grid: Grid, range: Range): void {
  if (type === U8) levelsToBytes(samples, plane, grid);
  else levelsToWords(samples, plane, grid, range);
}

export function integerError(original: Samples, copy: Samples, type: SampleType, count: i32): f64 {
  let sums = i64x2.splat(0);
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    const a = loadEight(original, type, i);
    const b = loadEight(copy, type, i);
    const distance = v128.or(i16x8.sub_sat_u(a, b), i16x8.sub_sat_u(b, a));
    const low = i32x4.extmul_low_i16x8_u(distance, distance);
    const high = i32x4.extmul_high_i16x8_u(distance, distance);
    sums = i64x2.add(sums, i64x2.add(i64x2.extend_low_i32x4_u(low), i64x2.extend_high_i32x4_u(low)));
    sums = i64x2.add(sums, i64x2.add(i64x2.extend_low_i32x4_u(high), i64x2.extend_high_i32x4_u(high)));
  }
  const done = type === U8 ? i : 2 * i;
  return (
    f64(i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1)) +
    scalarError(original + done, copy + done, type, count - i)
  );
}
