// The probability of each decision of SPIHT. Every feature of its surroundings picks one weight, and the sum of those
// weights is its logit. The weights start from trained values and follow the data.

import { codeBit } from '../../runtime/entropy/coder';
import { CERTAIN, Logit, squash } from '../../runtime/entropy/probability';
import { ALL_CUT, CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, LinkMask } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getF32, getI32, getU8, Pointer, setI32 } from '../../runtime/mem';
import {
  DEPTHS,
  MAX_WEIGHT,
  REFINEMENT_WEIGHTS,
  SET_WEIGHTS,
  SIGN_WEIGHTS,
  SIZE_2,
  SIZE_3,
  SIZE_4,
  SIZE_5,
  SIZE_6,
} from './format';
import { BANDS, Coefficients, detailOf } from './scale';

/** An i32 for each value of each feature, in 1/65,536 of a logit's unit; then the weights that a decision picked. */
export type Model = Pointer;
export const MODEL_WEIGHTS: i32 = REFINEMENT_WEIGHTS + 32;
const MAX_FEATURES = 8;
export const MODEL_BYTES: i32 = 4 * (MODEL_WEIGHTS + MAX_FEATURES);

/** Sums of magnitudes fall in this many classes. */
const SIZES = 7;

let model: Model = 0;
let rate = 0;
let known: Coefficients = 0;
let links: LinkMask = 0;
let stride = 0;
let parentStride = 0;
let depth = 0;
let plane = 0;
let perThreshold: f64 = 0;

/** The decision in hand: its features so far, where the next one starts, and the sum of their weights. */
let features = 0;
let nextWeight = 0;
let sum = 0;

/** Each decision moves its weights by `learningRate` / 1,024 of its error. */
export function useModel(weights: Model, learningRate: i32, knownSoFar: Coefficients, allLinks: LinkMask): void {
  model = weights;
  rate = learningRate;
  known = knownSoFar;
  links = allLinks;
}

export function usePlane(index: i32, threshold: f64): void {
  plane = min(index, 2);
  perThreshold = 1 / threshold;
}

/** The finest scale has the depth 0. */
export function useScale(scaleDepth: i32, ownStride: i32, coarserStride: i32): void {
  depth = min(scaleDepth, DEPTHS - 1);
  stride = ownStride;
  parentStride = coarserStride;
}

/** @inline */
function begin(firstWeight: i32): void {
  features = 0;
  nextWeight = firstWeight;
  sum = 0;
}

/** Adds a feature that has one of `values` values. @inline */
function add(value: i32, values: i32): void {
  setI32(model, MODEL_WEIGHTS + features++, nextWeight + value);
  sum += getI32(model, nextWeight + value);
  nextWeight += values;
}

/** Codes the decision that was last described. */
export function codeDecision(bit: i32): i32 {
  const p = squash(sum >> 8);
  const coded = codeBit(bit, p);
  const change = ((coded * CERTAIN - p) * rate + 512) >> 10;
  for (let i = 0; i < features; i++) {
    const index = getI32(model, MODEL_WEIGHTS + i);
    setI32(model, index, clamp(getI32(model, index) + change, -MAX_WEIGHT, MAX_WEIGHT));
  }
  return coded;
}

/** @inline */
function magnitude(index: i32): f64 {
  return abs(f64(getF32(known, index)));
}

/** @inline */
function pair(index: i32, reach: i32): f64 {
  return magnitude(index - reach) + magnitude(index + reach);
}

/** @inline */
function beside(index: i32): f64 {
  return pair(index, 1) + pair(index, 2 * stride);
}

/** @inline */
function diagonal(index: i32): f64 {
  return pair(index, 2 * stride - 1) + pair(index, 2 * stride + 1);
}

/** @inline */
function inCell(cell: i32, cellStride: i32): f64 {
  return (
    magnitude(detailOf(cell, 0, cellStride)) +
    magnitude(detailOf(cell, 1, cellStride)) +
    magnitude(detailOf(cell, 2, cellStride))
  );
}

/** The class of a sum of magnitudes, by its ratio to the threshold. @inline */
function size(total: f64): i32 {
  if (total === 0) return 0;
  const ratio = total * perThreshold;
  return (
    1 + i32(ratio >= SIZE_2) + i32(ratio >= SIZE_3) + i32(ratio >= SIZE_4) + i32(ratio >= SIZE_5) + i32(ratio >= SIZE_6)
  );
}

/** 0 for a closed set, 1 for one that opened in this plane, 2 for an older one. @inline */
function age(cell: i32): i32 {
  const opened = f64(getF32(known, cell)) * perThreshold;
  return i32(opened > 0) + i32(opened > 1);
}

/** @inline */
function sign(index: i32): i32 {
  const value = getF32(known, index);
  return i32(value > 0) + 2 * i32(value < 0);
}

