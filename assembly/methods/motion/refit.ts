// Fits a prediction to the frame's own contours. Where a moved contour misses the coded one, the pixels between them
// hold the wrong surface. Each surface is grown from its inside out to the contour, and replaces what does not fit.

import { pollDeadline } from '../../runtime/deadline';
import {
  CUT_EAST,
  CUT_NORTH,
  CUT_SOUTH,
  CUT_WEST,
  Direction,
  EAST,
  isCut,
  isHole,
  LinkMask,
  MAX_LEVEL,
  NORTH,
  Plane,
  SOUTH,
  stepIndex,
  WEST,
} from '../../runtime/grid';
import { bitLength, clamp } from '../../runtime/math';
import { fillBytes, getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { height, levelsOf, stride, width } from './field';
import {
  CONTOUR_SWEEPS,
  DELAY,
  INPAINT_SWEEPS,
  LEAST_STRAY,
  NEAR_MARGIN,
  NEAR_SHIFT,
  REFIT_REACH,
  THIN_REACH,
  TOLERANCE_SHIFT,
} from './format';
import { nextCut, nextMark } from './spans';

/** A mark's low bits give a doubtful pixel's distance from the contour. A pixel without them is settled. */
const DISTANCE = 15;
const QUEUED = 16;
/** The pixel has no prediction of its own, or has lost it. */
export const UNKNOWN: i32 = 32;
/** The pixel did not fit once, and has been sent back in the queue. */
const DEFERRED = 64;
/** Two i32 for each distance. */
const QUEUE_BYTES: i32 = 8 * (DISTANCE + 1);

const NO_ANCHOR = 0x7fffffff;

let plane: Plane = 0;
let links: LinkMask = 0;
let marks: Pointer = 0;
/**
 * A byte for each doubtful pixel: 8 times the bits of the largest jump that still counts as the same surface, plus how
 * far its doubt spreads, less 1.
 */
let tolerances: Pointer = 0;
/** The doubtful pixels, nearest to a contour first. */
let doubtful: Pointer = 0;
let count: i32 = 0;
let isQuick = false;
/** A first-in, first-out list for each distance: the heads and tails, and for each pixel its successor. */
let queues: Pointer = 0;
let successors: Pointer = 0;
let farthest: i32 = 0;

/** @inline */
function doubt(pixel: i32, distance: i32, tolerance: i32): void {
  const mark = getU8(marks, pixel);
  if ((mark & DISTANCE) !== 0) return;
  setU8(marks, pixel, mark | distance);
  setU8(tolerances, pixel, tolerance);
  setI32(doubtful, count++, pixel);
}

/** The largest jump on the way from a pixel, up to the next contour. */
function largestJump(from: i32, direction: Direction): i32 {
  const stepSize = stepIndex(direction, stride);
  let largest = 0;
  for (let pixel = from, i = 1; i < REFIT_REACH && !isCut(links, pixel, direction); i++, pixel += stepSize) {
    largest = max(largest, abs(getI32(plane, pixel + stepSize) - getI32(plane, pixel)));
  }
  return largest;
}

/**
 * How far doubt has to spread from a pixel beside a crack: up to the last jump over `least`, which may be nowhere.
 * A thin surface may lie wholly out of place, and has the full reach.
 */
function reachFrom(from: i32, direction: Direction, least: i32): i32 {
  const stepSize = stepIndex(direction, stride);
  let reach = 0;
  for (let pixel = from, i = 1; i < REFIT_REACH; i++, pixel += stepSize) {
    if (isCut(links, pixel, direction)) return i <= THIN_REACH ? REFIT_REACH : reach;
    if (abs(getI32(plane, pixel + stepSize) - getI32(plane, pixel)) > least) reach = min(i + NEAR_MARGIN, REFIT_REACH);
  }
  return reach;
}

function doubtSide(pixel: i32, direction: Direction, stray: i32, tolerance: i32): void {
  if (isHole(links, pixel)) return;
  const reach = isQuick ? reachFrom(pixel, direction, stray >> NEAR_SHIFT) : REFIT_REACH;
  if (reach > 0) doubt(pixel, 1, 8 * tolerance + reach - 1);
}

/** A crack is in doubt if the prediction jumps near it by more than it does on it. */
function checkCrack(pixel: i32, direction: Direction, leastJump: i32): void {
  const other = pixel + stepIndex(direction, stride);
  const hasHole = isHole(links, pixel) || isHole(links, other);
  const stray = max(largestJump(pixel, direction ^ 2), largestJump(other, direction));
  if (stray <= leastJump || (!hasHole && stray <= abs(getI32(plane, other) - getI32(plane, pixel)))) return;
  const tolerance = bitLength(max(stray >> TOLERANCE_SHIFT, leastJump >> 1));
  doubtSide(pixel, direction ^ 2, stray, tolerance);
  doubtSide(other, direction, stray, tolerance);
}

function doubtContours(): void {
  const leastJump = levelsOf(LEAST_STRAY);
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    const row = links + y * stride;
    for (let x = nextCut(row, stride, 0, width); x < width; x = nextCut(row, stride, x + 1, width)) {
      const pixel = y * stride + x;
      const cuts = getU8(links, pixel);
      if ((cuts & CUT_EAST) !== 0 && x < width - 1) checkCrack(pixel, EAST, leastJump);
      if ((cuts & CUT_SOUTH) !== 0 && y < height - 1) checkCrack(pixel, SOUTH, leastJump);
    }
  }
  for (let i = 0; i < count; i++) {
    const pixel = getI32(doubtful, i);
    const distance = getU8(marks, pixel) & DISTANCE;
    if (distance === REFIT_REACH) break;
    pollDeadline(1);
    const cuts = getU8(links, pixel);
    const tolerance = getU8(tolerances, pixel);
    if (distance > (tolerance & 7)) continue;
    if ((cuts & CUT_EAST) === 0) doubt(pixel + 1, distance + 1, tolerance);
    if ((cuts & CUT_SOUTH) === 0) doubt(pixel + stride, distance + 1, tolerance);
    if ((cuts & CUT_WEST) === 0) doubt(pixel - 1, distance + 1, tolerance);
    if ((cuts & CUT_NORTH) === 0) doubt(pixel - stride, distance + 1, tolerance);
  }
}

