// A reduced map and the full-size frame over it. Each reduced sample stands for a cell of factor × factor pixels.

import { clampF64, round } from '../../runtime/math';
import { copyBytes, getF64, getI32, getU8, Pointer } from '../../runtime/mem';
import { getSample, setSample, U8, U16 } from '../../runtime/samples';
import { isMeasured, TYPE, Unit } from '../warp/units';

/** Samples that differ by a larger share than this are on two surfaces. Less breaks up slopes; more smears contours. */
const JUMP: f64 = 0.04;
/** Integers that differ by this much never are. */
const INTEGER_JUMP: f64 = 2;

export let unit: Unit = 0;
export let type: i32 = 0;
export let factor: i32 = 1;
// The full size. Planes of it have the stride of assembly/runtime/grid.ts, and pictures and samples have none.
export let width: i32 = 0;
export let height: i32 = 0;
export let stride: i32 = 0;
export let columns: i32 = 0;
export let rows: i32 = 0;
export let reduced: Pointer = 0;

/** An i32 for each pixel: the cell whose surface it lies on. */
export type Owners = Pointer;
/** An f64 for each pixel, in sample units. */
export type Values = Pointer;

export function openMaps(
  mapUnit: Unit,
  samples: Pointer,
  by: i32,
  fullWidth: i32,
  fullHeight: i32,
  fullStride: i32,
): void {
  unit = mapUnit;
  type = i32(getF64(unit, TYPE));
  reduced = samples;
  factor = by;
  width = fullWidth;
  height = fullHeight;
  stride = fullStride;
  columns = i32((width + by - 1) / by);
  rows = i32((height + by - 1) / by);
}

/** @inline */
export function cellAt(x: i32, y: i32): i32 {
  return i32(y / factor) * columns + i32(x / factor);
}

/** @inline */
export function cellValue(cell: i32): f64 {
  return getSample(reduced, type, cell);
}

/** @inline */
export function isHoleCell(cell: i32): bool {
  return !isMeasured(unit, cellValue(cell));
}

/** @inline */
export function ownerValue(owners: Owners, pixel: i32): f64 {
  return cellValue(getI32(owners, pixel));
}

/** The largest step from a value that stays on its surface. @inline */
function toleranceAt(value: f64): f64 {
  return max(JUMP * abs(value), type <= U16 ? INTEGER_JUMP : 0);
}

/** False if either is a hole. */
export function sameSurface(a: f64, b: f64): bool {
  return abs(a - b) <= toleranceAt(min(abs(a), abs(b))) && isMeasured(unit, a) && isMeasured(unit, b);
}

/** The sum over red, green and blue of the absolute difference between two RGBA pixels. @inline */
export function colorDistance(a: Pointer, b: Pointer): i32 {
  return abs(getU8(a, 0) - getU8(b, 0)) + abs(getU8(a, 1) - getU8(b, 1)) + abs(getU8(a, 2) - getU8(b, 2));
}

/** Stores a computed value, or `fallback`, a sample, where the value would be read as a hole. */
export function storeMeasured(samples: Pointer, index: i32, value: f64, fallback: f64): void {
  const largest: f64 = type === U8 ? 255 : 65535;
  setSample(samples, type, index, type <= U16 ? f64(round(clampF64(value, 0, largest))) : value);
  if (!isMeasured(unit, getSample(samples, type, index))) setSample(samples, type, index, fallback);
}

/** Copies a sample bit for bit, as a hole needs. */
export function copySample(to: Pointer, toIndex: i32, from: Pointer, fromIndex: i32): void {
  copyBytes(to + (toIndex << type), from + (fromIndex << type), 1 << type);
}
