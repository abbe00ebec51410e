// One pixel's prediction and context, and what it leaves in the trail. walk.simd.ts does the same for eight at once.

import { getI16, getU8, getU16, Pointer, setI16 } from '../../runtime/mem';
import { FAR_MARGIN, LEAST_REACH, MAX_BEND, MAX_MISS, REACH_SHIFT } from './format';
import {
  ALL_MEASURED,
  BASES,
  CLASS_TABLES,
  CLASSES,
  CORRECTIONS,
  ENTRIES,
  FIRST_COARSE_CONTEXT,
  FIRST_HOLE_CONTEXT,
  FLAGS,
  FLIPS,
  FOR_NEXT_BAND,
  GUESSES,
  HERE,
  LANES,
  MISS,
  N,
  NE,
  NEE,
  NN,
  NNE,
  NW,
  OTHERS,
  OUTSIDE_CONTEXT,
  SLOPE_TAPS,
  SLOPE_X,
  SLOPE_Y,
  SMOOTH_CONTEXTS,
  TAPS,
  TOKENS,
  VALUE,
  VECTOR,
  W,
  WEIGHTS,
  WW,
} from './layout';
import { coder, precision, reference } from './plane';
import { wrap } from './tokens';

/** A step's cursor in the trail, plus two bytes for each lane before this one. */
export type Cursor = Pointer;

/** @inline */
function field(at: Cursor, offset: i32): i32 {
  return getI16(at + offset, 0);
}

/** As SIMD has it: that of -32,768 is itself. @inline */
function magnitude(value: i32): i32 {
  return wrap(abs(wrap(value)));
}

/** @inline */
export function isMeasured(at: Cursor, neighbor: i32): bool {
  return field(at, FLAGS + neighbor) < 0;
}

/** From 0 to 8 MAX_MISS. @inline */
export function activityAt(at: Cursor): i32 {
  const beside = field(at, MISS + W) + field(at, MISS + N);
  return 2 * beside + field(at, MISS + NW) + field(at, MISS + NE) + field(at, MISS + WW) + field(at, MISS + NN);
}

/** @inline */
export function reachOf(activity: i32): i32 {
  return LEAST_REACH + (activity >> REACH_SHIFT);
}

/** The surface to the west or to the north, continued. The neighbour that differs more from the corner is taken. */
export function baseAt(at: Cursor): i32 {
  const west = field(at, VALUE + W);
  const north = field(at, VALUE + N);
  const corner = field(at, VALUE + NW);
  if (!isMeasured(at, W) && !isMeasured(at, N)) return isMeasured(at, NE) ? field(at, VALUE + NE) : west;
  const usesWest = !isMeasured(at, N) || (isMeasured(at, W) && magnitude(north - corner) < magnitude(west - corner));
  return wrap(usesWest ? west + field(at, SLOPE_X + N) : north + field(at, SLOPE_Y + W));
}

/** Where in the trail a tap's slope is. */
function slopeOffset(tap: i32): i32 {
  switch (tap) {
    case 0:
      return SLOPE_X + W;
    case 1:
      return SLOPE_X + WW;
    case 2:
      return SLOPE_X + NW;
    case 3:
      return SLOPE_X + N;
    case 4:
      return SLOPE_X + NE;
    case 5:
      return SLOPE_X + NEE;
    case 6:
      return SLOPE_X + NN;
    case 7:
      return SLOPE_Y + W;
    case 8:
      return SLOPE_Y + NW;
    case 9:
      return SLOPE_Y + N;
    case 10:
      return SLOPE_Y + NE;
    case 11:
      return SLOPE_Y + NEE;
    case 12:
      return SLOPE_Y + NN;
    default:
      return SLOPE_Y + NNE;
  }
}

/** `previous` points at the pixel in the band's reference. @inline */
export function tapAt(at: Cursor, previous: Pointer, tap: i32, base: i32, reach: i32): i32 {
  if (tap < SLOPE_TAPS) return field(at, slopeOffset(tap));
  const difference = wrap(getI16(previous, (tap - SLOPE_TAPS) * LANES) - base);
  return reference === 0 || magnitude(difference) > reach ? 0 : difference;
}

/** What the weighted taps add to the base, with `precision` bits of fraction. */
function correctionAt(at: Cursor, previous: Pointer, base: i32, reach: i32): i32 {
  let sum = 0;
  for (let tap = 0; tap < TAPS; tap++) {
    sum = wrap(sum + getI16(coder + WEIGHTS, tap * LANES) * tapAt(at, previous, tap, base, reach));
  }
  return sum;
}

/** @inline */
function offsetOf(at: Cursor, neighbor: i32, base: i32): i32 {
  return isMeasured(at, neighbor) ? wrap(field(at, VALUE + neighbor) - base) : 0;
}

/** How far from the base the other surface is, or 0 if no neighbour lies on one. */
function jumpAt(at: Cursor, base: i32, reach: i32): i32 {
  const west = offsetOf(at, W, base);
  const north = offsetOf(at, N, base);
  const ahead = offsetOf(at, NE, base);
  const nearer = magnitude(ahead) > magnitude(north) ? ahead : north;
  const jump = magnitude(west) > magnitude(nearer) ? west : nearer;
  const limit = reach + FAR_MARGIN + magnitude(field(at, SLOPE_X + N)) + magnitude(field(at, SLOPE_Y + W));
  return magnitude(jump) > wrap(limit) ? jump : 0;
}

