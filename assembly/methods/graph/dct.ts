// The transform of a plain block. Its graph is the product of two paths, whose eigenvectors are the DCT's, so it is
// separable and needs one small decomposition for each size. Only the lowest 8×8 frequencies are used.

import { fillBytes, getF32, getI32, getU8, Pointer, setF32, setI32, setU8 } from '../../runtime/mem';
import { SIDE } from './block';
import { decompose, MATRIX_BYTES, SOLVER_BYTES } from './eigen';
import { DCT_BAND, MAX_NODES } from './format';
import { Tile } from './predict';
import { combineRows, dot, Row } from './rows';

// Tables: for each size from 4 to 64, a flag that it is ready, its order of frequencies, its eigenvectors, and the
// lowest of those transposed.
const ORDER = 16;
const VECTORS = ORDER + DCT_BAND * DCT_BAND;
const COLUMNS = VECTORS + MATRIX_BYTES;
const TABLE_BYTES = COLUMNS + 4 * DCT_BAND * SIDE;
const SIZES = 5;
// Scratch: coefficients as a square, and the rows that lie between the two passes.
const SQUARE = SIZES * TABLE_BYTES;
const HALFWAY = SQUARE + 4 * DCT_BAND * DCT_BAND;
const SOLVER = HALFWAY + 4 * DCT_BAND * SIDE;
export const DCT_BYTES: i32 = SOLVER + SOLVER_BYTES;

let memory: Pointer = 0;

/** `scratch` starts as zeros, and keeps the tables between calls. */
export function openDct(scratch: Pointer): void {
  memory = scratch;
}

/** @inline */
export function dctCoefficients(side: i32): i32 {
  return min(side * side, MAX_NODES);
}

function tableOf(side: i32): Pointer {
  const table = memory + (ctz(side) - 2) * TABLE_BYTES;
  if (getI32(table, 0) !== 0) return table;
  setI32(table, 0, 1);
  const vectors = table + VECTORS;
  for (let i = 0; i < side; i++) {
    setF32(vectors, i * side + i, f32(i32(i > 0) + i32(i + 1 < side)));
    if (i > 0) setF32(vectors, i * side + i - 1, f32(-1));
    if (i + 1 < side) setF32(vectors, i * side + i + 1, f32(-1));
  }
  decompose(vectors, side, memory + SQUARE, memory + SOLVER);
  // In rising order of u² + v², which is how the eigenvalues rise at low frequencies.
  const band = min(side, DCT_BAND);
  for (let radius = 0, count = 0; count < band * band; radius++) {
    for (let v = 0; v < band; v++) {
      for (let u = 0; u < band; u++) if (u * u + v * v === radius) setU8(table + ORDER, count++, v * DCT_BAND + u);
    }
  }
  for (let v = 0; v < band; v++) {
    for (let y = 0; y < side; y++) setF32(table + COLUMNS, y * DCT_BAND + v, getF32(vectors, v * side + y));
  }
  return table;
}

export function forwardDct(side: i32, residual: Tile, coefficients: Row): void {
  const table = tableOf(side);
  const vectors = table + VECTORS;
  for (let v = 0; v < min(side, DCT_BAND); v++) {
    combineRows(memory + HALFWAY + 4 * v * SIDE, residual, SIDE, vectors + 4 * v * side, side, side);
  }
  for (let i = 0; i < dctCoefficients(side); i++) {
    const frequency = getU8(table + ORDER, i);
    const row = memory + HALFWAY + 4 * (frequency >> 3) * SIDE;
    setF32(coefficients, i, f32(dot(row, vectors + 4 * (frequency & 7) * side, side)));
  }
}

/** From the first `count` coefficients. */
export function inverseDct(side: i32, coefficients: Row, count: i32, residual: Tile): void {
  const table = tableOf(side);
  const vectors = table + VECTORS;
  let columns = 0;
  let rows = 0;
  fillBytes(memory + SQUARE, 0, 4 * DCT_BAND * DCT_BAND);
  for (let i = 0; i < count; i++) {
    const frequency = getU8(table + ORDER, i);
    setF32(memory + SQUARE, frequency, getF32(coefficients, i));
    columns = max(columns, (frequency & 7) + 1);
    rows = max(rows, (frequency >> 3) + 1);
  }
  for (let v = 0; v < rows; v++) {
    combineRows(memory + HALFWAY + 4 * v * SIDE, vectors, side, memory + SQUARE + 4 * v * DCT_BAND, columns, side);
  }
  for (let y = 0; y < side; y++)
    combineRows(residual + 4 * y * SIDE, memory + HALFWAY, SIDE, table + COLUMNS + 4 * y * DCT_BAND, rows, side);
}
