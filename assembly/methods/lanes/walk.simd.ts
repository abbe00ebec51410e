// walk.ts and predict.ts, for the eight lanes at once. Only residuals with raw bits go lane by lane.

import { Pointer } from '../../runtime/mem';
import { FAR_MARGIN, FIRST_RAW_CLASS, LEAST_REACH, MAX_BEND, MAX_MISS, REACH_SHIFT } from './format';
import {
  ALL_MEASURED,
  BASES,
  CLASS_TABLES,
  CLASSES,
  COUNTS,
  Coder,
  ENTRIES,
  FIRST_COARSE_CONTEXT,
  FIRST_HOLE_CONTEXT,
  FLAGS,
  FLIPS,
  FOR_NEXT_BAND,
  GUESSES,
  HERE,
  LEAST_STATE,
  MISS,
  N,
  NE,
  NEE,
  NEXT_SYMBOL,
  NEXT_WORD,
  NN,
  NNE,
  NW,
  OTHERS,
  OUTSIDE_CONTEXT,
  RANKS,
  SKEW,
  SLOPE_TAPS,
  SLOPE_X,
  SLOPE_Y,
  SLOT_BITS,
  SLOT_MASK,
  SMOOTH_CONTEXTS,
  SPREADS,
  STARTS,
  STATES,
  STEP_BYTES,
  TOKENS,
  VALUE,
  VECTOR,
  W,
  WEIGHTS,
  WW,
} from './layout';
import { refreshTables, TALLY } from './model';
import {
  bandRanks,
  bandReference,
  learningMask,
  coder as planeCoder,
  precision as planePrecision,
  reference,
  rowsOf,
  trail,
  width,
} from './plane';
import { LAST_EXACT_TOKEN, readResidual, writeResidual } from './tokens';

/** @inline */
function all(value: i32): v128 {
  return i16x8.splat(i16(value));
}

/** @inline */
function sum4(a: v128, b: v128, c: v128, d: v128): v128 {
  return i16x8.add(i16x8.add(a, b), i16x8.add(c, d));
}

/** @inline */
function distance(a: v128, b: v128): v128 {
  return i16x8.abs(i16x8.sub(a, b));
}

/**
 * V8 runs all loads first and leaves arithmetic until a store needs it, which takes more registers than there are. A
 * store that nothing reads makes it finish a value here. @inline
 */
function settled(coder: Coder, value: v128): v128 {
  v128.store(coder, value, BASES);
  return value;
}

/** Negates the lanes of a mask. @inline */
function flipped(value: v128, flip: v128): v128 {
  return i16x8.sub(v128.xor(value, flip), flip);
}

/** @inline */
function largerOf(first: v128, second: v128): v128 {
  return v128.bitselect(second, first, i16x8.gt_s(i16x8.abs(second), i16x8.abs(first)));
}

/** The taps that do not wait for the step before. @inline */
function weighEarlierSlopes(coder: Coder, at: Pointer): v128 {
  const across = settled(
    coder,
    sum4(
      i16x8.mul(v128.load(at, SLOPE_X + WW), v128.load(coder, WEIGHTS + 1 * VECTOR)),
      i16x8.mul(v128.load(at, SLOPE_X + NW), v128.load(coder, WEIGHTS + 2 * VECTOR)),
      i16x8.mul(v128.load(at, SLOPE_X + N), v128.load(coder, WEIGHTS + 3 * VECTOR)),
      i16x8.mul(v128.load(at, SLOPE_X + NE), v128.load(coder, WEIGHTS + 4 * VECTOR)),
    ),
  );
  const down = settled(
    coder,
    sum4(
      i16x8.mul(v128.load(at, SLOPE_Y + NW), v128.load(coder, WEIGHTS + 8 * VECTOR)),
      i16x8.mul(v128.load(at, SLOPE_Y + N), v128.load(coder, WEIGHTS + 9 * VECTOR)),
      i16x8.mul(v128.load(at, SLOPE_Y + NE), v128.load(coder, WEIGHTS + 10 * VECTOR)),
      i16x8.mul(v128.load(at, SLOPE_Y + NEE), v128.load(coder, WEIGHTS + 11 * VECTOR)),
    ),
  );
  const distant = sum4(
    i16x8.mul(v128.load(at, SLOPE_X + NEE), v128.load(coder, WEIGHTS + 5 * VECTOR)),
    i16x8.mul(v128.load(at, SLOPE_X + NN), v128.load(coder, WEIGHTS + 6 * VECTOR)),
    i16x8.mul(v128.load(at, SLOPE_Y + NN), v128.load(coder, WEIGHTS + 12 * VECTOR)),
    i16x8.mul(v128.load(at, SLOPE_Y + NNE), v128.load(coder, WEIGHTS + 13 * VECTOR)),
  );
  return settled(coder, i16x8.add(i16x8.add(across, down), distant));
}

