// Chooses each block's size and mode by rate and distortion, and writes the motion field.

import { Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { CANDIDATES_BYTES, Candidates, gatherCandidates } from '../motion/candidates';
import {
  BACK,
  CELL_SHIFT,
  columns,
  FRESH,
  FRONT,
  FRONT_ABOVE,
  FRONT_BELOW,
  highDepth,
  levelsOf,
  lowDepth,
  Motion,
  meanDepth,
  measureBlock,
  partDepth,
  reference,
  rows,
  setBlock,
  WHOLE,
} from '../motion/field';
import { TOP_RANK } from '../motion/format';
import { difference } from './difference';
import { PROBE_BYTES, useProbes } from './drift';
import { divideBlock, MASK_BYTES, MAX_SPLIT_RANK, maskParts, SIDES_BYTES, Sides } from './parts';
import { BIT_PRICE, best, bestCost, block, blockHeight, blockWidth, findMotion, pitch, selectBlock } from './vectors';

export const SEARCH_SCRATCH_BYTES: i32 = 2 * CANDIDATES_BYTES + 2 * MASK_BYTES + SIDES_BYTES + PROBE_BYTES;

/** Bits for the flags of a divided block, of a split one and of a fresh one. They lean towards fewer blocks. */
const DIVIDE_BITS = 6;
const SPLIT_BITS: f64 = 3;
const FRESH_BITS = 10;
/** A fresh block is filled smoothly from around it: its own features count for more, and so does each cell of its side. */
const FRESH_WEIGHT: f64 = 1.5;
const FRESH_SEAM_BITS = 8;
/** Steps between a block's two parts for a split to be tried, and across a crack for it to be a contour. */
const LEAST_CONTRAST: f64 = 0.25;
const LEAST_JUMP: f64 = 0.1;
/** Bits for each crack of a dividing line that is not a contour. */
const TEAR_BITS: f64 = 0.3;

let source: Plane = 0;
let flat: Pointer = 0;
let frontList: Candidates = 0;
let backList: Candidates = 0;
let frontMask: Pointer = 0;
let backMask: Pointer = 0;
let sides: Sides = 0;
let radius: i32 = 0;
let splits: bool = false;
/** A block that costs fewer bits as a whole is not tried in other ways. Under 8, nothing else can pay for its flags. */
let settledBits: i32 = 0;

// The best way so far to code the block in hand without dividing it.
let leafMode: i32 = 0;
let leafFront: Motion = 0;
let leafBack: Motion = 0;
let leafCost: i32 = 0;

function offerLeaf(mode: i32, front: Motion, back: Motion, cost: i32): void {
  if (cost >= leafCost) return;
  leafMode = mode;
  leafFront = front;
  leafBack = back;
  leafCost = cost;
}

function tryWhole(column: i32, row: i32, rank: i32, lead: Motion): void {
  measureBlock(reference, column, row, rank, 0);
  gatherCandidates(frontList, column, row, rank, meanDepth);
  findMotion(frontList, 0, lead, rank < 2 ? radius : 1);
  offerLeaf(WHOLE, best, best, bestCost);
}

function trySplits(column: i32, row: i32, rank: i32, lead: Motion): void {
  measureBlock(source, column, row, rank, 0);
  if (highDepth - lowDepth < levelsOf(LEAST_CONTRAST)) return;
  const level = (highDepth + lowDepth) >> 1;
  const torn = divideBlock(sides, source, column << CELL_SHIFT, row << CELL_SHIFT, level, levelsOf(LEAST_JUMP));
  const price = i32((SPLIT_BITS + TEAR_BITS * f64(torn)) * f64(BIT_PRICE));
  measureBlock(reference, column, row, rank, 0);
  for (let mode = FRONT_ABOVE; mode <= FRONT_BELOW && price < leafCost; mode++) {
    maskParts(frontMask, backMask, sides, blockWidth, blockHeight, mode === FRONT_ABOVE ? 0 : -1);
    gatherCandidates(frontList, column, row, rank, partDepth(mode, FRONT));
    findMotion(frontList, frontMask, lead, 0);
    const front = best;
    const cost = price + bestCost;
    if (cost >= leafCost) continue;
    gatherCandidates(backList, column, row, rank, partDepth(mode, BACK));
    findMotion(backList, backMask, lead, 0);
    if (front !== best) offerLeaf(mode, front, best, cost + bestCost);
  }
}

/** Writes the block's cells, and returns its cost. */
function chooseBlock(column: i32, row: i32, rank: i32, lead: Motion): i32 {
  if (column >= columns || row >= rows) return 0;
  selectBlock(column, row, rank);
  leafCost = 0x7fffffff;
  tryWhole(column, row, rank, lead);
  const whole = leafFront;
  const settled = leafCost < settledBits * BIT_PRICE;
  if (!settled) {
    const detail = difference(block, flat, pitch, blockWidth, blockHeight);
    offerLeaf(FRESH, 0, 0, i32(FRESH_WEIGHT * f64(detail)) + (FRESH_BITS + (FRESH_SEAM_BITS << rank)) * BIT_PRICE);
    if (splits && rank <= MAX_SPLIT_RANK) trySplits(column, row, rank, whole);
  }
  const mode = leafMode;
  const front = leafFront;
  const back = leafBack;
  const cost = leafCost;
  if (rank > 0 && !settled) {
    const half = 1 << (rank - 1);
    let divided = DIVIDE_BITS * BIT_PRICE;
    for (let i = 0; i < 4 && divided < cost; i++) {
      divided += chooseBlock(column + (i & 1) * half, row + (i >> 1) * half, rank - 1, whole);
    }
    if (divided < cost) return divided;
  }
  setBlock(column, row, rank, mode, front, back);
  return cost;
}

/**
 * Fills the open frame's field. `levels` has no holes, `flatRows` is 128 rows of FLAT features, and `maySplit` is 0 or 1.
 * Returns the field's cost as a share of all the frame's features: how much motion leaves unexplained.
 */
export function chooseField(
  levels: Plane,
  flatRows: Pointer,
  scratch: Pointer,
  wideRadius: i32,
  goodEnough: i32,
  maySplit: i32,
): f64 {
  source = levels;
  flat = flatRows;
  frontList = scratch;
  backList = frontList + CANDIDATES_BYTES;
  frontMask = backList + CANDIDATES_BYTES;
  backMask = frontMask + MASK_BYTES;
  sides = backMask + MASK_BYTES;
  useProbes(levels, sides + SIDES_BYTES);
  radius = wideRadius;
  settledBits = goodEnough;
  splits = maySplit !== 0;
  let cost: f64 = 0;
  let detail: f64 = 0;
  for (let row = 0; row < rows; row += 1 << TOP_RANK) {
    for (let column = 0; column < columns; column += 1 << TOP_RANK) {
      cost += f64(chooseBlock(column, row, TOP_RANK, 0));
      selectBlock(column, row, TOP_RANK);
      // The flags count too, so that a featureless frame does not come out as unexplained.
      detail += f64(difference(block, flat, pitch, blockWidth, blockHeight) + FRESH_BITS * BIT_PRICE);
    }
  }
  return cost / detail;
}
