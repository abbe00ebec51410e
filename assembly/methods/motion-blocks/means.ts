// The smooth part of a residual: a level at the centre of each tile, coded by a wavelet and interpolated.

import { pollDeadline } from '../../runtime/deadline';
import { isDecoding } from '../../runtime/entropy/coder';
import { MAX_LEVEL, Plane } from '../../runtime/grid';
import { bitLength, clamp, clampF64, round } from '../../runtime/math';
import { getF64, getI32, Pointer, setF64, setI32 } from '../../runtime/mem';
import {
  CLASSES,
  FIRST_PREDICT,
  FIRST_UPDATE,
  LOW_BAND_GAIN,
  MEAN_SCALES,
  SECOND_PREDICT,
  SECOND_UPDATE,
  TRANSFORMS,
} from './format';
import { columns, height, rows, step, stride, width } from './frame';
import { classOf, codeIsNonzero, codeNonzero, MEAN_SETS, SIGN_DIFFERS } from './model';
import { chooseIndex } from './quantize';
import { addLines, TILE, TILE_SHIFT } from './tile';

/** An f64 for each tile, in steps over TILE, which gives them the weight of a tile's pixels. The wavelet works in place. */
export type Means = Pointer;

/** Does one of the four lifting stages, or with a `sign` of -1 undoes it, on `count` values that lie `gap` apart. */
function lift(line: Pointer, gap: i32, count: i32, stage: i32, sign: f64): void {
  const factor =
    sign * (stage === 0 ? FIRST_PREDICT : stage === 1 ? FIRST_UPDATE : stage === 2 ? SECOND_PREDICT : SECOND_UPDATE);
  for (let i = ~stage & 1; i < count; i += 2) {
    const sum = getF64(line, abs(i - 1) * gap) + getF64(line, (i + 1 < count ? i + 1 : i - 1) * gap);
    setF64(line, i * gap, getF64(line, i * gap) + factor * sum);
  }
}

function scaleBands(line: Pointer, gap: i32, count: i32, low: f64, high: f64): void {
  for (let i = 0; i < count; i++) setF64(line, i * gap, getF64(line, i * gap) * ((i & 1) === 0 ? low : high));
}

function analyze(line: Pointer, gap: i32, count: i32): void {
  if (count < 2) return;
  for (let stage = 0; stage < 4; stage++) lift(line, gap, count, stage, 1);
  scaleBands(line, gap, count, LOW_BAND_GAIN, 1 / LOW_BAND_GAIN);
}

function synthesize(line: Pointer, gap: i32, count: i32): void {
  if (count < 2) return;
  scaleBands(line, gap, count, 1 / LOW_BAND_GAIN, LOW_BAND_GAIN);
  for (let stage = 3; stage >= 0; stage--) lift(line, gap, count, stage, -1);
}

/** At this scale, only the first tile is left. @inline */
function topScale(): i32 {
  return bitLength(max(columns, rows) - 1);
}

/** The encoder's: turns means into their coefficients. */
export function analyzeMeans(means: Means): void {
  for (let scale = 0; scale < topScale(); scale++) {
    const gap = 1 << scale;
    for (let y = 0; y < rows; y += gap) analyze(means + 8 * y * columns, gap, ((columns - 1) >> scale) + 1);
    for (let x = 0; x < columns; x += gap) analyze(means + 8 * x, gap * columns, ((rows - 1) >> scale) + 1);
  }
}

function codeScale(means: Means, indices: Pointer, scale: i32): void {
  const gap = 1 << scale;
  const set = CLASSES * (MEAN_SETS + min(scale, MEAN_SCALES - 1));
  for (let y = 0; y < rows; y += gap) {
    pollDeadline(columns);
    // The places that are even both ways belong to coarser scales.
    const isEvenRow = (y & gap) === 0 && scale < topScale();
    for (let x = isEvenRow ? gap : 0; x < columns; x += isEvenRow ? 2 * gap : gap) {
      const at = y * columns + x;
      const west = x >= 2 * gap ? getI32(indices, at - 2 * gap) : 0;
      const north = y >= 2 * gap ? getI32(indices, at - 2 * gap * columns) : 0;
      const parentX = (x & -(4 * gap)) + 2 * (x & gap);
      const parentY = (y & -(4 * gap)) + 2 * (y & gap);
      let around = 2 * (abs(west) + abs(north));
      if (parentX < columns && parentY < rows) around += abs(getI32(indices, parentY * columns + parentX));
      if (!isEvenRow && y > 0) around += abs(getI32(indices, at - gap * columns));
      const context = set + classOf(around);
      // Along an edge, coefficients have the same sign.
      const like = isEvenRow ? north : (x & gap) === 0 ? west : 0;
      const signs = SIGN_DIFFERS + TRANSFORMS;
      const wanted = isDecoding() ? 0 : chooseIndex(getF64(means, at), context, like, signs);
      const index = codeIsNonzero(wanted, context) ? codeNonzero(wanted, context, like, signs) : 0;
      setI32(indices, at, index);
      setF64(means, at, f64(index));
    }
  }
}

/** Codes the coefficients, which a decoder lacks, and leaves the decoded means. `indices` has a zero i32 for each tile. */
export function codeMeans(means: Means, indices: Pointer): void {
  for (let scale = topScale(); scale >= 0; scale--) {
    const gap = 1 << scale;
    codeScale(means, indices, scale);
    for (let x = 0; x < columns; x += gap) synthesize(means + 8 * x, gap * columns, ((rows - 1) >> scale) + 1);
    for (let y = 0; y < rows; y += gap) synthesize(means + 8 * y * columns, gap, ((columns - 1) >> scale) + 1);
  }
}

/** Interpolates a row of means to every pixel, in sixteenths of a level. It writes half a tile before and after. */
function spreadRow(line: Pointer, means: Means): void {
  let west = 0;
  for (let column = 0; column <= columns; column++) {
    const level = (getF64(means, min(column, columns - 1)) * step) / f64(TILE);
    const east = round(clampF64(level, f64(-MAX_LEVEL), f64(MAX_LEVEL)));
    if (column === 0) west = east;
    const cell = line + 4 * (TILE * column - (TILE >> 1));
    for (let x = 0; x < TILE; x++) setI32(cell, x, 16 * west + (2 * x + 1) * (east - west));
    west = east;
  }
}

export function lineBytes(): i32 {
  return 4 * TILE * (columns + 1);
}

/** Adds the means to a plane, and clamps it from 0 to MAX_LEVEL. `lines` has twice `lineBytes`. */
export function addMeans(plane: Plane, means: Means, lines: Pointer): void {
  let upper = lines + 2 * TILE;
  let lower = upper + lineBytes();
  spreadRow(lower, means);
  for (let row = 0; row <= rows; row++) {
    pollDeadline(width);
    const spare = upper;
    upper = lower;
    lower = spare;
    spreadRow(lower, means + 8 * columns * min(row, rows - 1));
    const top = TILE * row - (TILE >> 1);
    for (let y = max(top, 0); y < clamp(top + TILE, 0, height); y++)
      addLines(plane + 4 * y * stride, upper, lower, 2 * (y - top) + 1, columns << TILE_SHIFT);
  }
}