/** @inline */
function weighReference(earlier: v128, weight: v128, base: v128, reach: v128): v128 {
  const difference = i16x8.sub(earlier, base);
  return v128.andnot(i16x8.mul(difference, weight), i16x8.gt_s(i16x8.abs(difference), reach));
}

/** Each table holds 0 first, which is what the high bytes look up. @inline */
function classOf(coder: Coder, measure: v128): v128 {
  const last = all(15);
  const low = i8x16.swizzle(v128.load(coder, CLASS_TABLES), i16x8.min_s(i16x8.shr_u(measure, 1), last));
  const middle = i8x16.swizzle(v128.load(coder, CLASS_TABLES + VECTOR), i16x8.min_s(i16x8.shr_u(measure, 4), last));
  const high = i8x16.swizzle(v128.load(coder, CLASS_TABLES + 2 * VECTOR), i16x8.min_s(i16x8.shr_u(measure, 8), last));
  return i16x8.max_s(i16x8.max_s(low, middle), high);
}

/** The entry of a context, given as its first, that holds a slot. @inline */
function findEntry(coder: Coder, first: i32, slot: v128): i32 {
  const row = coder + (first << 1);
  const beyond = i8x16.narrow_i16x8_s(
    i16x8.gt_s(v128.load(row, STARTS), slot),
    i16x8.gt_s(v128.load(row, STARTS + VECTOR), slot),
  );
  return (first | (TOKENS - 1)) - popcnt(i8x16.bitmask(beyond));
}

/** @inline */
function symbolsOf(coder: Coder, a: i32, b: i32, c: i32, d: i32): v128 {
  let symbols = v128.load32_zero(coder + (a << 1), STARTS);
  symbols = v128.load32_lane(coder + (b << 1), symbols, 1, STARTS);
  symbols = v128.load32_lane(coder + (c << 1), symbols, 2, STARTS);
  return v128.load32_lane(coder + (d << 1), symbols, 3, STARTS);
}

/** Takes symbols out of four states, and refills those that run low. @inline */
function advanceStates(coder: Coder, states: v128, symbols: v128): v128 {
  const mask = i32x4.splat(SLOT_MASK);
  const start = v128.and(symbols, mask);
  const frequency = v128.and(i32x4.sub(i32x4.shr_u(symbols, 16), start), mask);
  const next = i32x4.add(
    i32x4.mul(frequency, i32x4.shr_u(states, SLOT_BITS)),
    i32x4.sub(v128.and(states, mask), start),
  );
  const isLow = i32x4.gt_s(i32x4.splat(LEAST_STATE), next);
  const lanes = i32x4.bitmask(isLow);
  const word = load<i32>(coder, NEXT_WORD);
  store<i32>(coder, word + (popcnt(lanes) << 1), NEXT_WORD);
  const words = i8x16.swizzle(v128.load64_zero(word), v128.load(coder + (lanes << 4), SPREADS));
  return v128.or(v128.bitselect(i32x4.shl(next, 16), next, isLow), words);
}

/** `countEntry`. The result is negative if the entry's table is due. @inline */
function count(coder: Coder, entry: i32): i32 {
  const word = load<i32>(coder + (entry << 2), COUNTS) + TALLY;
  store<i32>(coder + (entry << 2), word, COUNTS);
  return word;
}