function doubtUnknown(): void {
  for (let row = 0; row < height * stride; row += stride) {
    pollDeadline(width);
    for (let i = nextMark(marks, row, row + width); i < row + width; i = nextMark(marks, i + 1, row + width)) {
      if (getU8(marks, i) === UNKNOWN && !isHole(links, i)) doubt(i, REFIT_REACH, 0);
    }
  }
}

/** Pixels are stored plus one, so that 0 ends a list. @inline */
function enqueue(pixel: i32): void {
  const mark = getU8(marks, pixel);
  const distance = mark & DISTANCE;
  if (distance === 0 || (mark & QUEUED) !== 0) return;
  setU8(marks, pixel, mark | QUEUED);
  setI32(successors, pixel, 0);
  if (getI32(queues, 2 * distance) === 0) setI32(queues, 2 * distance, pixel + 1);
  else setI32(successors, getI32(queues, 2 * distance + 1), pixel + 1);
  setI32(queues, 2 * distance + 1, pixel);
  farthest = max(farthest, distance);
}

/** Orders a pixel's neighbours by their jump from it, then by direction. NO_ANCHOR unless it is linked and settled. @inline */
function rankOf(pixel: i32, cuts: i32, direction: Direction): i32 {
  const neighbor = pixel + stepIndex(direction, stride);
  const rank = 4 * abs(getI32(plane, neighbor) - getI32(plane, pixel)) + direction;
  return ((cuts & (1 << direction)) | (getU8(marks, neighbor) & DISTANCE)) === 0 ? rank : NO_ANCHOR;
}

/** The linked and settled neighbour whose level is nearest to a pixel's, or -1. */
function anchorOf(pixel: i32): i32 {
  const cuts = getU8(links, pixel);
  const rank = min(
    min(rankOf(pixel, cuts, EAST), rankOf(pixel, cuts, SOUTH)),
    min(rankOf(pixel, cuts, WEST), rankOf(pixel, cuts, NORTH)),
  );
  return rank === NO_ANCHOR ? -1 : pixel + stepIndex(rank & 3, stride);
}