/** @inline */
function signs(index: i32, reach: i32): i32 {
  return sign(index - reach) * 3 + sign(index + reach);
}

/** The cell in hand, and what is the same for all its decisions. */
let cell = 0;
let parent = 0;
let quadrant = 0;
let around = 0;
let setsBeside = 0;
let cutAxes = 0;

/** `position` counts the parent's children in raster order. */
export function useCell(ownCell: i32, parentCell: i32, position: i32): void {
  cell = ownCell;
  parent = parentCell;
  quadrant = position;
  const half = stride >> 1;
  around = size(beside(cell + half) + beside(cell + stride) + beside(cell + stride + half));
  setsBeside = age(cell - 1) + age(cell + 1) + age(cell - 2 * stride) + age(cell + 2 * stride);
  const cuts =
    getU8(links, cell) | getU8(links, cell + half) | getU8(links, cell + stride) | getU8(links, cell + stride + half);
  cutAxes =
    (cuts & HOLE) !== 0
      ? 4
      : i32((cuts & (CUT_EAST | CUT_WEST)) !== 0) + 2 * i32((cuts & (CUT_NORTH | CUT_SOUTH)) !== 0);
}

/** A set that has just opened most likely holds something, so each child that shows nothing raises the odds. @inline */
function progress(found: i32): i32 {
  return (age(parent) === 1 ? min(found, 2) : 3) * 4 + quadrant;
}

/** Is a detail significant? `found` counts the details and sets that this plane has found under the same parent. */
export function describeDetail(band: i32, found: i32): Logit {
  const detail = detailOf(cell, band, stride);
  begin(0);
  add((band * SIZES + size(pair(detail, 1))) * SIZES + size(pair(detail, 2 * stride)), BANDS * SIZES * SIZES);
  add((band * SIZES + size(inCell(cell, stride))) * SIZES + around, BANDS * SIZES * SIZES);
  add(
    (band * SIZES + size(magnitude(detailOf(parent, band, parentStride)))) * SIZES + size(diagonal(detail)),
    BANDS * SIZES * SIZES,
  );
  add((band * 16 + (getU8(links, detail) & ALL_CUT)) * 2 + i32(depth > 1), BANDS * 32);
  add((band * DEPTHS + depth) * 5 + cutAxes, BANDS * DEPTHS * 5);
  add((plane * 3 + age(cell)) * 9 + setsBeside, 81);
  add((band * 2 + i32(depth > 0)) * 16 + progress(found), BANDS * 32);
  add(size(pair(detail, 2) + pair(detail, band === 1 ? 3 : 4 * stride)) * BANDS + band, BANDS * SIZES);
  return sum >> 8;
}

/** Is any descendant of the cell significant? */
export function describeSet(found: i32): Logit {
  const own = size(inCell(cell, stride));
  const diagonalSets =
    age(cell - 2 * stride - 1) + age(cell - 2 * stride + 1) + age(cell + 2 * stride - 1) + age(cell + 2 * stride + 1);
  begin(SET_WEIGHTS);
  add(setsBeside * 9 + diagonalSets, 81);
  add(own * SIZES + around, SIZES * SIZES);
  add((depth * 5 + cutAxes) * 3 + plane, DEPTHS * 15);
  add(own * DEPTHS + depth, SIZES * DEPTHS);
  add(cutAxes * SIZES + own, 5 * SIZES);
  add(progress(found) * SIZES + size(inCell(parent, parentStride)), 16 * SIZES);
  return sum >> 8;
}

/** Is a detail that has just become significant negative? */
export function describeSign(band: i32): void {
  const detail = detailOf(cell, band, stride);
  const siblings =
    sign(detailOf(cell, (band + 1) % BANDS, stride)) * 3 + sign(detailOf(cell, (band + 2) % BANDS, stride));
  begin(SIGN_WEIGHTS);
  add((band * 9 + signs(detail, 1)) * 9 + signs(detail, 2 * stride), BANDS * 81);
  add((band * 9 + signs(detail, 2 * stride - 1)) * 9 + signs(detail, 2 * stride + 1), BANDS * 81);
  add(((band * 4 + quadrant) * 3 + sign(detailOf(parent, band, parentStride))) * 2 + i32(cutAxes > 0), BANDS * 24);
  add((band * 9 + siblings) * 5 + cutAxes, BANDS * 45);
  add((band * 9 + signs(detail, 2)) * 9 + signs(detail, 4 * stride), BANDS * 81);
}

/** Is a significant detail in the upper half of its interval? */
export function describeRefinement(detail: i32, isFirst: bool): void {
  begin(REFINEMENT_WEIGHTS);
  add((i32(isFirst) * 2 + i32(plane > 0)) * SIZES + size(0.25 * beside(detail)), 4 * SIZES);
}
