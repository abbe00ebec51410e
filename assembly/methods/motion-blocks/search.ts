// Finds a block frame's vectors. Small blocks search, and large ones take the vectors around or inside them.

import { Plane } from '../../runtime/grid';
import { copyBytes, getF64, Pointer, setF64 } from '../../runtime/mem';
import { TOP_BLOCK_RANK } from './format';
import { columns, rows, spareTile, windowAt, windowPitch } from './frame';
import { meanError, measured, measureTile, squaredError } from './measure';
import { moveTile } from './overlap';
import { ERROR_PER_BIT } from './quantize';
import { TILE } from './tile';
import {
  differenceBits,
  findCandidates,
  firstCandidate,
  secondCandidate,
  setVectors,
  Vector,
  Vectors,
  vectorAt,
  vectorOf,
  vectorX,
  vectorY,
} from './vectors';

/** The largest blocks that search. */
const SEARCH_RANK = 1;
/** In quarters of a pixel. */
const RANGE = 4 * 256;
const MAX_MOVES = 3;

/** An error that is worth this many bits is coded, from where on its cost grows with its logarithm. */
const CODED_BITS: f64 = 6;
/** The bits of a block's flags, of taking its second candidate, of each of `differenceBits`, and of dividing it. */
const BLOCK_BITS: f64 = 1.2;
const SECOND_BITS: f64 = 1;
const DIFFERENCE_BITS: f64 = 1.05;
const DIVIDE_BITS: f64 = 1.5;
/** A block that costs less than the first, and the second for each tile, is left whole. One over the third is searched widely. */
const SETTLED_BITS: f64 = 10;
const SETTLED_TILE_BITS: f64 = 0.4;
const POOR_BITS: f64 = 45;
/** How much a tile's mean error counts, where it differs from those before it. The means code smooth changes cheaply. */
const SEAM_WEIGHT: f64 = 0.25;
/** A tile whose error is this many times CODED_BITS has a mean that counts half. */
const EDGE_ERROR: f64 = 1;
const NEVER: f64 = 1e300;

let reference: Plane = 0;
let vectors: Vectors = 0;
let lastVectors: Vectors = 0;
/** Of the wide search, in steps of two pixels. */
let radius: i32 = 0;
/** An f64 for each tile: its mean error. Then a block's worth for each rank's best vector, and one for a trial. */
let errors: Pointer = 0;
const BLOCK_BYTES = 8 << (2 * TOP_BLOCK_RANK);

export function searchScratchBytes(): i32 {
  return 8 * columns * rows + (TOP_BLOCK_RANK + 2) * BLOCK_BYTES;
}

/** @inline */
function blockErrors(index: i32): Pointer {
  return errors + 8 * columns * rows + index * BLOCK_BYTES;
}

// The block that is being matched, and its best vector so far.
let firstColumn: i32 = 0;
let firstRow: i32 = 0;
let blockRank: i32 = 0;
let best: Vector = 0;
let bestCost: f64 = 0;

function selectBlock(column: i32, row: i32, rank: i32, vector: Vector, cost: f64): void {
  findCandidates(vectors, column, row, rank);
  firstColumn = column;
  firstRow = row;
  blockRank = rank;
  best = vector;
  bestCost = cost;
}

/** About the bits that a tile's error is worth. It writes its mean error to `result`. */
function tileCost(left: i32, top: i32, vector: Vector, expected: f64, result: Pointer): f64 {
  let window: Pointer = spareTile(2);
  let pitch = 4 * TILE;
  if (((vectorX(vector) | vectorY(vector)) & 3) === 0) {
    window = windowAt(reference, left + (vectorX(vector) >> 2), top + (vectorY(vector) >> 2), 0);
    pitch = windowPitch;
  } else {
    moveTile(window, reference, left, top, vector);
  }
  measureTile(left, top, window, pitch);
  const detail = (squaredError - measured * meanError * meanError) * (1 / (ERROR_PER_BIT * CODED_BITS));
  const seam = measured > 0 ? meanError - expected : 0;
  setF64(result, 0, expected + (seam * EDGE_ERROR) / (EDGE_ERROR + detail));
  const error = detail + measured * seam * seam * (SEAM_WEIGHT / (ERROR_PER_BIT * CODED_BITS));
  // Four times the fourth root of 1 + x, less 1, is near enough to its logarithm.
  return 4 * CODED_BITS * (sqrt(sqrt(1 + error)) - 1);
}