/** @inline */
function bendOf(at: Cursor, first: i32, second: i32): i32 {
  return min(magnitude(field(at, first) - field(at, second)) & 0xffff, MAX_BEND);
}

/** From 0 to 21. */
function classAt(at: Cursor, activity: i32): i32 {
  const measure = activity + 2 * (bendOf(at, SLOPE_X + N, SLOPE_X + NE) + bendOf(at, SLOPE_Y + W, SLOPE_Y + N));
  const table = measure < 32 ? 0 : measure < 256 ? 1 : 2;
  return getU8(coder + CLASS_TABLES + table * VECTOR, min(measure >> max(4 * table, 1), 15));
}

/** `fraction` is the size of the guess's rounding, in sixteenths. */
function contextAt(at: Cursor, previous: Pointer, lane: i32, fraction: i32): i32 {
  const guess = getI16(coder + GUESSES, lane);
  const roughness = getI16(coder + CLASSES, lane);
  const earlier = getI16(previous, 0);
  const measured = (getU16(at + FLAGS + NEE, 0) >> 12) | (i32(isMeasured(at, W)) << 4);
  if (measured !== ALL_MEASURED) {
    const before = reference === 0 ? 0 : 1 + i32(earlier === 0);
    return FIRST_HOLE_CONTEXT + 128 * before + 32 * min(roughness >> 2, 3) + measured;
  }
  const isFar = getI16(coder + OTHERS, lane) !== getI16(coder + BASES, lane);
  if (isFar || roughness > 7) return FIRST_COARSE_CONTEXT + 64 * i32(isFar) + 2 * roughness + (fraction >> 2);
  const equals =
    i32(field(at, VALUE + W) === guess) +
    2 * i32(field(at, VALUE + N) === guess) +
    4 * i32(field(at, VALUE + NE) === guess);
  const flip = getI16(coder + FLIPS, lane);
  const change = wrap(((earlier - guess) ^ flip) - flip);
  const wasUnchanged = field(at, FLAGS + W) & field(at, FLAGS + N) & 1;
  const kind = reference === 0 ? 0 : 2 + max(min(change, 1), -1) + 3 * wasUnchanged;
  return SMOOTH_CONTEXTS * kind + 64 * equals + 8 * roughness + fraction;
}

/** Fills the lane of the coder's vectors. Its entry gets the context, with a token of 0. */
export function predictLane(at: Cursor, previous: Pointer, lane: i32, isInside: bool): void {
  const activity = activityAt(at);
  const reach = reachOf(activity);
  const base = baseAt(at);
  const correction = correctionAt(at, previous, base, reach);
  const rounding = wrap(correction << (16 - precision));
  const flip = rounding >> 15;
  const jump = jumpAt(at, base, reach);
  setI16(coder + BASES, lane, base);
  setI16(coder + CORRECTIONS, lane, correction);
  setI16(coder + GUESSES, lane, base + (correction >> precision) - flip);
  setI16(coder + OTHERS, lane, base + jump);
  setI16(coder + CLASSES, lane, classAt(at, activity));
  setI16(coder + FLIPS, lane, flip);
  const context = isInside ? contextAt(at, previous, lane, (rounding ^ flip) >> 12) : OUTSIDE_CONTEXT;
  setI16(coder + ENTRIES, lane, TOKENS * context);
}

/** @inline */
export function leave(at: Cursor, name: i32, value: i32): void {
  setI16(at + name + HERE, 0, value);
  setI16(at + name + FOR_NEXT_BAND, 0, value);
}

/** @inline */
export function leaveFlags(at: Cursor, isHole: bool, isUnchanged: bool): void {
  leave(at, FLAGS, (isHole ? 0 : 0x8000) | ((field(at, FLAGS + W) >> 1) & 0x7000) | i32(isUnchanged));
}

/** The rise from one neighbour, if it is believable; otherwise the slope that the neighbour across has. */
function slopeAt(at: Cursor, name: i32, from: i32, across: i32, rank: i32, reach: i32): i32 {
  const rise = wrap(rank - field(at, VALUE + from));
  const limit = wrap(reach + 2 * magnitude(field(at, name + from)));
  return isMeasured(at, from) && magnitude(rise) <= limit ? rise : field(at, name + across);
}

/** Writes the trail of a lane that `predictLane` predicted. */
export function finishLane(at: Cursor, previous: Pointer, lane: i32, rank: i32, isHole: bool): void {
  const reach = reachOf(activityAt(at));
  const base = getI16(coder + BASES, lane);
  const fromGuess = magnitude(4 * (rank - base) - (getI16(coder + CORRECTIONS, lane) >> (precision - 2)));
  const other = getI16(coder + OTHERS, lane);
  const fromOther = other === base ? MAX_MISS : magnitude(4 * (rank - other)) & 0xffff;
  leave(at, VALUE, isHole ? base : rank);
  leave(at, SLOPE_X, isHole ? 0 : slopeAt(at, SLOPE_X, W, N, rank, reach));
  leave(at, SLOPE_Y, isHole ? 0 : slopeAt(at, SLOPE_Y, N, W, rank, reach));
  leave(at, MISS, isHole ? 0 : min(min(fromGuess & 0xffff, fromOther), min(2 * reach, MAX_MISS)));
  leaveFlags(at, isHole, rank === getI16(previous, 0));
}
