// Between eight rows of `length` i16 and `length` vectors with a lane for each row. The length is a multiple of 8.

import { getU16, Pointer, setU16 } from '../../runtime/mem';
import { LANES } from './layout';

export function rowsToVectors(vectors: Pointer, rows: Pointer, length: i32): void {
  for (let i = 0; i < length * LANES; i++) setU16(vectors, i, getU16(rows, (i & 7) * length + (i >> 3)));
}

export function vectorsToRows(rows: Pointer, vectors: Pointer, length: i32): void {
  for (let i = 0; i < length * LANES; i++) setU16(rows, (i & 7) * length + (i >> 3), getU16(vectors, i));
}