/** @inline */
function withFour(vector: v128, a: i32, b: i32, c: i32, d: i32): v128 {
  return i32x4.replace_lane(i32x4.replace_lane(vector, 0, a | (b << 16)), 1, c | (d << 16));
}

/** Decodes a token for each context, and returns the entries. @inline */
function decodeTokens(coder: Coder, firsts: v128): v128 {
  const mask = i32x4.splat(SLOT_MASK);
  const slots = i16x8.narrow_i32x4_s(
    v128.and(v128.load(coder, STATES), mask),
    v128.and(v128.load(coder, STATES + VECTOR), mask),
  );
  const lowSlots = v128.shuffle<u16>(slots, slots, 0, 0, 1, 1, 2, 2, 3, 3);
  const e0 = findEntry(coder, i16x8.extract_lane_u(firsts, 0), v128.shuffle<u32>(lowSlots, lowSlots, 0, 0, 0, 0));
  const e1 = findEntry(coder, i16x8.extract_lane_u(firsts, 1), v128.shuffle<u32>(lowSlots, lowSlots, 1, 1, 1, 1));
  const e2 = findEntry(coder, i16x8.extract_lane_u(firsts, 2), v128.shuffle<u32>(lowSlots, lowSlots, 2, 2, 2, 2));
  const e3 = findEntry(coder, i16x8.extract_lane_u(firsts, 3), v128.shuffle<u32>(lowSlots, lowSlots, 3, 3, 3, 3));
  const lowSymbols = symbolsOf(coder, e0, e1, e2, e3);
  const low = settled(coder, withFour(firsts, e0, e1, e2, e3));
  const highSlots = v128.shuffle<u16>(slots, slots, 4, 4, 5, 5, 6, 6, 7, 7);
  const e4 = findEntry(coder, i16x8.extract_lane_u(firsts, 4), v128.shuffle<u32>(highSlots, highSlots, 0, 0, 0, 0));
  const e5 = findEntry(coder, i16x8.extract_lane_u(firsts, 5), v128.shuffle<u32>(highSlots, highSlots, 1, 1, 1, 1));
  const e6 = findEntry(coder, i16x8.extract_lane_u(firsts, 6), v128.shuffle<u32>(highSlots, highSlots, 2, 2, 2, 2));
  const e7 = findEntry(coder, i16x8.extract_lane_u(firsts, 7), v128.shuffle<u32>(highSlots, highSlots, 3, 3, 3, 3));
  const highSymbols = symbolsOf(coder, e4, e5, e6, e7);
  const entries = v128.shuffle<u64>(low, withFour(firsts, e4, e5, e6, e7), 0, 2);
  v128.store(coder, entries, ENTRIES);
  v128.store(coder, advanceStates(coder, v128.load(coder, STATES), lowSymbols), STATES);
  v128.store(coder, advanceStates(coder, v128.load(coder, STATES + VECTOR), highSymbols), STATES + VECTOR);
  return entries;
}

/** `entries` is the coder, plus two bytes for each lane before the four. @inline */
function logFour(coder: Coder, entries: Pointer, log: Pointer): void {
  const a = i32(load<u16>(entries, ENTRIES));
  const b = i32(load<u16>(entries, ENTRIES + 2));
  const c = i32(load<u16>(entries, ENTRIES + 4));
  v128.store(log, symbolsOf(coder, a, b, c, load<u16>(entries, ENTRIES + 6)));
}

/** @inline */
function logSymbols(coder: Coder): void {
  const log = load<i32>(coder, NEXT_SYMBOL);
  logFour(coder, coder, log);
  logFour(coder, coder + 8, log + VECTOR);
  store<i32>(coder, log + 2 * VECTOR, NEXT_SYMBOL);
}

