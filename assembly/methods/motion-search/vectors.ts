// Finds one part's motion: the cheapest of its candidates and seeds, then a pattern search around that.

import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { bitsFrom, Candidates, candidateAt, candidateCount, cheapestCandidate } from '../motion/candidates';
import { CELL, CELL_SHIFT, columns, Motion, motionOf, motionOffset, motionX, motionY, rows } from '../motion/field';
import { difference, maskedDifference } from './difference';
import { driftBits, placeProbes, withFittedOffset } from './drift';

/** The longest vector that is tried. Feature planes have this margin of FLAT on every side. */
export const RANGE: i32 = 128;
/** What a bit is worth, in differences of features. Higher gives fewer and larger blocks. */
export const BIT_PRICE: i32 = 200;
/** A block of 64 pixels is 16 on the coarse planes, and has one seed. */
const SEED_RANK = 2;
/** The most moves of the pattern at each gap. */
const MAX_MOVES = 4;
/** No new vector takes fewer bits than the first. A part that costs more than the second gets the wide search. */
const NEW_VECTOR_BITS = 6;
const POOR_MATCH_BITS = 20;

let sourceFeatures: Pointer = 0;
let referenceFeatures: Pointer = 0;
export let pitch: i32 = 0;
let seeds: Pointer = 0;

// The block that is being matched.
export let block: Pointer = 0;
export let blockWidth: i32 = 0;
export let blockHeight: i32 = 0;
let blockColumn: i32 = 0;
let blockRow: i32 = 0;
let mask: Pointer = 0;
let candidates: Candidates = 0;

/** The best motion so far, and its difference plus the price of its bits. */
export let best: Motion = 0;
export let bestCost: i32 = 0;

export function useFeatures(source: Pointer, reference: Pointer, featurePitch: i32, seedMotions: Pointer): void {
  sourceFeatures = source;
  referenceFeatures = reference;
  pitch = featurePitch;
  seeds = seedMotions;
}

/** @inline */
function seedCount(cells: i32): i32 {
  return ((cells - 1) >> SEED_RANK) + 1;
}

/** With the features of planes a quarter the size in use: tries every vector up to `reach` for each seed. */
export function findSeeds(reach: i32): void {
  for (let i = 0; i < seedCount(columns) * seedCount(rows); i++) {
    const at = 16 * (i32(i / seedCount(columns)) * pitch + (i % seedCount(columns)));
    let least = difference(sourceFeatures + at, referenceFeatures + at, pitch, 16, 16);
    let seed = 0;
    for (let y = -reach; y <= reach && least > BIT_PRICE; y++) {
      for (let x = -reach; x <= reach; x++) {
        const moved = referenceFeatures + at + y * pitch + x;
        // The upper half alone rules out most vectors.
        let cost = difference(sourceFeatures + at, moved, pitch, 16, 8) + 4 * (abs(x) + abs(y));
        if (cost < least) cost += difference(sourceFeatures + at + 8 * pitch, moved + 8 * pitch, pitch, 16, 8);
        if (cost >= least) continue;
        least = cost;
        seed = motionOf(4 * x, 4 * y, 0);
      }
    }
    setI32(seeds, i, seed);
  }
}

export function selectBlock(column: i32, row: i32, rank: i32): void {
  blockColumn = column;
  blockRow = row;
  block = sourceFeatures + ((row * pitch + column) << CELL_SHIFT);
  blockWidth = min(1 << rank, columns - column) << CELL_SHIFT;
  blockHeight = min(1 << rank, rows - row) << CELL_SHIFT;
}

/** The block's difference from where a motion leads, over a mask if that is not 0. It may stop at `limit`. */
function mismatch(motion: Motion, part: Pointer, limit: i32): i32 {
  const moved = block - sourceFeatures + referenceFeatures + motionY(motion) * pitch + motionX(motion);
  let sum = 0;
  for (let y = 0; y < blockHeight && sum < limit; y += CELL) {
    const at = y * pitch;
    sum +=
      part === 0
        ? difference(block + at, moved + at, pitch, blockWidth, CELL)
        : maskedDifference(block + at, moved + at, pitch, blockWidth, CELL, part + y * blockWidth);
  }
  return sum;
}

function tryMotion(motion: Motion): void {
  const price = BIT_PRICE * bitsFrom(candidates, cheapestCandidate(candidates, motion), motion);
  if (price >= bestCost) return;
  const matched = price + mismatch(motion, mask, bestCost - price);
  if (matched >= bestCost) return;
  const cost = matched + i32(driftBits(motion) * f64(BIT_PRICE));
  if (cost >= bestCost) return;
  bestCost = cost;
  best = motion;
}

/** Tries a vector near `center` with that one's depth offset. */
function tryNear(center: Motion, dx: i32, dy: i32): void {
  const x = motionX(center) + dx;
  const y = motionY(center) + dy;
  if (max(abs(x), abs(y)) <= RANGE) tryMotion(motionOf(x, y, motionOffset(center)));
}

/** Tries a square of vectors around `center`, `gap` apart. */
function trySquare(center: Motion, radius: i32, gap: i32): void {
  for (let y = -radius; y <= radius; y++) {
    for (let x = -radius; x <= radius; x++) if ((x | y) !== 0) tryNear(center, x * gap, y * gap);
  }
}

/**
 * Leaves its result in `best` and `bestCost`. `lead` is a motion to start from, such as the enclosing block's, and
 * `radius` is that of a wide square of vectors to try.
 */
export function findMotion(list: Candidates, part: Pointer, lead: Motion, radius: i32): void {
  candidates = list;
  mask = part;
  placeProbes(blockColumn << CELL_SHIFT, blockRow << CELL_SHIFT, blockWidth, blockHeight, part);
  bestCost = 0x7fffffff;
  for (let index = 0; index < candidateCount(list); index++) tryMotion(candidateAt(list, index));
  if (bestCost < NEW_VECTOR_BITS * BIT_PRICE) return;
  const cheap = best;
  const cheapCost = bestCost;
  // The price of a new vector is a ridge around each candidate, so the walk starts afresh beyond it.
  bestCost += 4 * BIT_PRICE;
  tryMotion(withFittedOffset(best));
  tryMotion(lead);
  const lastColumn = (blockColumn + (blockWidth >> CELL_SHIFT) - 1) >> SEED_RANK;
  const lastRow = (blockRow + (blockHeight >> CELL_SHIFT) - 1) >> SEED_RANK;
  for (let y = blockRow >> SEED_RANK; y <= lastRow; y++) {
    for (let x = blockColumn >> SEED_RANK; x <= lastColumn; x++)
      tryMotion(withFittedOffset(getI32(seeds, y * seedCount(columns) + x)));
  }
  if (bestCost > POOR_MATCH_BITS * BIT_PRICE) trySquare(best, radius, 4);
  for (let gap = 2; gap > 0; gap--) {
    for (let move = 0; move < MAX_MOVES; move++) {
      const center = best;
      trySquare(center, 1, gap);
      if (best === center) break;
    }
  }
  tryMotion(withFittedOffset(best));
  if (cheapCost > bestCost) return;
  best = cheap;
  bestCost = cheapCost;
}
