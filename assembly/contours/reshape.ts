// Trades a chain's accuracy for bits: a beam search for the path whose true cost plus misplaced area is least.
//
// Each candidate is tied to a corner of the traced path. A step moves the tie on, and the area that the tie sweeps
// holds the pixels that end up on the wrong side. Candidates with the same tie compete for the places in the beam.

import { BIT } from '../runtime/entropy/probability';
import { Direction, Grid, gridHeight, gridStride, gridWidth, LinkMask, stepX, stepY } from '../runtime/grid';
import { getF64, getI32, Pointer, setF64, setI32, setU8 } from '../runtime/mem';
import { Network } from '../runtime/network/network';
import { Corner, cracksAt } from './chains';
import { predictLightly } from './light';
import { moveCost } from './moves';
import { forgetHabits, predictMove } from './outlook';
import { MAX_PATH, Path, pathJump, pathStep } from './path';
import { advance, CORNER, directionAfter, RECENT, STOP, startWalker, WALKER_WORDS, X, Y } from './walker';

/** A Walker, followed by the fields below. */
type Candidate = Pointer;
/** Bits so far, in 1/256 of a bit. */
const BITS = WALKER_WORDS;
/** The same, plus the error. */
const COST = BITS + 1;
/** The cost, plus a guess at the error of getting back to the traced path. */
const RANK = COST + 1;
const CANDIDATE_BYTES = 4 * (RANK + 1);

// A beam's three i32.
const TAKEN = 0;
const BEST_RANK = 1;
/** The place of the best candidate on the traced path, or -1. It is never dropped, as one that falls behind cannot catch up. */
const ANCHOR = 2;
const BEAM_BYTES = 12;

const MAX_BEAM = 16;
/** The most traced edgels that one step may pass, which is how a thin spur gets cut off. It is odd. */
const MAX_LEAP = 9;
/** Only the beams of the next few ties are live. */
const LIVE_TIES = 16;
/** Candidates that agree on this many steps have nearly the same future, so only the better one stays. */
const MERGED_STEPS = 7;
/** What it costs to leave a gap where the traced path met another contour. */
const GAP_COST = 12 * BIT;
const MAX_STEP_COST: f64 = 200 * 256;
const NEVER = 0x7fffffff;

// Scratch memory. For each traced corner: its x and y, and running sums of the shoelace terms and of the squared jumps.
const SQUARES_OFFSET = 0;
const CORNERS_OFFSET = SQUARES_OFFSET + 8 * (MAX_PATH + 1);
const SIZES_OFFSET = CORNERS_OFFSET + 12 * (MAX_PATH + 1);
const BEAMS_OFFSET = SIZES_OFFSET + BEAM_BYTES * LIVE_TIES;
/** For each place of each tie's beam: the place that it came from, times 4, plus its direction. */
const TRAIL_OFFSET = BEAMS_OFFSET + LIVE_TIES * MAX_BEAM * CANDIDATE_BYTES;

let scratch: Pointer = 0;
let network: Network = 0;
let isLight = false;
let links: LinkMask = 0;
let width = 0;
let height = 0;
let stride = 0;
let beamSize = 0;
/** Candidates further than this behind the best of their beam are dropped. */
let beamWidth = 0;
let errorPrice: f64 = 0;
let lastCost = 0;
let lastBits = 0;

export function reshapeScratchBytes(size: i32): i32 {
  return TRAIL_OFFSET + 4 * size * (MAX_PATH + 1);
}

export enum ReshaperField {
  network,
  /** 1 if that is the light network. */
  isLight,
  links,
  grid,
  /** `reshapeScratchBytes` for this beam's size. */
  scratch,
  beamSize,
}

/** `price` is the cost, in bits, of misplacing one pixel across a jump of 1. */
export function useReshaper(reshaper: Pointer, marginBits: f64, price: f64): void {
  const grid: Grid = getI32(reshaper, ReshaperField.grid);
  scratch = getI32(reshaper, ReshaperField.scratch);
  network = getI32(reshaper, ReshaperField.network);
  isLight = getI32(reshaper, ReshaperField.isLight) !== 0;
  links = getI32(reshaper, ReshaperField.links);
  width = gridWidth(grid);
  height = gridHeight(grid);
  stride = gridStride(grid);
  beamSize = getI32(reshaper, ReshaperField.beamSize);
  beamWidth = i32(marginBits * f64(BIT));
  errorPrice = price * f64(BIT);
  forgetHabits();
}