/** @inline */
function countFour(coder: Coder, entries: Pointer): i32 {
  const first = count(coder, load<u16>(entries, ENTRIES)) | count(coder, load<u16>(entries, ENTRIES + 2));
  return first | count(coder, load<u16>(entries, ENTRIES + 4)) | count(coder, load<u16>(entries, ENTRIES + 6));
}

/** @inline */
function believedSlope(rise: v128, last: v128, across: v128, reach: v128, isMeasured: v128): v128 {
  const isJump = i16x8.gt_s(i16x8.abs(rise), i16x8.add(reach, i16x8.shl(i16x8.abs(last), 1)));
  return v128.bitselect(rise, across, v128.andnot(isMeasured, isJump));
}

/** @inline */
function walk(decoding: bool, hasReference: bool, first: i32, end: i32, top: i32): void {
  const coder = planeCoder;
  const precision = planePrecision;
  const toReference = bandReference - bandRanks;
  const zero = all(0);
  // Columns are unsigned, and offset so that a signed comparison orders them.
  const lanes = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
  const limits = v128.xor(v128.and(all(width), i16x8.gt_s(all(rowsOf(top)), lanes)), all(0x8000));
  let columns = i16x8.sub(all(first + 0x8000), i16x8.mul(lanes, all(SKEW)));
  let at = trail + first * STEP_BYTES;
  let west = v128.load(at, VALUE + W);
  let slopeXW = v128.load(at, SLOPE_X + W);
  let slopeYW = v128.load(at, SLOPE_Y + W);
  let missW = v128.load(at, MISS + W);
  let flagsW = v128.load(at, FLAGS + W);
  let pixels = bandRanks + first * VECTOR;
  let step = first;
  const mask = learningMask(top);
  // V8 keeps constants out of a loop only if its test comes last.
  do {
    // Prediction.
    let correction = weighEarlierSlopes(coder, at);
    const around = sum4(
      v128.load(at, MISS + NW),
      v128.load(at, MISS + NE),
      v128.load(at, MISS + WW),
      v128.load(at, MISS + NN),
    );
    const activity = settled(coder, i16x8.add(i16x8.shl(i16x8.add(missW, v128.load(at, MISS + N)), 1), around));
    const reach = i16x8.add(i16x8.shr_u(activity, REACH_SHIFT), all(LEAST_REACH));
    const flagsN = v128.load(at, FLAGS + N);
    const hasW = i16x8.shr_s(flagsW, 15);
    const hasN = i16x8.shr_s(flagsN, 15);
    const hasNE = i16x8.shr_s(v128.load(at, FLAGS + NE), 15);
    const north = v128.load(at, VALUE + N);
    const corner = v128.load(at, VALUE + NW);
    const ahead = v128.load(at, VALUE + NE);
    const slopeXN = v128.load(at, SLOPE_X + N);
    const prefersWest = v128.and(i16x8.gt_s(distance(west, corner), distance(north, corner)), hasW);
    const unlessNorth = v128.bitselect(i16x8.add(west, slopeXN), v128.bitselect(ahead, west, hasNE), hasW);
    const base = v128.bitselect(i16x8.add(north, slopeYW), unlessNorth, v128.andnot(hasN, prefersWest));
    settled(coder, base);
    const earlier = v128.load(pixels + toReference);
    correction = i16x8.add(
      i16x8.add(correction, i16x8.mul(slopeXW, v128.load(coder, WEIGHTS))),
      i16x8.mul(slopeYW, v128.load(coder, WEIGHTS + 7 * VECTOR)),
    );
    if (hasReference) {
      const here = weighReference(earlier, v128.load(coder, WEIGHTS + SLOPE_TAPS * VECTOR), base, reach);
      const east = v128.load(pixels + toReference, VECTOR);
      const next = weighReference(east, v128.load(coder, WEIGHTS + (SLOPE_TAPS + 1) * VECTOR), base, reach);
      correction = i16x8.add(correction, i16x8.add(here, next));
    }
    const rounding = i16x8.shl(correction, 16 - precision);
    const flip = i16x8.shr_s(rounding, 15);
    const guess = i16x8.sub(i16x8.add(base, i16x8.shr_s(correction, precision)), flip);
    const above = largerOf(v128.and(i16x8.sub(north, base), hasN), v128.and(i16x8.sub(ahead, base), hasNE));
    const farthest = largerOf(above, v128.and(i16x8.sub(west, base), hasW));
    const farLimit = sum4(reach, all(FAR_MARGIN), i16x8.abs(slopeXN), i16x8.abs(slopeYW));
    const jump = v128.and(farthest, i16x8.gt_s(i16x8.abs(farthest), farLimit));
    const isNear = i16x8.eq(jump, zero);
    const other = i16x8.add(base, jump);
    v128.store(coder, other, OTHERS);
    v128.store(coder, guess, GUESSES);
    v128.store(coder, flip, FLIPS);

    // Context.
    const bends = i16x8.add(
      i16x8.min_u(distance(slopeXN, v128.load(at, SLOPE_X + NE)), all(MAX_BEND)),
      i16x8.min_u(distance(slopeYW, v128.load(at, SLOPE_Y + N)), all(MAX_BEND)),
    );
    const roughness = classOf(coder, i16x8.add(activity, i16x8.shl(bends, 1)));
    v128.store(coder, roughness, CLASSES);
    const fraction = i16x8.shr_u(v128.xor(rounding, flip), 12);
    let smooth = sum4(
      v128.and(i16x8.eq(west, guess), all(64)),
      v128.and(i16x8.eq(north, guess), all(128)),
      v128.and(i16x8.eq(ahead, guess), all(256)),
      i16x8.add(i16x8.shl(roughness, 3), fraction),
    );
    const measured = v128.or(i16x8.shr_u(v128.load(at, FLAGS + NEE), 12), v128.and(hasW, all(16)));
    let byHoles = i16x8.add(
      i16x8.add(measured, all(FIRST_HOLE_CONTEXT)),
      i16x8.shl(i16x8.min_s(i16x8.shr_u(roughness, 2), all(3)), 5),
    );
    if (hasReference) {
      const side = i16x8.max_s(i16x8.min_s(flipped(i16x8.sub(earlier, guess), flip), all(1)), all(-1));
      const wasUnchanged = i16x8.mul(v128.and(v128.and(flagsW, flagsN), all(1)), all(3));
      smooth = i16x8.add(smooth, i16x8.mul(i16x8.add(side, i16x8.add(wasUnchanged, all(2))), all(SMOOTH_CONTEXTS)));
      byHoles = i16x8.add(byHoles, i16x8.shl(i16x8.sub(all(1), i16x8.eq(earlier, zero)), 7));
    }
    const coarse = sum4(
      all(FIRST_COARSE_CONTEXT),
      v128.andnot(all(64), isNear),
      i16x8.shl(roughness, 1),
      i16x8.shr_u(fraction, 2),
    );
    const inside = i16x8.gt_s(limits, columns);
    const context = v128.bitselect(
      v128.bitselect(smooth, coarse, v128.and(isNear, i16x8.gt_s(all(8), roughness))),
      v128.bitselect(byHoles, all(OUTSIDE_CONTEXT), inside),
      v128.and(i16x8.eq(measured, all(ALL_MEASURED)), inside),
    );

    // The token and the rank.
    let entries = i16x8.shl(context, 4);
    let rank = zero;
    let isHole = zero;
    let isInexact = i16x8.gt_s(roughness, all(FIRST_RAW_CLASS - 1));
    if (decoding) {
      entries = decodeTokens(coder, entries);
      const token = v128.and(entries, all(TOKENS - 1));
      const isNegative = v128.xor(i16x8.shr_s(i16x8.shl(entries, 15), 15), flip);
      isHole = i16x8.eq(token, zero);
      rank = v128.andnot(i16x8.add(guess, flipped(i16x8.shr_u(token, 1), isNegative)), isHole);
      isInexact = v128.or(isInexact, i16x8.gt_s(token, all(LAST_EXACT_TOKEN)));
    } else {
      rank = v128.load(pixels);
      isHole = i16x8.eq(rank, zero);
      const residual = flipped(i16x8.sub(rank, guess), flip);
      const size = i16x8.min_u(i16x8.abs(residual), all(3));
      const token = i16x8.sub(i16x8.shl(size, 1), i16x8.gt_s(all(1), residual));
      entries = v128.or(entries, v128.andnot(token, isHole));
      v128.store(coder, entries, ENTRIES);
      isInexact = v128.or(isInexact, i16x8.gt_s(token, all(LAST_EXACT_TOKEN)));
    }
    let inexact = i16x8.bitmask(v128.andnot(isInexact, isHole));
    if (inexact !== 0) {
      v128.store(coder, rank, RANKS);
      do {
        if (decoding) readResidual(coder, ctz(inexact));
        else writeResidual(coder, ctz(inexact));
        inexact &= inexact - 1;
      } while (inexact !== 0);
      if (decoding) rank = v128.load(coder, RANKS);
    }
    if (decoding) v128.store(pixels, rank);

    // The trail.
    const fromGuess = distance(i16x8.shl(i16x8.sub(rank, base), 2), i16x8.shr_s(correction, precision - 2));
    const fromOther = v128.or(i16x8.abs(i16x8.shl(i16x8.sub(rank, other), 2)), isNear);
    const longest = i16x8.min_s(i16x8.shl(reach, 1), all(MAX_MISS));
    const slopeX = believedSlope(i16x8.sub(rank, west), slopeXW, slopeXN, reach, hasW);
    const slopeY = believedSlope(i16x8.sub(rank, north), v128.load(at, SLOPE_Y + N), slopeYW, reach, hasN);
    const history = v128.or(v128.and(i16x8.shr_u(flagsW, 1), all(0x7000)), v128.andnot(all(0x8000), isHole));
    missW = v128.andnot(i16x8.min_u(i16x8.min_u(fromGuess, fromOther), longest), isHole);
    slopeXW = v128.andnot(slopeX, isHole);
    slopeYW = v128.andnot(slopeY, isHole);
    west = v128.or(rank, v128.and(base, isHole));
    flagsW = hasReference ? i16x8.sub(history, i16x8.eq(rank, earlier)) : history;
    v128.store(at, west, VALUE + HERE);
    v128.store(at, west, VALUE + FOR_NEXT_BAND);
    v128.store(at, slopeXW, SLOPE_X + HERE);
    v128.store(at, slopeXW, SLOPE_X + FOR_NEXT_BAND);
    v128.store(at, slopeYW, SLOPE_Y + HERE);
    v128.store(at, slopeYW, SLOPE_Y + FOR_NEXT_BAND);
    v128.store(at, missW, MISS + HERE);
    v128.store(at, missW, MISS + FOR_NEXT_BAND);
    v128.store(at, flagsW, FLAGS + HERE);
    v128.store(at, flagsW, FLAGS + FOR_NEXT_BAND);
    at += STEP_BYTES;
    columns = i16x8.add(columns, all(1));
    pixels += VECTOR;
    if (!decoding) logSymbols(coder);
    if ((step & mask) === 0 && (countFour(coder, coder) | countFour(coder, coder + 8)) < 0) refreshTables(coder);
  } while (++step < end);
}

// Each is a loop of its own, with the choices folded away.
function decodeAlone(first: i32, end: i32, top: i32): void {
  walk(true, false, first, end, top);
}

function decodePredicted(first: i32, end: i32, top: i32): void {
  walk(true, true, first, end, top);
}

function encodeAlone(first: i32, end: i32, top: i32): void {
  walk(false, false, first, end, top);
}

function encodePredicted(first: i32, end: i32, top: i32): void {
  walk(false, true, first, end, top);
}

export function decodeSteps(first: i32, end: i32, top: i32): void {
  if (reference !== 0) decodePredicted(first, end, top);
  else decodeAlone(first, end, top);
}

export function encodeSteps(first: i32, end: i32, top: i32): void {
  if (reference !== 0) encodePredicted(first, end, top);
  else encodeAlone(first, end, top);
}
