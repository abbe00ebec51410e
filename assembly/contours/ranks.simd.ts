import { Pointer } from '../runtime/mem';
import { NEARNESS_FALL, SPAN } from './hint/format';
import { SCORES_BYTES, Scores } from './ranks';

export { SCORES_BYTES, Scores };

/** @inline */
function having(cracks: v128, bits: v128): v128 {
  return i8x16.eq(v128.and(cracks, bits), bits);
}

/** Halves the lanes of two vectors by their maxima: the first's in the even lanes, and the second's in the odd. @inline */
function foldPair(a: v128, b: v128): v128 {
  const low = i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  return i8x16.max_u(low, i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31));
}

/** A vector for each row of shifts. */
export function pollRanks(scores: Scores, tip: Pointer, stride: i32, ways: i32): i32 {
  const sides = i32x4(0x01010101, 0x01010101, 0x10101010, 0x10101010);
  const straightBits = i32x4.shl(sides, ways & 3);
  const againBits = i32x4.shl(sides, (ways >> 8) & 3);
  const backBits = i32x4.shl(sides, (ways >> 16) & 3);
  const behindBits = i32x4.shl(i32x4(0x10101010, 0x10101010, 0x01010101, 0x01010101), ways >> 24);
  const fall = i8x16.splat(i8(NEARNESS_FALL));
  const distances = i8x16(6, 5, 4, 3, 4, 5, 6, 7, 6, 5, 4, 3, 4, 5, 6, 7);
  let nearness = v128.not(i16x8.mul(distances, i16x8.splat(i16(NEARNESS_FALL))));
  let straight = i8x16.splat(0);
  let again = straight;
  let back = straight;
  let behind = straight;
  for (let y = -SPAN, at = scores, row = tip - SPAN * stride - SPAN; y <= SPAN; y++, at += 16, row += stride) {
    const cracks = v128.load64_splat(row);
    const matches = having(cracks, behindBits);
    const old = v128.load(at);
    const score = i8x16.avgr_u(old, i8x16.avgr_u(old, i8x16.avgr_u(old, matches)));
    v128.store(at, score);
    const ranks = i8x16.avgr_u(score, i8x16.avgr_u(score, nearness));
    straight = i8x16.max_u(straight, v128.and(ranks, having(cracks, straightBits)));
    again = i8x16.max_u(again, v128.and(ranks, having(cracks, againBits)));
    back = i8x16.max_u(back, v128.and(ranks, having(cracks, backBits)));
    behind = i8x16.max_u(behind, v128.and(ranks, matches));
    nearness = y < 0 ? i8x16.add(nearness, fall) : i8x16.sub(nearness, fall);
  }
  let all = foldPair(foldPair(straight, back), foldPair(again, behind));
  all = i8x16.max_u(all, i32x4.shuffle(all, all, 2, 3, 0, 1));
  return i32x4.extract_lane(i8x16.max_u(all, i32x4.shuffle(all, all, 1, 0, 3, 2)), 0);
}
