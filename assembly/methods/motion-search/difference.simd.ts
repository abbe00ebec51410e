import { Pointer } from '../../runtime/mem';

/** @inline */
function distances(a: Pointer, b: Pointer): v128 {
  const left = v128.load(a);
  const right = v128.load(b);
  return v128.or(i8x16.sub_sat_u(left, right), i8x16.sub_sat_u(right, left));
}

/** @inline */
function total(sums: v128): i32 {
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

// A strip of 128 rows adds at most 128 × 510 to a lane, which fits 16 bits.

export function difference(a: Pointer, b: Pointer, pitch: i32, width: i32, height: i32): i32 {
  let sums = i32x4.splat(0);
  for (let x = 0; x < width; x += 16) {
    let strip = i16x8.splat(0);
    for (let at = x, end = x + height * pitch; at < end; at += pitch) {
      strip = i16x8.add(strip, i16x8.extadd_pairwise_i8x16_u(distances(a + at, b + at)));
    }
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(strip));
  }
  return total(sums);
}

export function maskedDifference(a: Pointer, b: Pointer, pitch: i32, width: i32, height: i32, mask: Pointer): i32 {
  let sums = i32x4.splat(0);
  for (let x = 0; x < width; x += 16) {
    let strip = i16x8.splat(0);
    for (let at = x, flags = mask + x, end = x + height * pitch; at < end; at += pitch, flags += width) {
      strip = i16x8.add(strip, i16x8.extadd_pairwise_i8x16_u(v128.and(distances(a + at, b + at), v128.load(flags))));
    }
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(strip));
  }
  return total(sums);
}
