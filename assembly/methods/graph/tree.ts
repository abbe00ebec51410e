// The quadtree of blocks, from 64 pixels a side down to 4: coded in both directions, and searched by the encoder.

import { Plane } from '../../runtime/grid';
import { copyBytes, getI32, getU8, Pointer, setU8 } from '../../runtime/mem';
import { corner, frameHeight, frameWidth, height, pieceCount, SIDE, selectBlock, stride, width } from './block';
import { LEAST_BITS, SIDE_BITS } from './format';
import {
  codeLeaf,
  findResidual,
  leafError,
  openLeaf,
  plain,
  predictLeaf,
  quantizeLeaf,
  restoreResidual,
  writeLeaf,
} from './leaf';
import { fitPlanes, MODE_COUNT, TILE_BYTES } from './predict';
import { BIT_WORTH } from './quantize';
import { codeSplit, price, startPricing, stopPricing } from './syntax';

/** A leaf that costs less, in squared steps, could not gain enough by splitting to pay for four blocks. */
const SETTLED_COST: f64 = 1.5;
const NEVER: f64 = 1e300;

/** For each size, the levels of its best leaf, kept while its quarters are tried. */
export const TREE_BYTES: i32 = (SIDE_BITS - LEAST_BITS + 1) * TILE_BYTES;

/** A record of the fields below. */
export type Job = Pointer;
export enum JobField {
  /** The levels to code, or 0 in a decoder. */
  source,
  decoded,
  links,
  /** Room for `choicesBytes`. */
  choices,
  /** An encoder tries this many ways of predicting. */
  modes,
}

let memory: Pointer = 0;
/** 0 in a decoder. */
let source: Plane = 0;
let decoded: Plane = 0;
/** A byte for each 4×4 pixels: the side of its leaf in bits, times 4, plus its mode. */
let choices: Pointer = 0;
let modeCount = 0;

/** @inline */
function choiceAt(x: i32, y: i32): i32 {
  return getU8(choices, (y >> LEAST_BITS) * (stride >> LEAST_BITS) + (x >> LEAST_BITS));
}

/** Records the choice for the current block. */
function choose(x: i32, y: i32, sideBits: i32, mode: i32): void {
  for (let row = y >> LEAST_BITS; row << LEAST_BITS < y + height; row++) {
    for (let column = x >> LEAST_BITS; column << LEAST_BITS < x + width; column++) {
      setU8(choices, row * (stride >> LEAST_BITS) + column, 4 * sideBits + mode);
    }
  }
}

/** The smallest blocks never split, so they have no flag. */
function codeSplitAt(split: bool, x: i32, y: i32, sideBits: i32): bool {
  if (sideBits === LEAST_BITS) return false;
  const finer = i32(x > 0 && choiceAt(x - 1, y) >> 2 < sideBits) + i32(y > 0 && choiceAt(x, y - 1) >> 2 < sideBits);
  return codeSplit(split, sideBits, plain, finer);
}

/** Leaves the best choices and their levels in place, and returns their error plus the worth of their bits. */
function search(x: i32, y: i32, sideBits: i32): f64 {
  if (x >= frameWidth || y >= frameHeight) return 0;
  const kept = memory + (sideBits - LEAST_BITS) * TILE_BYTES;
  let leafCost = NEVER;
  let splitCost: f64 = 0;
  let bestMode = 0;
  if (openLeaf(x, y, sideBits)) {
    fitPlanes();
    for (let mode = 0; mode < modeCount; mode++) {
      predictLeaf(mode);
      findResidual(source);
      quantizeLeaf();
      startPricing();
      if (pieceCount > 0) {
        codeSplitAt(false, x, y, sideBits);
        codeLeaf(mode, true);
      }
      const residual = restoreResidual();
      const cost = leafError(residual) + BIT_WORTH * f64(price);
      if (cost >= leafCost) continue;
      leafCost = cost;
      bestMode = mode;
      writeLeaf(residual, kept, SIDE);
    }
    startPricing();
    codeSplitAt(true, x, y, sideBits);
    splitCost = sideBits === LEAST_BITS || leafCost < SETTLED_COST ? NEVER : BIT_WORTH * f64(price);
  }
  const half = 1 << (sideBits - 1);
  for (let quarter = 0; quarter < 4 && splitCost < leafCost; quarter++) {
    splitCost += search(x + (quarter & 1) * half, y + (quarter >> 1) * half, sideBits - 1);
  }
  if (splitCost < leafCost) return splitCost;
  selectBlock(x, y, 1 << sideBits);
  choose(x, y, sideBits, bestMode);
  for (let row = 0; row < height; row++)
    copyBytes(decoded + 4 * (corner + row * stride), kept + 4 * row * SIDE, 4 * width);
  return leafCost;
}

function codeBlock(x: i32, y: i32, sideBits: i32): void {
  if (x >= frameWidth || y >= frameHeight) return;
  const encoding = source !== 0;
  const choice = encoding ? choiceAt(x, y) : 0;
  stopPricing();
  if (!openLeaf(x, y, sideBits) || (pieceCount > 0 && codeSplitAt(choice >> 2 < sideBits, x, y, sideBits))) {
    const half = 1 << (sideBits - 1);
    for (let quarter = 0; quarter < 4; quarter++)
      codeBlock(x + (quarter & 1) * half, y + (quarter >> 1) * half, sideBits - 1);
    return;
  }
  let mode = choice & 3;
  fitPlanes();
  if (encoding) {
    predictLeaf(mode);
    findResidual(source);
    quantizeLeaf();
    stopPricing();
  }
  if (pieceCount > 0) mode = codeLeaf(mode, encoding);
  if (!encoding) predictLeaf(mode);
  choose(x, y, sideBits, mode);
  writeLeaf(restoreResidual(), decoded + 4 * corner, stride);
}

export function choicesBytes(height: i32, stride: i32): i32 {
  return ((height + (1 << LEAST_BITS) - 1) >> LEAST_BITS) * (stride >> LEAST_BITS);
}

export function codeTrees(scratch: Pointer, job: Job): void {
  memory = scratch;
  source = getI32(job, JobField.source);
  decoded = getI32(job, JobField.decoded);
  choices = getI32(job, JobField.choices);
  modeCount = min(getI32(job, JobField.modes), MODE_COUNT);
  for (let y = 0; y < frameHeight; y += SIDE) {
    for (let x = 0; x < frameWidth; x += SIDE) {
      if (source !== 0) search(x, y, SIDE_BITS);
      codeBlock(x, y, SIDE_BITS);
    }
  }
}
