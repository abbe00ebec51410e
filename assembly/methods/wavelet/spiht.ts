// Set partitioning in hierarchical trees, for the encoder and the decoder both. Plane n finds the details that round to
// 2^n steps or more, and then halves the interval of those that earlier planes found.
//
// There are no lists. `known` holds the best value so far of each detail, and in place of a cell's even sample the
// threshold at which its set opened, or 0. Each pass visits the children of open cells, scale by scale and row by row.

import { pollDeadline } from '../../runtime/deadline';
import { coderPosition, isDecoding } from '../../runtime/entropy/coder';
import { Logit } from '../../runtime/entropy/probability';
import { isHole } from '../../runtime/grid';
import { exp2, LN2 } from '../../runtime/math';
import { getF32, setF32 } from '../../runtime/mem';
import { CENTROID } from './format';
import {
  codeDecision,
  describeDetail,
  describeRefinement,
  describeSet,
  describeSign,
  Model,
  useCell,
  useModel,
  usePlane,
  useScale,
} from './model';
import {
  BANDS,
  Coefficients,
  cellAt,
  coarser,
  detailOf,
  heightOf,
  isRoot,
  linksOf,
  normOf,
  SCALE_BYTES,
  Scale,
  strideOf,
  widthOf,
} from './scale';
import { LARGE, savingOf } from './sets';

type Pass = i32;
const SORT: Pass = 0;
const REFINE: Pass = 1;
const DEQUANTIZE: Pass = 2;

/** Magnitudes round up only this far past the half, since smaller ones cost fewer bits. */
const ROUNDING_BIAS: f64 = 0.08;
const SIGN_BITS: f64 = 1;

let finest: Scale = 0;
/** The encoder's details and summaries of sets, from `summarizeSets`. */
let source: Coefficients = 0;
let known: Coefficients = 0;
let validBytes = 0;
/** 2^n in plane n. */
let unit: f64 = 0;
let quantizerStep: f64 = 0;
/** What this plane has found so far under the parent in hand. */
let found = 0;

/**
 * While the decoder has read nothing past the end of a cut stream, the next decision is the
 * encoder's whatever bytes were lost. @inline
 */
function isSpent(): bool {
  return coderPosition() > validBytes;
}

/** The bits that a 1 costs more than a 0. @inline */
function extraBits(logit: Logit): f64 {
  return f64(logit) * (-1 / (256 * LN2));
}

/** @inline */
function isLarge(magnitude: f64): bool {
  return magnitude >= unit - 0.5 + ROUNDING_BIAS;
}

/** In the last plane, the encoder takes only what pays for its bits. */
function wantsDetail(detail: i32, logit: Logit): bool {
  const magnitude = abs(f64(getF32(source, detail)));
  if (unit > 1) return isLarge(magnitude);
  return magnitude >= LARGE || savingOf(magnitude) > max(extraBits(logit) + SIGN_BITS, 0);
}

function wantsSet(cell: i32, logit: Logit): bool {
  const summary = f64(getF32(source, cell));
  if (unit > 1) return isLarge(summary);
  return summary > 0 || -summary > max(extraBits(logit), 0);
}

function sortCell(scale: Scale, cell: i32): void {
  const encoding = !isDecoding();
  for (let band = 0; band < BANDS; band++) {
    const detail = detailOf(cell, band, strideOf(scale));
    if (getF32(known, detail) !== 0 || isHole(linksOf(scale), detail)) continue;
    const logit = describeDetail(band, found);
    if (isSpent() || codeDecision(i32(encoding && wantsDetail(detail, logit))) === 0 || isSpent()) continue;
    describeSign(band);
    const negative = codeDecision(i32(encoding && getF32(source, detail) < 0));
    const magnitude = unit + CENTROID * (unit - 1);
    setF32(known, detail, f32(negative !== 0 ? -magnitude : magnitude));
    found++;
  }
  if (scale === finest || getF32(known, cell) !== 0) return;
  const logit = describeSet(found);
  if (isSpent() || codeDecision(i32(encoding && wantsSet(cell, logit))) === 0) return;
  setF32(known, cell, f32(unit));
  found++;
}

function refine(detail: i32, value: f64): void {
  if (abs(value) < 2 * unit || isSpent()) return;
  const isFirst = abs(value) < 4 * unit;
  const middle = isFirst ? 3 * unit - 0.5 : abs(value);
  describeRefinement(detail, isFirst);
  const upper = codeDecision(i32(!isDecoding() && abs(f64(getF32(source, detail))) >= middle + ROUNDING_BIAS));
  const magnitude = middle + (f64(upper) - 0.5) * unit;
  setF32(known, detail, f32(value < 0 ? -magnitude : magnitude));
}

function visitCell(pass: Pass, scale: Scale, cell: i32, parent: i32, position: i32): void {
  if (pass === SORT) {
    useCell(cell, parent, position);
    sortCell(scale, cell);
    return;
  }
  for (let band = 0; band < BANDS; band++) {
    const detail = detailOf(cell, band, strideOf(scale));
    const value = f64(getF32(known, detail));
    if (value === 0) continue;
    if (pass === REFINE) refine(detail, value);
    else setF32(known, detail, f32((value * quantizerStep) / normOf(scale, band)));
  }
}

/** Visits the children of the coarser scale's open cells, and says whether there were any. */
function visitScale(pass: Pass, scale: Scale): bool {
  const above = coarser(scale);
  const columns = widthOf(above);
  const rows = heightOf(above);
  let anyOpen = false;
  useScale(i32((scale - finest) / SCALE_BYTES), strideOf(scale), strideOf(above));
  for (let y = 0; y < rows; y += 2) {
    pollDeadline(columns);
    const parents = cellAt(above, 0, y >> 1);
    for (let x = 0; x < columns; x += 2) {
      if (getF32(known, parents + (x >> 1)) === 0) continue;
      anyOpen = true;
      pollDeadline(16);
      found = 0;
      for (let position = 0; position < 4; position++) {
        const childX = x + (position & 1);
        const childY = y + (position >> 1);
        if (childX < columns && childY < rows)
          visitCell(pass, scale, cellAt(scale, childX, childY), parents + (x >> 1), position);
      }
    }
  }
  return anyOpen;
}

function visit(pass: Pass, scale: Scale): bool {
  if (!isRoot(scale)) return visit(pass, coarser(scale)) && visitScale(pass, scale);
  const root = cellAt(scale, 0, 0);
  useScale(i32((scale - finest) / SCALE_BYTES), strideOf(scale), strideOf(scale));
  found = 0;
  // The padding beside the root stands in for a parent that is all zeros.
  visitCell(pass, scale, root, root + 1, 0);
  return true;
}

/** A decoder passes no `details`. */
export function useChannel(
  finestScale: Scale,
  details: Coefficients,
  knownSoFar: Coefficients,
  model: Model,
  learningRate: i32,
): void {
  finest = finestScale;
  source = details;
  known = knownSoFar;
  useModel(model, learningRate, known, linksOf(finest));
}

/** Codes one bit plane of the channel. A decoder stops at `length` bytes. Returns 1 once it has. */
export function codePlane(plane: i32, length: i32): i32 {
  validBytes = length;
  unit = exp2(f64(plane));
  usePlane(plane, unit);
  visit(SORT, finest);
  visit(REFINE, finest);
  return i32(isSpent());
}

/** Turns what is known of the channel from weighted steps into coefficients. */
export function dequantize(step: f64): void {
  quantizerStep = step;
  visit(DEQUANTIZE, finest);
}
