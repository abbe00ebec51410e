// The shape-adaptive wavelet transform, by lifting. Every pass goes through memory row by row.

import { pollDeadline } from '../../runtime/deadline';
import { EAST, isHole, LinkMask, Plane, SOUTH } from '../../runtime/grid';
import { getI32, Pointer } from '../../runtime/mem';
import {
  FIRST_PREDICT_9_7,
  FIRST_UPDATE_9_7,
  GAIN_9_7,
  PREDICT_5_3,
  SECOND_PREDICT_9_7,
  SECOND_UPDATE_9_7,
  UPDATE_5_3,
} from './format';
import { Extension, useAxis, useStep } from './lifting';
import { centerLine, liftLine, mergeLine, roundLine, splitLine } from './line';
import { predictOrphans, restoreOrphans } from './orphans';
import {
  COLUMN_ORPHANS,
  Coefficients,
  coarser,
  heightOf,
  isRoot,
  linksOf,
  ROW_ORPHANS,
  rowAt,
  Scale,
  strideOf,
  widthOf,
} from './scale';

/** 2 for the 5/3 wavelet and 4 for the 9/7. Even steps predict the odd samples, and odd steps update the even ones. */
let steps = 0;
let extension: Extension = 0;

export function useWavelet(liftingSteps: i32, taps: Extension): void {
  steps = liftingSteps;
  extension = taps;
}

function liftingWeight(step: i32): f64 {
  if (steps === 2) return step === 0 ? PREDICT_5_3 : UPDATE_5_3;
  if (step < 2) return step === 0 ? FIRST_PREDICT_9_7 : FIRST_UPDATE_9_7;
  return step === 2 ? SECOND_PREDICT_9_7 : SECOND_UPDATE_9_7;
}

/** Does or undoes a step on the half row at `first`. */
function lift(scale: Scale, step: i32, undo: bool, first: i32, before: i32): void {
  const weight = f32(undo ? -liftingWeight(step) : liftingWeight(step));
  const loneGain = f32(step < 3 ? 1 : undo ? 1 / GAIN_9_7 : GAIN_9_7);
  const count = (((widthOf(scale) + 1) >> 1) + 15) & ~15;
  // The last step reads finished details, which are zero on a polynomial. Extrapolating them only magnifies noise.
  const taps = step === steps - 1 ? min(extension, 1) : extension;
  useStep(weight, loneGain, taps);
  liftLine(first, count, before);
}

function liftRows(scale: Scale, samples: Coefficients, undo: bool): void {
  useAxis(samples, linksOf(scale), EAST, 1);
  for (let y = 0; y < heightOf(scale); y++) {
    pollDeadline(widthOf(scale));
    const evens = rowAt(scale, y);
    const odds = evens + (strideOf(scale) >> 1);
    for (let turn = 0; turn < steps; turn++) {
      const step = undo ? steps - 1 - turn : turn;
      if ((step & 1) === 0) lift(scale, step, undo, odds, evens);
      else lift(scale, step, undo, evens, odds - 1);
    }
  }
}

/** The steps follow each other down the scale, as far apart as an extension reaches, so their rows stay in cache. */
function liftColumns(scale: Scale, samples: Coefficients, undo: bool): void {
  const stride = strideOf(scale);
  useAxis(samples, linksOf(scale), SOUTH, 2 * stride);
  const lag = max(2 * extension - 1, 1);
  for (let front = undo ? 0 : 1; front < heightOf(scale) + (steps - 1) * lag; front += 2) {
    pollDeadline(2 * widthOf(scale));
    for (let turn = 0; turn < steps; turn++) {
      const y = front - turn * lag;
      if (y < 0 || y >= heightOf(scale)) continue;
      for (let first = rowAt(scale, y); first < rowAt(scale, y + 1); first += stride >> 1) {
        lift(scale, undo ? steps - 1 - turn : turn, undo, first, first - stride);
      }
    }
  }
}

/** @inline */
function pairsOf(scale: Scale): i32 {
  return ((widthOf(scale) + 7) >> 3) * 4;
}

function splitRow(scale: Scale, samples: Coefficients, y: i32, line: Pointer): void {
  const evens = samples + 4 * rowAt(scale, y);
  splitLine(line, evens, evens + 2 * strideOf(scale), pairsOf(scale));
}

function mergeRow(scale: Scale, samples: Coefficients, y: i32, line: Pointer): void {
  const evens = samples + 4 * rowAt(scale, y);
  mergeLine(line, evens, evens + 2 * strideOf(scale), pairsOf(scale));
}

function analyzeScale(scale: Scale, samples: Coefficients): void {
  if (isRoot(scale)) return;
  predictOrphans(samples, getI32(scale, ROW_ORPHANS), strideOf(scale));
  liftRows(scale, samples, false);
  predictOrphans(samples, getI32(scale, COLUMN_ORPHANS), 1);
  liftColumns(scale, samples, false);
  const next = coarser(scale);
  for (let y = 0; y < heightOf(next); y++) splitRow(next, samples, y, samples + 4 * rowAt(scale, 2 * y));
  analyzeScale(next, samples);
}

function synthesizeScale(scale: Scale, samples: Coefficients): void {
  if (isRoot(scale)) return;
  const next = coarser(scale);
  synthesizeScale(next, samples);
  for (let y = 0; y < heightOf(next); y++) mergeRow(next, samples, y, samples + 4 * rowAt(scale, 2 * y));
  liftColumns(scale, samples, true);
  restoreOrphans(samples, getI32(scale, COLUMN_ORPHANS), 1);
  liftRows(scale, samples, true);
  restoreOrphans(samples, getI32(scale, ROW_ORPHANS), strideOf(scale));
}

/** Transforms a plane less `center`. `line` is scratch for one of its rows. */
export function analyze(
  finest: Scale,
  samples: Coefficients,
  plane: Plane,
  stride: i32,
  center: i32,
  line: Pointer,
): void {
  for (let y = 0; y < heightOf(finest); y++) {
    pollDeadline(widthOf(finest));
    centerLine(plane + 4 * y * stride, line, 2 * pairsOf(finest), center);
    splitRow(finest, samples, y, line);
  }
  analyzeScale(finest, samples);
}

/** The inverse of `analyze`. It overwrites the coefficients. */
export function synthesize(finest: Scale, samples: Coefficients, plane: Plane, stride: i32, center: i32): void {
  synthesizeScale(finest, samples);
  for (let y = 0; y < heightOf(finest); y++) {
    pollDeadline(widthOf(finest));
    mergeRow(finest, samples, y, plane + 4 * y * stride);
    roundLine(plane + 4 * y * stride, 2 * pairsOf(finest), center);
  }
}

/** About the mean of the measured levels, from every third pixel of every third row. */
export function estimateMean(plane: Plane, links: LinkMask, width: i32, height: i32, stride: i32): f64 {
  let sum: f64 = 0;
  let count = 0;
  for (let y = 0; y < height; y += 3) {
    for (let pixel = y * stride; pixel < y * stride + width; pixel += 3) {
      if (isHole(links, pixel)) continue;
      sum += f64(getI32(plane, pixel));
      count++;
    }
  }
  return sum / f64(max(count, 1));
}
