// The encoder's view of one side of a chain: its cleaned levels, and the straight pieces that fit them best.

import { Chains, Corner, chainLength, chainStart, chainSteps, leftPixel, rightPixel } from '../../contours/chains';
import { Direction, isCut, isHole, LinkMask, Plane, stepIndex } from '../../runtime/grid';
import { getF64, getI32, getU8, Pointer, setF64 } from '../../runtime/mem';
import { MAX_PIECE_SPANS, SPAN } from './format';

/** What a side adds to a chain's direction, to point away from the chain. */
export type Side = i32;
export const LEFT: Side = 3;
export const RIGHT: Side = 1;

/** Four f64 for the start of each span, and for the side's end. */
export type Profile = Pointer;
export const PROFILE_SPAN_BYTES: i32 = 32;
/** The sums of the levels before it, and of each times its position. */
const SUM = 0;
const MOMENT = 1;
/** For the best pieces from there on: what they gain, and where the first ends. */
const GAIN = 2;
const PIECE_END = 3;

/** How far behind a contour's pixel the clean-up looks. More would reach past the curve of a round object. */
const CLEAN_DEPTH = 3;

let plane: Plane = 0;
let links: LinkMask = 0;
let stride = 0;

export function useSource(levels: Plane, linkMask: LinkMask, rowStride: i32): void {
  plane = levels;
  links = linkMask;
  stride = rowStride;
}

/** @inline */
function field(profile: Profile, span: i32, name: i32): f64 {
  return getF64(profile, 4 * span + name);
}

/** @inline */
export function sidePixel(corner: Corner, direction: Direction, side: Side, rowStride: i32): i32 {
  return side === LEFT ? leftPixel(corner, direction, rowStride) : rightPixel(corner, direction, rowStride);
}

/** @inline */
export function spanCount(edgels: i32): i32 {
  return i32((edgels + SPAN - 1) / SPAN);
}

/** The clean-up: a pixel beside a contour may be a mix of both sides, so it takes the mean of those behind it. */
function cleanLevel(beside: i32, outward: Direction): f64 {
  let pixel = beside;
  let sum = 0;
  let count = 0;
  for (; count < CLEAN_DEPTH && !isCut(links, pixel, outward); count++) {
    pixel += stepIndex(outward, stride);
    sum += getI32(plane, pixel);
  }
  return count > 0 ? f64(sum) / f64(count) : f64(getI32(plane, beside));
}

export function measureSide(profile: Profile, chains: Chains, chain: i32, side: Side): void {
  const steps = chainSteps(chains, chain);
  let corner = chainStart(chains, chain);
  let level: f64 = 0;
  let sum: f64 = 0;
  let moment: f64 = 0;
  setF64(profile, SUM, 0);
  setF64(profile, MOMENT, 0);
  for (let i = 0; i < chainLength(chains, chain); i++) {
    const direction = getU8(steps, i);
    const pixel = sidePixel(corner, direction, side, stride);
    if (!isHole(links, pixel)) level = cleanLevel(pixel, (direction + side) & 3);
    sum += level;
    moment += level * f64(i);
    setF64(profile, 4 * spanCount(i + 1) + SUM, sum);
    setF64(profile, 4 * spanCount(i + 1) + MOMENT, moment);
    corner += stepIndex(direction, stride);
  }
}

/** Of the `count` edgels in the spans from `first` up to `end`. @inline */
export function meanLevel(profile: Profile, first: i32, end: i32, count: f64): f64 {
  return (field(profile, end, SUM) - field(profile, first, SUM)) / count;
}

/** The least-squares slope over the same edgels. @inline */
export function slopeOf(profile: Profile, first: i32, end: i32, count: f64): f64 {
  const middle = f64(SPAN * first) + 0.5 * (count - 1);
  const sum = field(profile, end, SUM) - field(profile, first, SUM);
  const moment = field(profile, end, MOMENT) - field(profile, first, MOMENT) - middle * sum;
  return count > 1 ? (12 * moment) / (count * (count * count - 1)) : 0;
}

/** Finds the pieces with the least squared error plus `price` for each, by dynamic programming from the side's end. */
export function choosePieces(profile: Profile, edgels: i32, price: f64): void {
  const spans = spanCount(edgels);
  setF64(profile, 4 * spans + GAIN, 0);
  for (let first = spans - 1; first >= 0; first--) {
    let best: f64 = -1;
    for (let end = first + 1; end <= min(first + MAX_PIECE_SPANS, spans); end++) {
      const count = f64(min(SPAN * end, edgels) - SPAN * first);
      const mean = meanLevel(profile, first, end, count);
      const slope = slopeOf(profile, first, end, count);
      // A line's error is the levels' energy, which no choice changes, less the line's own.
      const gain = count * (mean * mean + (slope * slope * (count * count - 1)) / 12) + field(profile, end, GAIN);
      if (end > first + 1 && gain < best) continue;
      best = gain;
      setF64(profile, 4 * first + PIECE_END, f64(end));
    }
    setF64(profile, 4 * first + GAIN, best - price);
  }
}

/** @inline */
export function pieceEnd(profile: Profile, first: i32): i32 {
  return i32(field(profile, first, PIECE_END));
}
