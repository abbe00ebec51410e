// Eigenvectors of a small symmetric matrix: Householder reflections to tridiagonal form, then implicit QL.
// Repeated eigenvalues leave a choice of vectors, so the order of these operations is part of the format.

import { copyBytes, fillBytes, getF32, getF64, Pointer, setF32, setF64 } from '../../runtime/mem';
import { MAX_NODES, NEGLIGIBLE } from './format';
import { combineRows, dot, Row, rotateRows, subtractScaled } from './rows';

/** n rows of f32, each padded with zeros to pitchOf(n). */
export type Matrix = Pointer;
export const MATRIX_BYTES: i32 = 4 * MAX_NODES * MAX_NODES;
export const SOLVER_BYTES: i32 = MATRIX_BYTES + 24 * MAX_NODES;

/** Only a guard against looping for ever: an eigenvalue takes two or three sweeps. */
const MAX_SWEEPS = 30;
const TAKEN: f64 = 1e30;

/** @inline */
export function pitchOf(size: i32): i32 {
  return (size + 3) & ~3;
}

/** Makes u, with |u|² = 2, so that I - u uᵀ clears row k past entry k + 1. Returns the entry that is left there. */
function makeReflector(row: Row, k: i32, size: i32, tail: f64, reflector: Row): f64 {
  const head = f64(getF32(row, k + 1));
  const norm = sqrt(head * head + tail);
  const kept = head > 0 ? -norm : norm;
  const scale = 1 / sqrt(norm * (norm + abs(head)));
  fillBytes(reflector, 0, 4 * pitchOf(size));
  setF32(reflector, k + 1, f32((head - kept) * scale));
  for (let j = k + 2; j < size; j++) setF32(reflector, j, f32(f64(getF32(row, j)) * scale));
  return kept;
}

/** Leaves the diagonal and the entries beside it, as f64, and applies the same reflections to `vectors`. */
function tridiagonalize(
  matrix: Matrix,
  size: i32,
  vectors: Matrix,
  diagonal: Pointer,
  beside: Pointer,
  reflector: Row,
): void {
  const pitch = pitchOf(size);
  const product = reflector + 4 * MAX_NODES;
  for (let k = 0; k < size; k++) {
    const row = matrix + 4 * k * pitch;
    let tail: f64 = 0;
    for (let j = k + 2; j < size; j++) tail += f64(getF32(row, j)) * f64(getF32(row, j));
    setF64(diagonal, k, f64(getF32(row, k)));
    if (tail <= NEGLIGIBLE * NEGLIGIBLE) {
      setF64(beside, k, k + 1 < size ? f64(getF32(row, k + 1)) : 0);
      continue;
    }
    setF64(beside, k, makeReflector(row, k, size, tail, reflector));

    // Columns before k + 1 are finished, so whole vectors of them are left out.
    const skipped = (k + 1) & ~3;
    const length = pitch - skipped;
    const u = reflector + 4 * skipped;
    const p = product + 4 * skipped;
    const weights = reflector + 4 * (k + 1);
    combineRows(p, row + 4 * (pitch + skipped), pitch, weights, size - k - 1, length);
    subtractScaled(p, u, f32(0.5 * dot(u, p, length)), length);
    for (let j = k + 1; j < size; j++) {
      const changed = matrix + 4 * (j * pitch + skipped);
      subtractScaled(changed, p, getF32(reflector, j), length);
      subtractScaled(changed, u, getF32(product, j), length);
    }
    combineRows(product, vectors + 4 * (k + 1) * pitch, pitch, weights, size - k - 1, pitch);
    for (let j = k + 1; j < size; j++) subtractScaled(vectors + 4 * j * pitch, product, getF32(reflector, j), pitch);
  }
}

/** One QL sweep with Wilkinson's shift, over rows `first` to `last`. */
function sweep(diagonal: Pointer, beside: Pointer, first: i32, last: i32, vectors: Matrix, pitch: i32): void {
  const lean = (getF64(diagonal, first + 1) - getF64(diagonal, first)) / (2 * getF64(beside, first));
  const root = sqrt(lean * lean + 1);
  let chased =
    getF64(diagonal, last) - getF64(diagonal, first) + getF64(beside, first) / (lean < 0 ? lean - root : lean + root);
  let sine: f64 = 1;
  let cosine: f64 = 1;
  let moved: f64 = 0;
  for (let i = last - 1; i >= first; i--) {
    const bulge = sine * getF64(beside, i);
    const kept = cosine * getF64(beside, i);
    const radius = sqrt(bulge * bulge + chased * chased);
    const below = getF64(diagonal, i + 1) - moved;
    setF64(beside, i + 1, i + 1 < last ? radius : 0);
    if (radius === 0) {
      setF64(diagonal, i + 1, below);
      return;
    }
    sine = bulge / radius;
    cosine = chased / radius;
    const turned = (getF64(diagonal, i) - below) * sine + 2 * cosine * kept;
    moved = sine * turned;
    chased = cosine * turned - kept;
    setF64(diagonal, i + 1, below + moved);
    rotateRows(vectors + 4 * i * pitch, vectors + 4 * (i + 1) * pitch, f32(cosine), f32(sine), pitch);
  }
  setF64(diagonal, first, getF64(diagonal, first) - moved);
  setF64(beside, first, chased);
}

/** Replaces a matrix with its eigenvectors, one a row, and writes their eigenvalues, in rising order, as f32. */
export function decompose(matrix: Matrix, size: i32, eigenvalues: Row, scratch: Pointer): void {
  const pitch = pitchOf(size);
  const vectors = scratch;
  const diagonal = scratch + MATRIX_BYTES;
  const beside = diagonal + 8 * MAX_NODES;
  fillBytes(vectors, 0, 4 * size * pitch);
  for (let i = 0; i < size; i++) setF32(vectors, i * pitch + i, f32(1));
  tridiagonalize(matrix, size, vectors, diagonal, beside, beside + 8 * MAX_NODES);

  for (let first = 0; first < size; first++) {
    for (let sweeps = 0; sweeps < MAX_SWEEPS; sweeps++) {
      let last = first;
      while (last + 1 < size && abs(getF64(beside, last)) > NEGLIGIBLE) last++;
      if (last === first) break;
      sweep(diagonal, beside, first, last, vectors, pitch);
    }
  }

  for (let rank = 0; rank < size; rank++) {
    let least = 0;
    for (let i = 1; i < size; i++) if (getF64(diagonal, i) < getF64(diagonal, least)) least = i;
    setF32(eigenvalues, rank, f32(getF64(diagonal, least)));
    setF64(diagonal, least, TAKEN);
    copyBytes(matrix + 4 * rank * pitch, vectors + 4 * least * pitch, 4 * pitch);
  }
}
