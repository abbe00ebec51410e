import { Pointer } from '../../runtime/mem';
import { GROWTH_SHIFT, MAX_TOTAL, PATIENCE_SHIFT } from './format';
import { COUNTS, Coder, SLOT_BITS, STARTS, TOKENS, VECTOR } from './layout';
import { SHARED_SLOTS } from './table';

/** Each lane plus those before it. @inline */
function runningSums(counts: v128): v128 {
  const pairs = i16x8.add(counts, i64x2.shl(counts, 16));
  const fours = i16x8.add(pairs, i64x2.shl(pairs, 32));
  return i16x8.add(fours, v128.shuffle<u16>(i16x8.splat(0), fours, 0, 1, 2, 3, 11, 11, 11, 11));
}

/** @inline */
function slotsOf(counts: v128, scale: v128): v128 {
  return i16x8.narrow_i32x4_u(
    i32x4.shr_u(i32x4.mul(i32x4.extend_low_i16x8_u(counts), scale), SLOT_BITS),
    i32x4.shr_u(i32x4.mul(i32x4.extend_high_i16x8_u(counts), scale), SLOT_BITS),
  );
}

/** The counts of eight words. @inline */
function loadCounts(words: Pointer): v128 {
  const mask = i32x4.splat(0xffff);
  return i16x8.narrow_i32x4_u(v128.and(v128.load(words), mask), v128.and(v128.load(words, VECTOR), mask));
}

/** @inline */
function storeCounts(words: Pointer, counts: v128, patience: v128): void {
  const countdowns = i16x8.max_s(i16x8.shr_u(counts, GROWTH_SHIFT), patience);
  v128.store(words, v128.shuffle<u16>(counts, countdowns, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(words, v128.shuffle<u16>(counts, countdowns, 4, 12, 5, 13, 6, 14, 7, 15), VECTOR);
}

export function buildTable(coder: Coder, context: i32): void {
  const row = coder + 2 * TOKENS * context;
  const words = coder + COUNTS + 4 * TOKENS * context;
  const low = loadCounts(words);
  const high = loadCounts(words + 2 * VECTOR);
  const lowSums = runningSums(low);
  const highSums = i16x8.add(runningSums(high), i16x8.splat(i16(i16x8.extract_lane_u(lowSums, 7))));
  const total = i32(i16x8.extract_lane_u(highSums, 7));
  const scale = i32x4.splat(SHARED_SLOTS / total);
  v128.store(row, i16x8.add(slotsOf(i16x8.sub(lowSums, low), scale), i16x8(0, 1, 2, 3, 4, 5, 6, 7)), STARTS);
  const above = i16x8(8, 9, 10, 11, 12, 13, 14, 15);
  v128.store(row, i16x8.add(slotsOf(i16x8.sub(highSums, high), scale), above), STARTS + VECTOR);
  const halving = i32(total > MAX_TOTAL);
  const patience = i16x8.splat(i16(total >> (PATIENCE_SHIFT + halving)));
  storeCounts(words, i16x8.shr_u(low, halving), patience);
  storeCounts(words + 2 * VECTOR, i16x8.shr_u(high, halving), patience);
}
