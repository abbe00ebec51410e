// The ranks of a plane at normal effort. Each decision has one counter, and each pixel takes the cheapest of three
// ways that suits its neighbours: they are calm, or smooth, or they hold a contour or a hole.

import { pollDeadline } from '../../runtime/deadline';
import { codeAdaptive } from '../../runtime/entropy/counter';
import { getF32, getI32, getU16, Pointer, setF32, setI32 } from '../../runtime/mem';
import { CONTEXT_BYTES, codeResidual } from './decisions';
import {
  BEND_PER_SLOPE,
  FRACTION_CLASSES,
  JUMP_MEMORY,
  LEAST_BEND_LIMIT,
  MAX_SPREAD,
  QUIET_CLASSES,
  SMOOTH_LEARNING_INTERVAL,
} from './format';
import { codeHoles, HOLE_CONTEXTS, maskRowBytes, SPAN } from './holes';
import { Job, JobField } from './job';
import { farTaps, isNearerTo, measureTaps, otherSurface } from './prediction';
import { addSample, importanceOf, regressionWeights, startRegression } from './regression';
import { codeUnchanged, STILL_CONTEXTS } from './still';
import {
  activity,
  activityAt,
  activityClass,
  base,
  fitPlane,
  jumpTo,
  limitedMiss,
  nearHoles,
  reach,
  reachFor,
  residualShift,
  rowBytes,
  TAP_NORTH,
  TAP_NORTH_EAST,
  TAP_NORTH_WEST,
  TAP_WEST,
  taps,
  toEarlier,
  toMiss,
} from './window';

// The contexts of residuals, by where each kind starts.
const CALM = 0;
const QUIET = CALM + 3 * 729;
const SMOOTH = QUIET + 27 * 8;
const ROUGH = SMOOTH + 16 * 8;
const JUMPED = ROUGH + 81 + 4 * 16;
// Single counters follow, at these byte offsets.
const JUMPS = CONTEXT_BYTES * (JUMPED + 16);
const HOLES = JUMPS + 4 * 512;
const STILL = HOLES + 4 * HOLE_CONTEXTS;
export const NORMAL_MODEL_BYTES: i32 = STILL + 4 * STILL_CONTEXTS;

const SMOOTH_TERMS = 8;
export const TERMS_BYTES: i32 = 4 * SMOOTH_TERMS;

let model: Pointer = 0;
let terms: Pointer = 0;
let smoothCount: i32 = 0;

/** @inline */
function codeWith(context: i32, residual: i32, expectedBits: i32): i32 {
  return codeResidual(false, model + CONTEXT_BYTES * context, residual, expectedBits);
}

/** 0, 1 or 2 for a value under, on or over another. @inline */
function sideOf(value: i32, other: i32): i32 {
  return i32(value > other) + i32(value >= other);
}

/** Near a contour or a hole, the prediction is the window's plane, or the rank across the contour. */
function codeRough(pixel: Pointer, lastRank: i32): i32 {
  const wanted = getI32(pixel, 0);
  fitPlane(pixel, lastRank);
  measureTaps(pixel);
  const size = activityClass(activity);
  let context = ROUGH + 81 + 16 * nearHoles + size;
  if (size < QUIET_CLASSES && nearHoles === 0) {
    const straight = sideOf(getI32(taps, TAP_WEST), 0) * 3 + sideOf(getI32(taps, TAP_NORTH), 0);
    context =
      ROUGH + (straight * 3 + sideOf(getI32(taps, TAP_NORTH_EAST), 0)) * 3 + sideOf(getI32(taps, TAP_NORTH_WEST), 0);
  }
  if (farTaps !== 0) {
    const other = otherSurface(pixel);
    const hint = toEarlier !== 0 && isNearerTo(other, getI32(pixel + toEarlier, 0));
    const pattern = ((farTaps >> 2) & 255) + 256 * i32(hint);
    if (codeAdaptive(i32(isNearerTo(other, wanted)), model + JUMPS, pattern, JUMP_MEMORY) !== 0) {
      jumpTo(other);
      context = JUMPED + size;
    }
  }
  const residual = codeWith(context, i32(wanted - base), residualShift(activity));
  setI32(pixel + toMiss, 0, limitedMiss(residual, reach));
  return i32(base + residual);
}

/** @inline */
function weigh(sum: f32, term: i32, value: f32): f32 {
  setF32(terms, term, value);
  return f32(sum + f32(getF32(regressionWeights, term) * value));
}

/** What the previous frame adds to a smooth prediction: how far it was from the same plane, and from its own. */
function weighEarlier(sum: f32, pixel: Pointer, plane: i32, limit: f32): f32 {
  const earlier = pixel + toEarlier;
  const above = earlier - rowBytes;
  const offset = f32(i32(getI32(earlier, 0) - plane));
  const twist = f32(i32(getI32(earlier, 0) - getI32(earlier, -1) - getI32(above, 0) + getI32(above, -1)));
  const withOffset = weigh(sum, 6, abs(offset) <= limit ? offset : f32(0));
  return weigh(withOffset, 7, abs(twist) <= limit ? twist : f32(0));
}

/** Negative unless the value is -1, 0 or 1. @inline */
function outsideUnit(value: i32): i32 {
  return (value + 1) | (1 - value);
}