/** Coordinates count from the path's first corner. @inline */
function tracedX(tie: i32): i32 {
  return getI32(scratch + CORNERS_OFFSET, 3 * tie);
}

/** @inline */
function tracedY(tie: i32): i32 {
  return getI32(scratch + CORNERS_OFFSET, 3 * tie + 1);
}

/** @inline */
function tracedShoelace(tie: i32): i32 {
  return getI32(scratch + CORNERS_OFFSET, 3 * tie + 2);
}

function measurePath(path: Path, length: i32): void {
  let x = 0;
  let y = 0;
  let shoelace = 0;
  let squares: f64 = 0;
  for (let tie = 0; ; tie++) {
    setI32(scratch + CORNERS_OFFSET, 3 * tie, x);
    setI32(scratch + CORNERS_OFFSET, 3 * tie + 1, y);
    setI32(scratch + CORNERS_OFFSET, 3 * tie + 2, shoelace);
    setF64(scratch + SQUARES_OFFSET, tie, squares);
    if (tie === length) break;
    const direction = pathStep(path, tie);
    shoelace += x * stepY(direction) - y * stepX(direction);
    x += stepX(direction);
    y += stepY(direction);
    squares += pathJump(path, tie) * pathJump(path, tie);
  }
}

/** @inline */
function candidateAt(tie: i32, place: i32): Candidate {
  return scratch + BEAMS_OFFSET + ((tie & (LIVE_TIES - 1)) * MAX_BEAM + place) * CANDIDATE_BYTES;
}

/** @inline */
function beamOf(tie: i32): Pointer {
  return scratch + SIZES_OFFSET + BEAM_BYTES * (tie & (LIVE_TIES - 1));
}

/** @inline */
function clearBeam(tie: i32): void {
  setI32(beamOf(tie), TAKEN, 0);
  setI32(beamOf(tie), BEST_RANK, NEVER - beamWidth);
  setI32(beamOf(tie), ANCHOR, -1);
}

/** The place in a beam for a newcomer, or -1 if it is not good enough. */
function claimPlace(tie: i32, x: i32, y: i32, steps: i32, rank: i32, isOnPath: bool): i32 {
  const beam = beamOf(tie);
  const anchor = getI32(beam, ANCHOR);
  const isAnchor = isOnPath && (anchor < 0 || rank < getI32(candidateAt(tie, anchor), RANK));
  if (!isAnchor && rank > getI32(beam, BEST_RANK) + beamWidth) return -1;
  setI32(beam, BEST_RANK, min(getI32(beam, BEST_RANK), rank));
  const taken = getI32(beam, TAKEN);
  let place = taken;
  let rankToBeat = taken < beamSize ? NEVER : -1;
  for (let other = 0; other < taken; other++) {
    const rival = candidateAt(tie, other);
    const sameSteps = ((getI32(rival, RECENT) ^ steps) & ((1 << (2 * MERGED_STEPS)) - 1)) === 0;
    const isTwin = sameSteps && getI32(rival, X) === x && getI32(rival, Y) === y;
    if (!isTwin && (other === anchor || getI32(rival, RANK) <= rankToBeat)) continue;
    place = other;
    rankToBeat = getI32(rival, RANK);
    if (isTwin) break;
  }
  if (!isAnchor && rank >= rankToBeat) return -1;
  if (place === taken) setI32(beam, TAKEN, taken + 1);
  if (isAnchor) setI32(beam, ANCHOR, place);
  return place;
}

/** @inline */
function distanceSquared(x: i32, y: i32, tie: i32): i32 {
  return (x - tracedX(tie)) * (x - tracedX(tie)) + (y - tracedY(tie)) * (y - tracedY(tie));
}

