import { Pointer } from '../../runtime/mem';
import { LANES, VECTOR } from './layout';

/** @inline */
function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

/** @inline */
function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** Stores four columns, from vectors that each hold them for rows k and k + 4. @inline */
function storeColumns(to: Pointer, stride: i32, r0: v128, r1: v128, r2: v128, r3: v128): void {
  const evenLow = zipLow(r0, r2);
  const oddLow = zipLow(r1, r3);
  const evenHigh = zipHigh(r0, r2);
  const oddHigh = zipHigh(r1, r3);
  v128.store(to, zipLow(evenLow, oddLow));
  v128.store(to + stride, zipHigh(evenLow, oddLow));
  v128.store(to + 2 * stride, zipLow(evenHigh, oddHigh));
  v128.store(to + 3 * stride, zipHigh(evenHigh, oddHigh));
}

/** An 8×8 block. Strides are in bytes. @inline */
function transpose(to: Pointer, toStride: i32, from: Pointer, stride: i32): void {
  const r0 = v128.load(from);
  const r1 = v128.load(from + stride);
  const r2 = v128.load(from + 2 * stride);
  const r3 = v128.load(from + 3 * stride);
  const r4 = v128.load(from + 4 * stride);
  const r5 = v128.load(from + 5 * stride);
  const r6 = v128.load(from + 6 * stride);
  const r7 = v128.load(from + 7 * stride);
  storeColumns(to, toStride, zipLow(r0, r4), zipLow(r1, r5), zipLow(r2, r6), zipLow(r3, r7));
  storeColumns(to + 4 * toStride, toStride, zipHigh(r0, r4), zipHigh(r1, r5), zipHigh(r2, r6), zipHigh(r3, r7));
}

export function rowsToVectors(vectors: Pointer, rows: Pointer, length: i32): void {
  for (let i = 0; i < length; i += LANES) transpose(vectors + i * VECTOR, VECTOR, rows + 2 * i, 2 * length);
}

export function vectorsToRows(rows: Pointer, vectors: Pointer, length: i32): void {
  for (let i = 0; i < length; i += LANES) transpose(rows + 2 * i, 2 * length, vectors + i * VECTOR, VECTOR);
}