function settle(pixel: i32): void {
  pollDeadline(1);
  const anchor = anchorOf(pixel);
  const level = getI32(plane, anchor < 0 ? pixel : anchor);
  const fits = abs(level - getI32(plane, pixel)) >> (getU8(tolerances, pixel) >> 3) === 0;
  const old = getU8(marks, pixel);
  if (!fits && (old & (DEFERRED | UNKNOWN)) === 0) {
    setU8(marks, pixel, DEFERRED | max((old & DISTANCE) - DELAY, 1));
    enqueue(pixel);
    return;
  }
  const mark = fits ? getU8(marks, pixel) & UNKNOWN : UNKNOWN;
  setU8(marks, pixel, mark);
  if (mark !== 0) setI32(plane, pixel, level);
  const cuts = getU8(links, pixel);
  if ((cuts & CUT_EAST) === 0) enqueue(pixel + 1);
  if ((cuts & CUT_SOUTH) === 0) enqueue(pixel + stride);
  if ((cuts & CUT_WEST) === 0) enqueue(pixel - 1);
  if ((cuts & CUT_NORTH) === 0) enqueue(pixel - stride);
}

/** Farthest first, as in a watershed: where a contour has a gap, the two surfaces meet in the gap. */
function flood(): void {
  while (farthest > 0) {
    const pixel = getI32(queues, 2 * farthest) - 1;
    if (pixel < 0) {
      farthest--;
    } else {
      setI32(queues, 2 * farthest, getI32(successors, pixel));
      settle(pixel);
    }
  }
}

/** @inline */
function pullOf(pixel: i32, direction: Direction): i32 {
  const rise = getI32(plane, pixel + stepIndex(direction, stride)) - getI32(plane, pixel);
  return rise & (((getU8(links, pixel) >> direction) & 1) - 1);
}

/** Over-relaxed sweeps of Laplace's equation, on the pixels that took a neighbour's level. */
function smooth(sweeps: i32): void {
  let replaced = 0;
  for (let i = 0; i < count; i++) {
    const pixel = getI32(doubtful, i);
    if (getU8(marks, pixel) === UNKNOWN) setI32(doubtful, replaced++, pixel);
  }
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let i = 0; i < replaced; i++) {
      pollDeadline(1);
      const pixel = getI32(doubtful, i);
      const level = getI32(plane, pixel);
      const pull = pullOf(pixel, EAST) + pullOf(pixel, SOUTH) + pullOf(pixel, WEST) + pullOf(pixel, NORTH);
      setI32(plane, pixel, clamp(level + ((3 * pull + 4) >> 3), 0, MAX_LEVEL));
    }
  }
}

export function refitScratchBytes(): i32 {
  return QUEUE_BYTES + 9 * height * stride;
}

/**
 * Works in place. `pixelMarks` is 0 or UNKNOWN for each pixel, and is used up.
 * Unless `atContours` is 1, only the UNKNOWN pixels change.
 */
export function refit(
  prediction: Plane,
  linkMask: LinkMask,
  pixelMarks: Pointer,
  scratch: Pointer,
  atContours: i32,
  quick: i32,
): void {
  isQuick = quick !== 0;
  plane = prediction;
  links = linkMask;
  marks = pixelMarks;
  queues = scratch;
  doubtful = queues + QUEUE_BYTES;
  successors = doubtful + 4 * height * stride;
  tolerances = successors + 4 * height * stride;
  count = 0;
  fillBytes(queues, 0, QUEUE_BYTES);
  if (atContours !== 0) doubtContours();
  doubtUnknown();
  for (let i = 0; i < count; i++) {
    pollDeadline(1);
    if (anchorOf(getI32(doubtful, i)) >= 0) enqueue(getI32(doubtful, i));
  }
  flood();
  // A region that is in doubt as a whole grows from its innermost pixel.
  for (let i = count - 1; i >= 0; i--) {
    enqueue(getI32(doubtful, i));
    flood();
  }
  smooth(atContours !== 0 ? CONTOUR_SWEEPS : INPAINT_SWEEPS);
}
