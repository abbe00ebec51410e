// The shape-adaptive wavelet transform, by lifting. Every pass goes through memory row by row.

import { pollDeadline } from '../../runtime/deadline';
import { Direction, EAST, isHole, LinkMask, Plane, SOUTH } from '../../runtime/grid';
import { getI32, Pointer } from '../../runtime/mem';
import { Extension } from './extension';
import {
  COLUMN_ORPHANS,
  Coefficients,
  coarser,
  heightOf,
  isRoot,
  Level,
  linksOf,
  ROW_ORPHANS,
  rowAt,
  strideOf,
  widthOf,
} from './level';
import { centerLine, liftLine, mergeLine, roundLine, splitLine } from './line';
import { predictOrphans, restoreOrphans } from './orphans';

/** What the four steps of the 9/7 wavelet multiply a constant by. */
const GAIN_9_7: f64 = 1.230174104914001;

/** 2 for the 5/3 wavelet and 4 for the 9/7. Even steps predict the odd samples, and odd steps update the even ones. */
let steps = 0;
let extension: Extension = 0;

export function useWavelet(liftingSteps: i32, taps: Extension): void {
  steps = liftingSteps;
  extension = taps;
}

function liftingWeight(step: i32): f64 {
  if (steps === 2) return step === 0 ? -0.5 : 0.25;
  if (step < 2) return step === 0 ? -1.586134342059924 : -0.052980118572961;
  return step === 2 ? 0.882911075530934 : 0.443506852043971;
}

/** Does or undoes a step on the half row at `first`. */
function lift(
  level: Level,
  samples: Coefficients,
  step: i32,
  undo: bool,
  first: i32,
  before: i32,
  forward: Direction,
): void {
  const weight = f32(undo ? -liftingWeight(step) : liftingWeight(step));
  const loneGain = f32(step < 3 ? 1 : undo ? 1 / GAIN_9_7 : GAIN_9_7);
  const pitch = forward === EAST ? 1 : 2 * strideOf(level);
  const count = (((widthOf(level) + 1) >> 1) + 15) & ~15;
  // The last step reads finished details, which are zero on a polynomial. Extrapolating them only magnifies noise.
  const taps = step === steps - 1 ? min(extension, 1) : extension;
  liftLine(samples, linksOf(level), first, count, before, pitch, forward, weight, loneGain, taps);
}

function liftRows(level: Level, samples: Coefficients, undo: bool): void {
  for (let y = 0; y < heightOf(level); y++) {
    pollDeadline(widthOf(level));
    const evens = rowAt(level, y);
    const odds = evens + (strideOf(level) >> 1);
    for (let turn = 0; turn < steps; turn++) {
      const step = undo ? steps - 1 - turn : turn;
      if ((step & 1) === 0) lift(level, samples, step, undo, odds, evens, EAST);
      else lift(level, samples, step, undo, evens, odds - 1, EAST);
    }
  }
}

/** The steps follow each other down the level, as far apart as an extension reaches, so their rows stay in cache. */
function liftColumns(level: Level, samples: Coefficients, undo: bool): void {
  const stride = strideOf(level);
  const lag = max(2 * extension - 1, 1);
  for (let front = undo ? 0 : 1; front < heightOf(level) + (steps - 1) * lag; front += 2) {
    pollDeadline(2 * widthOf(level));
    for (let turn = 0; turn < steps; turn++) {
      const y = front - turn * lag;
      if (y < 0 || y >= heightOf(level)) continue;
      for (let first = rowAt(level, y); first < rowAt(level, y + 1); first += stride >> 1) {
        lift(level, samples, undo ? steps - 1 - turn : turn, undo, first, first - stride, SOUTH);
      }
    }
  }
}

/** @inline */
function pairsOf(level: Level): i32 {
  return ((widthOf(level) + 7) >> 3) * 4;
}

function splitRow(level: Level, samples: Coefficients, y: i32, line: Pointer): void {
  const evens = samples + 4 * rowAt(level, y);
  splitLine(line, evens, evens + 2 * strideOf(level), pairsOf(level));
}

function mergeRow(level: Level, samples: Coefficients, y: i32, line: Pointer): void {
  const evens = samples + 4 * rowAt(level, y);
  mergeLine(line, evens, evens + 2 * strideOf(level), pairsOf(level));
}

function analyzeLevel(level: Level, samples: Coefficients): void {
  if (isRoot(level)) return;
  predictOrphans(samples, getI32(level, ROW_ORPHANS), strideOf(level));
  liftRows(level, samples, false);
  predictOrphans(samples, getI32(level, COLUMN_ORPHANS), 1);
  liftColumns(level, samples, false);
  const next = coarser(level);
  for (let y = 0; y < heightOf(next); y++) splitRow(next, samples, y, samples + 4 * rowAt(level, 2 * y));
  analyzeLevel(next, samples);
}

function synthesizeLevel(level: Level, samples: Coefficients): void {
  if (isRoot(level)) return;
  const next = coarser(level);
  synthesizeLevel(next, samples);
  for (let y = 0; y < heightOf(next); y++) mergeRow(next, samples, y, samples + 4 * rowAt(level, 2 * y));
  liftColumns(level, samples, true);
  restoreOrphans(samples, getI32(level, COLUMN_ORPHANS), 1);
  liftRows(level, samples, true);
  restoreOrphans(samples, getI32(level, ROW_ORPHANS), strideOf(level));
}

/** Transforms a plane less `center`. `line` is scratch for one of its rows. */
export function analyze(
  finest: Level,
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
  analyzeLevel(finest, samples);
}

/** The inverse of `analyze`. It overwrites the coefficients. */
export function synthesize(finest: Level, samples: Coefficients, plane: Plane, stride: i32, center: i32): void {
  synthesizeLevel(finest, samples);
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
