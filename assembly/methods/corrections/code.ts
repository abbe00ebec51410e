// Codes which pixels of a base are corrected, and to what. docs/format/corrections.md specifies it.

import { pollDeadline } from '../../runtime/deadline';
import { codeBits, isDecoding } from '../../runtime/entropy/coder';
import { Counters, codeAdaptive, codeMagnitude, MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { clampF64 } from '../../runtime/math';
import { getU8, setU8 } from '../../runtime/mem';
import { F32, getSample, Samples, setSample, U8, U16 } from '../../runtime/samples';
import { isMeasured, mayReplace, slackOf } from '../bounded/bound';
import { FLOAT_STEP, STEP_REACH, VALUE_MEMORY } from './format';
import { base, count, measuredOr, states, type, width } from './frame';
import { COPIES, codeFlag, codeSign, companyOf, DISTANCES, ESCAPE, model, STEPS, startModel } from './model';
import { ACTIVE, BEND_CLASS, FELL, findState, mark, markNeighbors, ROSE, VIOLATES } from './states';

const MAX_STEPS: f64 = 536870912;
/** Nearer than this many steps, a single one is cheaper than a copy of the neighbour. */
const COPY_DISTANCE: f64 = 1.5;

let source: Samples = 0;
let output: Samples = 0;

/** @inline */
function fartherOf(first: f64, second: f64, from: f64): f64 {
  return abs(second - from) > abs(first - from) ? second : first;
}

/** The neighbour that differs most: beside a contour, the other surface. Neighbours wrap around the ends of rows. */
function farthestNeighbor(pixel: i32, value: f64): f64 {
  let farthest = value;
  if (pixel > 0) farthest = measuredOr(output, pixel - 1, value);
  if (pixel >= width) farthest = fartherOf(farthest, measuredOr(output, pixel - width, value), value);
  if (pixel + 1 < count) farthest = fartherOf(farthest, measuredOr(output, pixel + 1, value), value);
  if (pixel + width < count) farthest = fartherOf(farthest, measuredOr(output, pixel + width, value), value);
  return farthest;
}

function stepAt(value: f64): f64 {
  const slack = slackOf(max(abs(value) - STEP_REACH * slackOf(value), 0));
  return type <= U16 ? 2 * floor(min(slack, 65535)) + 1 : FLOAT_STEP * slack;
}

function toType(value: f64): f64 {
  if (type <= U16) return clampF64(value, 0, type === U8 ? 255 : 65535);
  return type === F32 ? f64(f32(value)) : value;
}

/** Codes a whole number of steps from the base, or else the sample's bytes. `other` is its farthest neighbour. */
function codeSteps(pixel: i32, value: f64, other: f64, truth: f64): void {
  const step = stepAt(value);
  const ratio = abs(truth - value) / step;
  const wanted = ratio < MAX_STEPS ? max(floor(ratio + 0.5), 1) : 1;
  const fits = mayReplace(truth, toType(value + (truth < value ? -wanted : wanted) * step));
  if (codeAdaptive(i32(!fits), model, ESCAPE, VALUE_MEMORY) !== 0) {
    for (let at = pixel << type; at < (pixel + 1) << type; at++)
      setU8(output, at, codeBits(isDecoding() ? 0 : getU8(source, at), 8));
    return;
  }
  const falls = codeSign(pixel, i32(truth < value), i32(other < value));
  const steepness = min(getU8(states, pixel) & BEND_CLASS, 6) >> 1;
  const context = STEPS + MAGNITUDE_CONTEXTS * (2 * steepness + i32(companyOf(pixel) > 0));
  const steps = f64(1 + codeMagnitude(i32(wanted) - 1, model, context));
  const corrected = toType(value + (falls !== 0 ? -steps : steps) * step);
  if (isMeasured(corrected)) setSample(output, type, pixel, corrected);
}

function codeValue(pixel: i32): void {
  const value = getSample(base, type, pixel);
  if (!isMeasured(value)) return;
  const truth = isDecoding() ? value : getSample(source, type, pixel);
  const other = farthestNeighbor(pixel, value);
  const context = COPIES + 2 * (getU8(states, pixel) & BEND_CLASS) + i32(companyOf(pixel) > 0);
  const step = stepAt(value);
  const wantsCopy = abs(truth - value) > COPY_DISTANCE * step && mayReplace(truth, other);
  if (abs(other - value) > step && codeAdaptive(i32(wantsCopy), model, context, VALUE_MEMORY) !== 0) {
    setSample(output, type, pixel, other);
  } else {
    codeSteps(pixel, value, other, truth);
  }
  markNeighbors(pixel);
  mark(pixel, getSample(output, type, pixel) < value ? FELL : ROSE);
}

/** The next pixel that is corrected though it is not active, or `count` if there is none. */
function codeSignal(from: i32): i32 {
  let wanted = isDecoding() ? count : findState(from, count, VIOLATES);
  while (wanted < count && (getU8(states, wanted) & ACTIVE) !== 0) wanted = findState(wanted + 1, count, VIOLATES);
  const distance = codeMagnitude(wanted < count ? wanted - from + 1 : 0, model, DISTANCES);
  return distance > 0 ? min(from + distance - 1, count) : count;
}

/** `corrected` starts as a copy of the base, and `counters` as zeros. A decoder has no `original`. */
export function codeCorrections(corrected: Samples, original: Samples, counters: Counters): void {
  output = corrected;
  source = original;
  startModel(counters);
  for (let from = 0; from < count; ) {
    pollDeadline(1);
    const signalled = codeSignal(from);
    for (let pixel = findState(from, signalled, ACTIVE); pixel < signalled; ) {
      pollDeadline(1);
      if (codeFlag(pixel, getU8(states, pixel) >> 7) !== 0) codeValue(pixel);
      pixel = findState(pixel + 1, signalled, ACTIVE);
    }
    if (signalled < count) codeValue(signalled);
    from = signalled + 1;
  }
}