/** `pattern` has six neighbours' differences from `north`, each from -1 to 1, as its digits. @inline */
function codeCalm(pixel: Pointer, north: i32, pattern: i32): i32 {
  let context = CALM + 364 + pattern;
  if (toEarlier !== 0) {
    const step = i32(getI32(pixel + toEarlier, 0) - north);
    context += 729 * (i32(step === 1 || step === 2) + 2 * i32(step === -1 || step === -2));
  }
  const residual = codeWith(context, i32(getI32(pixel, 0) - north), 0);
  setI32(pixel + toMiss, 0, i32(residual !== 0));
  return i32(north + residual);
}

/** Picks the way, and codes a smooth pixel itself. Neighbours count from the rank to the north. @inline */
function codeRank(pixel: Pointer, lastRank: i32): i32 {
  const above = pixel - rowBytes;
  const north = getI32(above, 0);
  const west = i32(getI32(pixel, -1) - north);
  const northEast = i32(getI32(above, 1) - north);
  const northWest = i32(getI32(above, -1) - north);
  const west2 = i32(getI32(pixel, -2) - north);
  const north2 = i32(getI32(above - rowBytes, 0) - north);
  const northEast2 = i32(getI32(above, 2) - north);
  const union = outsideUnit(west) | outsideUnit(northEast) | outsideUnit(northWest) | outsideUnit(west2);
  const isCalm = (union | outsideUnit(north2) | outsideUnit(northEast2)) >= 0;
  if (isCalm && north !== 0) {
    return codeCalm(
      pixel,
      north,
      ((((northEast2 * 3 + north2) * 3 + west2) * 3 + northWest) * 3 + northEast) * 3 + west,
    );
  }

  // Two slopes and four bends. A hole shows as a bend, like a contour.
  const slopeX = f32(northWest);
  const slopeY = f32(north2);
  const bendAbove = f32(f32(northEast) + slopeX);
  const bendDown = f32(f32(f32(west) - slopeX) + slopeY);
  const bendWest = f32(f32(f32(west2) - f32(west)) - slopeX);
  const bendEast = f32(f32(f32(northEast2) - f32(northEast)) - f32(northEast));
  const bends = f32(f32(abs(bendAbove) + abs(bendDown)) + f32(abs(bendWest) + abs(bendEast)));
  const slopes = f32(abs(slopeX) + abs(slopeY));
  const local = activityAt(pixel);
  const limit = f32(f32(local + LEAST_BEND_LIMIT) + f32(slopes * BEND_PER_SLOPE));
  if (north === 0 || bends > limit || f32(bends + slopes) > MAX_SPREAD) return codeRough(pixel, lastRank);

  const plane = i32(north + west - northWest);
  let sum = weigh(weigh(weigh(f32(0), 0, slopeX), 1, slopeY), 2, bendAbove);
  sum = weigh(weigh(weigh(sum, 3, bendDown), 4, bendWest), 5, bendEast);
  if (toEarlier !== 0) sum = weighEarlier(sum, pixel, plane, f32(min(f32(limit * f32(0.5)), MAX_SPREAD)));
  const eighths = i32(floor(f32(f32(sum * f32(8)) + f32(4))));
  const expected = i32(plane + (eighths >> 3));
  const size = activityClass(local);
  let context = SMOOTH + 8 * size + (size < FRACTION_CLASSES ? eighths & 7 : 0);
  if (size < QUIET_CLASSES) {
    const step = i32(expected - north);
    context = QUIET + ((sideOf(west, step) * 3 + sideOf(0, step)) * 3 + sideOf(northEast, step)) * 8 + (eighths & 7);
  }
  const residual = codeWith(context, i32(getI32(pixel, 0) - expected), residualShift(local));
  const miss = limitedMiss(residual, reachFor(local));
  setI32(pixel + toMiss, 0, miss);
  if ((++smoothCount & (SMOOTH_LEARNING_INTERVAL - 1)) === 0 && miss === abs(residual)) {
    addSample(terms, f32((eighths >> 3) + residual), importanceOf(local, miss));
  }
  return i32(expected + residual);
}

/** The window has been started. `scratch` and `masks` are zeros. */
export function codeNormal(job: Job, scratch: Pointer, masks: Pointer): void {
  const plane = getI32(job, JobField.ranks);
  const width = getI32(job, JobField.width);
  const height = getI32(job, JobField.height);
  const isStill = getI32(job, JobField.isStill) !== 0;
  model = getI32(job, JobField.model);
  smoothCount = 0;
  terms = scratch;
  startRegression(scratch + TERMS_BYTES, SMOOTH_TERMS);
  const mask = codeHoles(job, model + HOLES, masks);
  let rank = 0;
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x += SPAN) {
      const first = plane + y * rowBytes + 4 * x;
      for (let bits = getU16(mask + y * maskRowBytes(width), x >> 4); bits !== 0; bits &= bits - 1) {
        const pixel = first + 4 * ctz(bits);
        rank = isStill && codeUnchanged(pixel, model + STILL) ? getI32(pixel + toEarlier, 0) : codeRank(pixel, rank);
        setI32(pixel, 0, rank);
      }
    }
  }
}