function tryVector(vector: Vector): void {
  const first = DIFFERENCE_BITS * f64(differenceBits(vector, firstCandidate));
  let cost = BLOCK_BITS + min(first, SECOND_BITS + DIFFERENCE_BITS * f64(differenceBits(vector, secondCandidate)));
  const side = 1 << blockRank;
  const trial = blockErrors(TOP_BLOCK_RANK + 1);
  for (let y = 0; y < min(side, rows - firstRow); y++) {
    for (let x = 0; x < min(side, columns - firstColumn); x++) {
      if (cost >= bestCost) return;
      const tile = (firstRow + y) * columns + firstColumn + x;
      const west =
        x > 0
          ? getF64(trial, y * side + x - 1)
          : tile > 0
            ? getF64(errors, firstColumn > 0 ? tile - 1 : max(tile - columns, 0))
            : 0;
      const north = y > 0 ? getF64(trial, (y - 1) * side + x) : firstRow > 0 ? getF64(errors, tile - columns) : west;
      const expected = x + firstColumn > 0 ? 0.5 * (west + north) : north;
      cost += tileCost(TILE * (firstColumn + x), TILE * (firstRow + y), vector, expected, trial + 8 * (y * side + x));
    }
  }
  if (cost >= bestCost) return;
  copyBytes(blockErrors(blockRank), trial, 8 * side * side);
  best = vector;
  bestCost = cost;
}

/** @inline */
function tryOther(vector: Vector): void {
  if (vector !== best && vector !== firstCandidate && vector !== secondCandidate) tryVector(vector);
}

function tryNear(center: Vector, dx: i32, dy: i32): void {
  const x = vectorX(center) + dx;
  const y = vectorY(center) + dy;
  if (max(abs(x), abs(y)) <= RANGE) tryOther(vectorOf(x, y));
}

/** Tries a square of vectors around `center`, `gap` apart. */
function trySquare(center: Vector, reach: i32, gap: i32): void {
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) if ((x | y) !== 0) tryNear(center, x * gap, y * gap);
  }
}

/** The nearest vector of whole pixels, which needs no interpolation. @inline */
function wholePixels(vector: Vector): Vector {
  return vectorOf((vectorX(vector) + 2) & -4, (vectorY(vector) + 2) & -4);
}

/** Moves a cross of vectors downhill. */
function descend(gap: i32): void {
  for (let move = 0, last = best; move < MAX_MOVES; move++) {
    const center = best;
    for (let i = 0; i < 4; i++) {
      const dx = i === 0 ? gap : i === 1 ? -gap : 0;
      const dy = i === 2 ? gap : i === 3 ? -gap : 0;
      if (vectorOf(vectorX(center) + dx, vectorY(center) + dy) !== last) tryNear(center, dx, dy);
    }
    if (best === center) return;
    last = center;
  }
}

function searchBlock(rank: i32, lead: Vector): void {
  tryOther(lead);
  tryOther(vectorAt(lastVectors, firstColumn, firstRow));
  if (bestCost > POOR_BITS && rank === SEARCH_RANK) {
    for (let gap = 128; gap >= 64; gap >>= 1) trySquare(wholePixels(best), 1, gap);
    trySquare(wholePixels(best), radius, 8);
  }
  trySquare(wholePixels(best), 1, 4);
  descend(4);
  if (rank === 0) trySquare(best, 1, 2);
  else descend(2);
  descend(1);
}

/** Writes the block's vectors, and returns its cost. */
function chooseBlock(column: i32, row: i32, rank: i32, lead: Vector): f64 {
  if (column >= columns || row >= rows) return 0;
  selectBlock(column, row, rank, 0, NEVER);
  tryVector(firstCandidate);
  if (secondCandidate !== firstCandidate) tryVector(secondCandidate);
  if (rank <= SEARCH_RANK && bestCost > SETTLED_BITS) searchBlock(rank, lead);
  if (rank > 0 && bestCost > SETTLED_BITS + SETTLED_TILE_BITS * f64(1 << (2 * rank))) {
    const whole = best;
    const cost = bestCost;
    const half = 1 << (rank - 1);
    let divided = DIVIDE_BITS;
    let parts = 0;
    for (; parts < 4 && divided < cost; parts++)
      divided += chooseBlock(column + (parts & 1) * half, row + (parts >> 1) * half, rank - 1, whole);
    selectBlock(column, row, rank, whole, min(cost, divided));
    for (let i = 0, tried = whole; i < parts && rank > SEARCH_RANK; i++) {
      const vector = vectorAt(vectors, min(column + (i & 1) * half, columns - 1), min(row + (i >> 1) * half, rows - 1));
      if (vector !== tried) tryOther(vector);
      tried = vector;
    }
    if (divided < cost && bestCost === divided) return divided;
  }
  setVectors(vectors, column, row, rank, best);
  for (let y = 0; y < min(1 << rank, rows - row); y++)
    copyBytes(
      errors + 8 * ((row + y) * columns + column),
      blockErrors(rank) + ((8 * y) << rank),
      8 * min(1 << rank, columns - column),
    );
  return bestCost;
}

/** Fills `output`, after `useSource`. `earlier` are the vectors of the last block frame, or zeros. */
export function searchVectors(
  output: Vectors,
  earlier: Vectors,
  referencePlane: Plane,
  wideRadius: i32,
  scratch: Pointer,
): void {
  errors = scratch;
  vectors = output;
  lastVectors = earlier;
  reference = referencePlane;
  radius = wideRadius;
  for (let row = 0; row < rows; row += 1 << TOP_BLOCK_RANK) {
    for (let column = 0; column < columns; column += 1 << TOP_BLOCK_RANK) chooseBlock(column, row, TOP_BLOCK_RANK, 0);
  }
}
