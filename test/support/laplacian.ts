// Laplacians of small pixel grids, in the layout of assembly/methods/graph/eigen.ts.

import library from '#kernels/graph';

const SOLVER_BYTES = 20000;

/** The rows of the Laplacian of a grid, without the links for which `isCut(a, b)` holds. */
export function gridLaplacian(columns, rows, isCut = (_a, _b) => false) {
  const size = columns * rows;
  const matrix = Array.from({ length: size }, () => new Array(size).fill(0));
  for (let a = 0; a < size; a++) {
    for (const b of [(a + 1) % columns > 0 ? a + 1 : size, a + columns]) {
      if (b >= size || isCut(a, b)) continue;
      matrix[a][b] = matrix[b][a] = -1;
      matrix[a][a]++;
      matrix[b][b]++;
    }
  }
  return matrix;
}

/** Uploads a matrix. `run` decomposes a copy of it into `vectors` and `values`. */
export function prepareDecomposition(engine, matrix) {
  const size = matrix.length;
  const pitch = (size + 3) & ~3;
  const padded = new Float32Array(size * pitch);
  for (const [i, row] of matrix.entries()) padded.set(row, i * pitch);
  const [vectors, values, scratch] = [engine.put(padded), engine.reserve(4 * size), engine.reserve(SOLVER_BYTES)];
  const run = () => {
    engine.view(Float32Array, vectors, padded.length).set(padded);
    engine.load(library).decompose(vectors, size, values, scratch);
  };
  return { run, vectors, values, size, pitch };
}
