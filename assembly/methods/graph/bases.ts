// The transform of each piece: the eigenvectors of its Laplacian. Shapes recur, so they are cached.

import { pollDeadline } from '../../runtime/deadline';
import { copyBytes, fillBytes, getI32, imul, Pointer, setF32, setI32 } from '../../runtime/mem';
import { areaOf, cellBits, firstSlotOf, nodeIn, sharedLinks, sizeOf } from './block';
import { decompose, MATRIX_BYTES, pitchOf, SOLVER_BYTES } from './eigen';
import { MAX_NODES } from './format';
import { Row, rowsEqual } from './rows';

/** The address of the eigenvectors, a Matrix. The eigenvalues lie just before it, and before them its Laplacian and size. */
export type Basis = Pointer;

const TABLE_BITS = 13;
/** Bases fill this much before the cache starts afresh. More saves work when a rate search meets the same shapes again. */
const POOL_BYTES = 1 << 22;
const SIZE_BYTES = 16;
/** What the pieces of one block can add. */
const BLOCK_ROOM = 2 * MATRIX_BYTES + 128 * MAX_NODES;

// The cache: the bytes of the pool that are in use, the hash table, then scratch and the pool. It starts as zeros.
const TABLE = 16;
const OF_PIECES = TABLE + (4 << TABLE_BITS);
const SOLVER = OF_PIECES + 4 * MAX_NODES;
const POOL = SOLVER + SOLVER_BYTES;

let cache: Pointer = 0;

export function cacheBytes(): i32 {
  return POOL + POOL_BYTES;
}

export function clearCache(memory: Pointer): void {
  fillBytes(memory, 0, OF_PIECES);
}

export function openCache(memory: Pointer): void {
  cache = memory;
}

/** Forgets the last block's pieces. A basis stays valid until the next call. */
export function startBases(): void {
  if (getI32(cache, 0) + BLOCK_ROOM > POOL_BYTES) clearCache(cache);
  fillBytes(cache + OF_PIECES, 0, 4 * MAX_NODES);
}

/** @inline */
export function eigenvaluesOf(basis: Basis, size: i32): Row {
  return basis - 4 * pitchOf(size);
}

/**
 * Writes A^-1/2 L A^-1/2, where A holds the nodes' areas, and returns a hash of it. Scaled so, its eigenvectors stay
 * orthonormal when they are spread over the pixels. With cells of one pixel it is the plain Laplacian.
 */
function writeLaplacian(piece: i32, matrix: Pointer): i32 {
  const size = sizeOf(piece);
  const pitch = pitchOf(size);
  const first = firstSlotOf(piece);
  const cell = f64(1 << cellBits);
  let hash = size;
  fillBytes(matrix, 0, 4 * size * pitch);
  for (let i = 0; i < size; i++) {
    const node = nodeIn(first + i);
    let degree = 0;
    for (let j = 0; j < size; j++) {
      const other = nodeIn(first + j);
      const shared = sharedLinks(node, other);
      if (shared === 0) continue;
      degree += shared;
      setF32(matrix, i * pitch + j, f32(f64(-shared) / (cell * sqrt(f64(areaOf(node) * areaOf(other))))));
      hash = imul(hash ^ (j + (shared << 6) + (areaOf(node) << 12)), 0x2c1b3c6d) ^ (hash >>> 15);
    }
    setF32(matrix, i * pitch + i, f32(f64(degree) / (cell * f64(areaOf(node)))));
  }
  return hash;
}

export function basisOf(piece: i32): Basis {
  if (getI32(cache + OF_PIECES, piece) !== 0) return getI32(cache + OF_PIECES, piece);
  const size = sizeOf(piece);
  const entries = size * pitchOf(size);
  const toBasis = SIZE_BYTES + 4 * (entries + pitchOf(size));
  const fresh = cache + POOL + getI32(cache, 0);
  const bucket = imul(writeLaplacian(piece, fresh + SIZE_BYTES), 0x2c1b3c6d) >>> (32 - TABLE_BITS);
  let record = getI32(cache + TABLE, bucket);
  if (record === 0 || getI32(record, 0) !== size || !rowsEqual(record + SIZE_BYTES, fresh + SIZE_BYTES, entries)) {
    pollDeadline(size * size);
    record = fresh;
    setI32(record, 0, size);
    copyBytes(record + toBasis, record + SIZE_BYTES, 4 * entries);
    decompose(record + toBasis, size, eigenvaluesOf(record + toBasis, size), cache + SOLVER);
    setI32(cache + TABLE, bucket, record);
    setI32(cache, 0, getI32(cache, 0) + toBasis + 4 * entries);
  }
  setI32(cache + OF_PIECES, piece, record + toBasis);
  return record + toBasis;
}
