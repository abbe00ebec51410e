// The vectors of a block frame: a quadtree of blocks, coded in both directions against the vectors around each.

import { MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { bitLength } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { TOP_BLOCK_RANK } from './format';
import { columns, rows } from './frame';
import { CHANGED, codeFlag, codeSigned, DIFFERENCE, DIVIDED, SECOND_CANDIDATE } from './model';

/** Where a block lies in the reference, in quarters of a pixel: 16 signed bits each for x and y. */
export type Vector = i32;

/** For each tile, in raster order, two i32: its vector, and its block's rank. */
export type Vectors = Pointer;
export const VECTOR_BYTES: i32 = 8;

/** @inline */
export function vectorOf(x: i32, y: i32): Vector {
  return (x & 0xffff) | (y << 16);
}

/** @inline */
export function vectorX(vector: Vector): i32 {
  return (vector << 16) >> 16;
}

/** @inline */
export function vectorY(vector: Vector): i32 {
  return vector >> 16;
}

/** @inline */
export function vectorAt(vectors: Vectors, column: i32, row: i32): Vector {
  return getI32(vectors, 2 * (row * columns + column));
}

/** @inline */
function rankAt(vectors: Vectors, column: i32, row: i32): i32 {
  return getI32(vectors, 2 * (row * columns + column) + 1);
}

export function setVectors(vectors: Vectors, column: i32, row: i32, rank: i32, vector: Vector): void {
  for (let y = row; y < min(row + (1 << rank), rows); y++) {
    for (let x = column; x < min(column + (1 << rank), columns); x++) {
      setI32(vectors, 2 * (y * columns + x), vector);
      setI32(vectors, 2 * (y * columns + x) + 1, rank);
    }
  }
}

/** What `findCandidates` found. They are the same if there is only one. */
export let firstCandidate: Vector = 0;
export let secondCandidate: Vector = 0;

/** The first two that differ, of the vectors left of and above a block's first tile, those at its far ends, and 0. */
export function findCandidates(vectors: Vectors, column: i32, row: i32, rank: i32): void {
  const right = min(column + (1 << rank), columns) - 1;
  const bottom = min(row + (1 << rank), rows) - 1;
  const first = column > 0 ? vectorAt(vectors, column - 1, row) : row > 0 ? vectorAt(vectors, column, row - 1) : 0;
  let second = row > 0 ? vectorAt(vectors, column, row - 1) : first;
  if (second === first && column > 0) second = vectorAt(vectors, column - 1, bottom);
  if (second === first && row > 0) second = vectorAt(vectors, right, row - 1);
  firstCandidate = first;
  secondCandidate = second === first ? 0 : second;
}

/** About the bits of a vector's difference from a candidate. @inline */
export function differenceBits(vector: Vector, candidate: Vector): i32 {
  if (vector === candidate) return 0;
  const across = bitLength(abs(vectorX(vector) - vectorX(candidate)));
  return 2 + 2 * (across + bitLength(abs(vectorY(vector) - vectorY(candidate))));
}

function codeVector(vector: Vector, rank: i32): Vector {
  const changed = codeFlag(vector !== firstCandidate && vector !== secondCandidate, CHANGED + rank);
  const isNearer = differenceBits(vector, secondCandidate) < differenceBits(vector, firstCandidate);
  const isSecond = secondCandidate !== firstCandidate && codeFlag(isNearer, SECOND_CANDIDATE + i32(changed));
  const base = isSecond ? secondCandidate : firstCandidate;
  if (!changed) return base;
  const x = codeSigned(vectorX(vector) - vectorX(base), DIFFERENCE);
  const y = codeSigned(vectorY(vector) - vectorY(base), DIFFERENCE + MAGNITUDE_CONTEXTS * (x === 0 ? 2 : 1));
  return vectorOf(vectorX(base) + x, vectorY(base) + y);
}

function codeBlock(vectors: Vectors, column: i32, row: i32, rank: i32): void {
  if (column >= columns || row >= rows) return;
  const finer =
    i32(column > 0 && rankAt(vectors, column - 1, row) < rank) +
    i32(row > 0 && rankAt(vectors, column, row - 1) < rank);
  if (rank > 0 && codeFlag(rankAt(vectors, column, row) < rank, DIVIDED + 3 * rank + finer)) {
    const half = 1 << (rank - 1);
    for (let i = 0; i < 4; i++) codeBlock(vectors, column + (i & 1) * half, row + (i >> 1) * half, rank - 1);
    return;
  }
  findCandidates(vectors, column, row, rank);
  setVectors(vectors, column, row, rank, codeVector(vectorAt(vectors, column, row), rank));
}

/** Writes the vectors to the open stream, or reads them over zeros. */
export function codeVectors(vectors: Vectors): void {
  for (let row = 0; row < rows; row += 1 << TOP_BLOCK_RANK) {
    for (let column = 0; column < columns; column += 1 << TOP_BLOCK_RANK)
      codeBlock(vectors, column, row, TOP_BLOCK_RANK);
  }
}
