import { Direction } from '../runtime/grid';
import { getI16, Pointer, setI32 } from '../runtime/mem';
import { MATCH_GAIN, REACH, SHIFT_PENALTY } from './hint/format';
import { BALLOT_BYTES, Ballot, MATCHES_OFFSET, SCORES_OFFSET } from './shifts';
import { STOP, STRAIGHT, TURN_AGAIN, TURN_BACK } from './walker';

export { BALLOT_BYTES, Ballot, MATCHES_OFFSET };

/** @inline */
function bitOf(direction: Direction): v128 {
  return i16x8.shl(i16x8.splat(1), direction);
}

/** 2^k in each lane, for k under 15: the low byte is looked up by k, and the high one by k - 8. @inline */
function powersOfTwo(k: v128): v128 {
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  return i8x16.swizzle(bits, i16x8.sub(v128.or(k, i16x8.shl(k, 8)), i16x8.splat(0x800)));
}

/** Adds the weights of the lanes that have `way` among their cracks. @inline */
function addVotes(votes: v128, cracks: v128, way: v128, mantissas: v128, powers: v128): v128 {
  return i32x4.add(votes, i32x4.dot_i16x8_s(v128.and(mantissas, i16x8.eq(v128.and(cracks, way), way)), powers));
}

/** The lanes hold four times the votes. @inline */
function total(votes: v128): i32 {
  const halves = i32x4.add(votes, i32x4.shuffle(votes, votes, 2, 3, 0, 1));
  return (i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1)) >> 2;
}

/** A lane for each column of shifts. */
export function pollShifts(ballot: Ballot, tip: Pointer, stride: i32, behind: Direction, ways: i32): i32 {
  const zero = i16x8.splat(0);
  const nibbles = i16x8(15, 15, 15, 15, 15, 15, 15, 0);
  const nearness = i16x8.mul(i16x8(0, 1, 2, 3, 2, 1, 0, 0), i16x8.splat(i16(SHIFT_PENALTY)));
  const back = bitOf(behind);
  const straightWay = bitOf(ways & 3);
  const againWay = bitOf((ways >> 2) & 3);
  const backWay = bitOf(ways >> 4);
  let straight = zero;
  let turnAgain = zero;
  let turnBack = zero;
  let stop = zero;
  /** In each column: 16 times the greatest rank, plus 15 less its line; or 0. */
  let leaders = zero;
  for (let line = 0; line < 2 * (2 * REACH + 1); line++) {
    const y = (line >> 1) - REACH;
    const side = line & 1;
    const at = ballot + 16 * line;
    const both = v128.load8x8_u(tip + y * stride - REACH);
    const cracks = v128.and(i16x8.shr_u(both, 4 * side), nibbles);
    const matched = i16x8.eq(v128.and(v128.and(i16x8.shr_u(both, 4 - 4 * side), nibbles), back), back);
    const faded = i16x8.shr_u(i16x8.mul(v128.load(at + SCORES_OFFSET), i16x8.splat(7)), 3);
    const scores = i16x8.add(faded, v128.and(matched, i16x8.splat(i16(MATCH_GAIN))));
    v128.store(at + SCORES_OFFSET, scores);
    const matches = i16x8.sub(i16x8.shl(v128.load(at + MATCHES_OFFSET), 1), matched);
    v128.store(at + MATCHES_OFFSET, v128.and(matches, i16x8.splat(255)));

    const ranks = i16x8.add(i16x8.add(scores, nearness), i16x8.splat(i16(SHIFT_PENALTY * (REACH - abs(y)))));
    const octaves = i16x8.shr_u(ranks, 6);
    const powers = powersOfTwo(octaves);
    // Each weight is rounded down on its own, so the bits that a division by 4 would drop are cleared here.
    const kept = i8x16.swizzle(i8x16(60, 62, 63, 63, 63, 63, 63, 63, 63, 63, 63, 63, 63, 63, 63, 63), octaves);
    const mantissas = v128.or(v128.and(v128.and(ranks, kept), i16x8.splat(255)), i16x8.splat(64));
    const ends = i16x8.eq(cracks, zero);
    straight = addVotes(straight, cracks, straightWay, mantissas, powers);
    turnAgain = addVotes(turnAgain, cracks, againWay, mantissas, powers);
    turnBack = addVotes(turnBack, cracks, backWay, mantissas, powers);
    stop = i32x4.add(stop, i32x4.dot_i16x8_s(v128.and(mantissas, v128.and(ends, matched)), powers));
    const keys = i16x8.add(i16x8.shl(ranks, 4), i16x8.splat(i16(15 - line)));
    leaders = i16x8.max_s(leaders, v128.andnot(keys, v128.andnot(ends, matched)));
  }

  // The votes' place serves to read the lanes. Among equal ranks the first row leads, then the first column.
  v128.store(ballot, leaders);
  let best = 0;
  for (let column = 1; column <= 2 * REACH; column++) {
    best = select<i32>(column, best, getI16(ballot, column) >> 1 > getI16(ballot, best) >> 1);
  }
  const key = getI16(ballot, best);
  setI32(ballot, STRAIGHT, total(straight));
  setI32(ballot, TURN_AGAIN, total(turnAgain));
  setI32(ballot, TURN_BACK, total(turnBack));
  setI32(ballot, STOP, total(stop));
  return key === 0 ? -1 : ((key >> 4) << 7) | (8 * (15 - (key & 15)) + best);
}