function extend(tie: i32, place: i32, direction: Direction, bits: i32, length: i32): void {
  const from = candidateAt(tie, place);
  const oldX = getI32(from, X);
  const oldY = getI32(from, Y);
  const x = oldX + stepX(direction);
  const y = oldY + stepY(direction);
  let next = tie + 1;
  let distance = distanceSquared(x, y, next);
  for (let later = tie + 3; later <= min(tie + MAX_LEAP, length) && distance > 0; later += 2) {
    if (distanceSquared(x, y, later) >= distance) continue;
    next = later;
    distance = distanceSquared(x, y, later);
  }
  // Twice the area of the polygon: this step, the new tie, the traced path backward, and the old tie.
  const ties = x * tracedY(next) - y * tracedX(next) + tracedX(tie) * oldY - tracedY(tie) * oldX;
  const area = abs(oldX * y - oldY * x + ties - (tracedShoelace(next) - tracedShoelace(tie)));
  const squares = getF64(scratch + SQUARES_OFFSET, next) - getF64(scratch + SQUARES_OFFSET, tie);
  const pixelCost = (errorPrice * squares) / f64(next - tie);
  const cost = getI32(from, COST) + bits + i32(min(0.5 * f64(area) * pixelCost, MAX_STEP_COST));
  const rank = cost + i32(min(0.25 * f64(distance) * pixelCost, MAX_STEP_COST));

  const isOnPath = distance === 0 && (next === length || distanceSquared(oldX, oldY, next + 1) > 0);
  const claimed = claimPlace(next, x, y, (getI32(from, RECENT) << 2) | direction, rank, isOnPath);
  if (claimed < 0) return;
  const to = candidateAt(next, claimed);
  advance(to, from, direction, bits, stride);
  setI32(to, BITS, getI32(from, BITS) + bits);
  setI32(to, COST, cost);
  setI32(to, RANK, rank);
  setI32(scratch + TRAIL_OFFSET, next * beamSize + claimed, 4 * (tie * beamSize + place) + direction);
}

/** The place of the best candidate at the last tie, or -1. */
function chooseEnd(length: i32, end: Corner): i32 {
  const meetsContour = cracksAt(links, end, stride) !== 0 || distanceSquared(0, 0, length) === 0;
  let best = -1;
  lastCost = NEVER;
  for (let place = 0; place < getI32(beamOf(length), TAKEN); place++) {
    const candidate = candidateAt(length, place);
    const corner = getI32(candidate, CORNER);
    const leavesGap = meetsContour && corner !== end && cracksAt(links, corner, stride) === 0;
    const cost = getI32(candidate, RANK) + (leavesGap ? GAP_COST : 0);
    if (cost >= lastCost) continue;
    best = place;
    lastCost = cost;
    lastBits = getI32(candidate, BITS);
  }
  return best;
}

/** Replaces the directions of `path`, which starts at `start`. Returns its new length, which is never longer. */
export function reshape(path: Path, length: i32, start: Corner): i32 {
  measurePath(path, length);
  const startX = start % stride;
  const startY = i32(start / stride);
  for (let tie = 0; tie < LIVE_TIES; tie++) clearBeam(tie);
  const first = candidateAt(1, claimPlace(1, 0, 0, 0, 0, true));
  startWalker(first, start, pathStep(path, 0), stride);
  setI32(first, BITS, 0);
  setI32(first, COST, 0);
  setI32(first, RANK, 0);

  for (let tie = 1; tie < length; tie++) {
    for (let place = 0; place < getI32(beamOf(tie), TAKEN); place++) {
      const candidate = candidateAt(tie, place);
      const isBehind = getI32(candidate, RANK) > getI32(beamOf(tie), BEST_RANK) + beamWidth;
      if (isBehind && place !== getI32(beamOf(tie), ANCHOR)) continue;
      if (isLight) predictLightly(network, candidate, links, stride);
      else predictMove(network, candidate, links, stride);
      for (let move = 0; move < STOP; move++) {
        const direction = directionAfter(candidate, move);
        const x = startX + getI32(candidate, X) + stepX(direction);
        const y = startY + getI32(candidate, Y) + stepY(direction);
        if (x >= 0 && x <= width && y >= 0 && y <= height)
          extend(tie, place, direction, moveCost(network, move), length);
      }
    }
    clearBeam(tie);
  }

  const best = chooseEnd(length, start + tracedY(length) * stride + tracedX(length));
  const trail = scratch + TRAIL_OFFSET;
  let steps = 1;
  for (let at = length * beamSize + best; at >= 2 * beamSize; at = getI32(trail, at) >> 2) steps++;
  for (let at = length * beamSize + best, i = steps - 1; i > 0; at = getI32(trail, at) >> 2, i--)
    setU8(path, i, getI32(trail, at) & 3);
  return steps;
}

export function reshapedBits(): f64 {
  return f64(lastBits) / f64(BIT);
}

/** The bits of the last reshaped path, plus its error in bits. */
export function reshapedCost(): f64 {
  return f64(lastCost) / f64(BIT);
}
