// Codes the levels along both sides of chains, as straight pieces, and makes anchors of them.

import { Chains, Corner, chainCount, chainLength, chainStart, chainSteps } from '../../contours/chains';
import { pollDeadline } from '../../runtime/deadline';
import { codeBits } from '../../runtime/entropy/coder';
import { Counters, codeAdaptive, codeMagnitude, MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { isHole, LinkMask, MAX_LEVEL, Plane, stepIndex } from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { ANCHOR, Anchors, BESIDE_CONTOUR } from './anchors';
import { LONG_REST, MAX_PIECE_SPANS, MEMORY, SHORT_REST, SPAN } from './format';
import {
  choosePieces,
  LEFT,
  meanLevel,
  measureSide,
  Profile,
  pieceEnd,
  RIGHT,
  Side,
  sidePixel,
  slopeOf,
  spanCount,
  useSource,
} from './profile';

/** The model's counters: whether a piece ends its side, then a piece's spans, its rise and its offset. */
const ENDS_SIDE = 0;
const SPANS = 3;
const RISE = SPANS + MAGNITUDE_CONTEXTS;
const OFFSET = RISE + MAGNITUDE_CONTEXTS;
export const SIDE_MODEL_BYTES: i32 = 4 * (OFFSET + MAGNITUDE_CONTEXTS);

/** The squared error, in steps, that a piece must save. It trades the bits of a piece against following the side. */
const PIECE_PRICE: f64 = 2;
/** Under 1/2, these favour the smaller magnitude, which is cheaper. */
const RISE_ROUNDING: f64 = 0.3;
const OFFSET_ROUNDING: f64 = 0.45;

let base: Plane = 0;
let levels: Plane = 0;
let links: LinkMask = 0;
let anchors: Anchors = 0;
let stride = 0;
let counters: Counters = 0;
let step: f64 = 0;
/** The encoder's, or 0 in a decoder. */
let profile: Profile = 0;

/** A record of the fields below: what the layers so far have said. */
export type Sketch = Pointer;
export enum SketchField {
  base,
  /** The base, with the coded levels beside the contours. */
  levels,
  links,
  anchors,
  stride,
  model,
}

export function useSideCoder(sketch: Sketch, sideStep: f64): void {
  base = getI32(sketch, SketchField.base);
  levels = getI32(sketch, SketchField.levels);
  links = getI32(sketch, SketchField.links);
  anchors = getI32(sketch, SketchField.anchors);
  stride = getI32(sketch, SketchField.stride);
  counters = getI32(sketch, SketchField.model);
  step = sideStep;
}

/** Codes a value as a multiple of `unit`. */
function codeMultiple(value: f64, unit: f64, rounding: f64, firstContext: i32): f64 {
  const magnitude = codeMagnitude(i32(abs(value) / unit + rounding), counters, firstContext);
  const negative = magnitude > 0 && codeBits(i32(value < 0), 1) !== 0;
  return f64(negative ? -magnitude : magnitude) * unit;
}

/** Codes the spans of the next piece, out of the `rest` that its side has left. */
function codeSpans(spans: i32, rest: i32): i32 {
  if (rest === 1) return 1;
  const context = ENDS_SIDE + i32(rest > SHORT_REST) + i32(rest > LONG_REST);
  if (rest <= MAX_PIECE_SPANS && codeAdaptive(i32(spans === rest), counters, context, MEMORY) !== 0) return rest;
  return min(codeMagnitude(spans - 1, counters, SPANS) + 1, rest);
}

/** The mean of the base beside `count` edgels, or 0 if only holes are there. */
function baseBeside(start: Corner, steps: Pointer, count: i32, side: Side): f64 {
  let corner = start;
  let sum: f64 = 0;
  let pixels: f64 = 0;
  for (let i = 0; i < count; i++) {
    const pixel = sidePixel(corner, getU8(steps, i), side, stride);
    corner += stepIndex(getU8(steps, i), stride);
    if (isHole(links, pixel)) continue;
    sum += f64(getI32(base, pixel));
    pixels += 1;
  }
  return pixels > 0 ? sum / pixels : 0;
}

/** Anchors the pixels beside `count` edgels on a line, and returns the corner after them. */
function drawPiece(start: Corner, steps: Pointer, count: i32, side: Side, mean: f64, rise: f64): Corner {
  let corner = start;
  for (let i = 0; i < count; i++) {
    const pixel = sidePixel(corner, getU8(steps, i), side, stride);
    corner += stepIndex(getU8(steps, i), stride);
    if (isHole(links, pixel)) continue;
    const level = mean + (rise * f64(2 * i + 1 - count)) / f64(2 * count);
    setI32(levels, pixel, round(clampF64(level, 0, f64(MAX_LEVEL))));
    setU8(anchors, pixel, ANCHOR | BESIDE_CONTOUR);
  }
  return corner;
}

/** Each piece's offset from the base is predicted by the one before, and the first by `expected`. Returns the first. */
function codeSide(chains: Chains, chain: i32, side: Side, expected: f64): f64 {
  const edgels = chainLength(chains, chain);
  const spans = spanCount(edgels);
  let corner = chainStart(chains, chain);
  let offset = expected;
  let firstOffset = expected;
  for (let first = 0; first < spans; ) {
    const end = first + codeSpans(profile !== 0 ? pieceEnd(profile, first) - first : 1, spans - first);
    const steps = chainSteps(chains, chain) + SPAN * first;
    const count = min(SPAN * end, edgels) - SPAN * first;
    const length = f64(count);
    pollDeadline(count);
    const wantedRise = profile !== 0 ? slopeOf(profile, first, end, length) * length : 0;
    const wantedMean = profile !== 0 ? meanLevel(profile, first, end, length) : 0;
    // In these units, the mean and the rise are orthonormal coefficients of the piece.
    const rise = codeMultiple(wantedRise, step * sqrt(12 / length), RISE_ROUNDING, RISE);
    const below = baseBeside(corner, steps, count, side);
    offset += codeMultiple(wantedMean - below - offset, step / sqrt(length), OFFSET_ROUNDING, OFFSET);
    corner = drawPiece(corner, steps, count, side, below + offset, rise);
    if (first === 0) firstOffset = offset;
    first = end;
  }
  return firstOffset;
}

/** An encoder passes the levels to code, and a Profile with room for its longest chain. A decoder passes zeros. */
export function codeSides(chains: Chains, source: Plane, scratch: Profile): void {
  profile = scratch;
  useSource(source, links, stride);
  for (let chain = 0; chain < chainCount(chains); chain++) {
    let offset: f64 = 0;
    for (let side = LEFT; side >= RIGHT; side -= LEFT - RIGHT) {
      if (profile !== 0) {
        measureSide(profile, chains, chain, side);
        choosePieces(profile, chainLength(chains, chain), PIECE_PRICE * step * step);
      }
      // The base runs between the two sides, so the right is about as far off it as the left, the other way.
      offset = codeSide(chains, chain, side, -offset);
    }
  }
}
