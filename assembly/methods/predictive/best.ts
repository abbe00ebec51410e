// The ranks of a plane at best effort. For each pixel the network weighs whether it is a hole, which surface it lies
// on, and how far it is from the prediction.

import { pollDeadline } from '../../runtime/deadline';
import { codeAdaptive } from '../../runtime/entropy/counter';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { CONTEXT_BYTES, codeResidual, decideByNetwork, HOLE, JUMP } from './decisions';
import { extendRun, RUN_BYTES, runNetwork } from './features';
import { AMONG_HOLES_MEMORY, BEST_CONTEXTS, BEST_LEARNING_INTERVAL } from './format';
import { Job, JobField } from './job';
import { learnLayers } from './network';
import { correction, farTaps, isNearerTo, learnRank, otherSurface, predict } from './prediction';
import { codeUnchanged, STILL_CONTEXTS } from './still';
import {
  activity,
  base,
  fitPlane,
  jumpTo,
  limitedMiss,
  reach,
  residualShift,
  rowBytes,
  toEarlier,
  toMiss,
} from './window';

// Counters follow the contexts, at these byte offsets.
const AMONG_HOLES = CONTEXT_BYTES * BEST_CONTEXTS;
const STILL = AMONG_HOLES + 4;
export const BEST_MODEL_BYTES: i32 = STILL + 4 * STILL_CONTEXTS;

let model: Pointer = 0;
/** The run along the row, then one for each column. */
let runs: Pointer = 0;
let rankCount: i32 = 0;

/** @inline */
function contextOf(key: i32): Pointer {
  return model + CONTEXT_BYTES * (key & (BEST_CONTEXTS - 1));
}

/** A bit for each of `count` pixels of a row, from `first` on, that is not a hole. @inline */
function measuredAlong(first: Pointer, count: i32): i32 {
  let bits = 0;
  for (let i = 0; i < count; i++) bits |= i32(getI32(first, i) !== 0) << i;
  return bits;
}

/** Ten neighbours, and above their bits three pixels of the previous frame. */
function measuredAround(pixel: Pointer): i32 {
  const above = pixel - rowBytes;
  const bits =
    measuredAlong(pixel - 8, 2) | (measuredAlong(above - 8, 5) << 2) | (measuredAlong(above - rowBytes - 4, 3) << 7);
  if (toEarlier === 0) return bits;
  return bits | (measuredAlong(pixel + toEarlier, 2) << 10) | (measuredAlong(pixel + toEarlier + rowBytes, 1) << 12);
}

function codeRank(pixel: Pointer, columnRun: Pointer): i32 {
  const wanted = getI32(pixel, 0);
  if (farTaps !== 0) {
    const other = otherSurface(pixel);
    if (decideByNetwork(contextOf(farTaps >> 2), JUMP, i32(isNearerTo(other, wanted))) !== 0) {
      learnLayers();
      jumpTo(other);
      predict(pixel);
      runNetwork(pixel, 1, runs, columnRun);
    }
  }
  const expected = i32(base + correction);
  const residual = codeResidual(true, contextOf(expected), i32(wanted - expected), residualShift(activity));
  const rank = i32(expected + residual);
  setI32(pixel + toMiss, 0, limitedMiss(residual, reach));
  if (++rankCount % BEST_LEARNING_INTERVAL === 0) learnRank(rank);
  return rank;
}

function codePixel(pixel: Pointer, lastRank: i32, columnRun: Pointer): i32 {
  const isHole = i32(getI32(pixel, 0) === 0);
  const measured = measuredAround(pixel);
  // Deep in a hole the network has nothing to go on, and is spared.
  if (measured === 0 && codeAdaptive(isHole, model + AMONG_HOLES, 0, AMONG_HOLES_MEMORY) !== 0) return 0;
  fitPlane(pixel, lastRank);
  predict(pixel);
  runNetwork(pixel, 0, runs, columnRun);
  const rank =
    measured !== 0 && decideByNetwork(contextOf(measured), HOLE, isHole) !== 0 ? 0 : codeRank(pixel, columnRun);
  learnLayers();
  return rank;
}

/** The window and the network have been started. `emptyRuns` is zeros. */
export function codeBest(job: Job, emptyRuns: Pointer): void {
  const plane = getI32(job, JobField.ranks);
  const width = getI32(job, JobField.width);
  const height = getI32(job, JobField.height);
  const isStill = getI32(job, JobField.isStill) !== 0;
  model = getI32(job, JobField.model);
  runs = emptyRuns;
  rankCount = 0;
  let lastRank = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      pollDeadline(1);
      const pixel = plane + y * rowBytes + 4 * x;
      const columnRun = runs + RUN_BYTES * (x + 1);
      const isUnchanged = isStill && codeUnchanged(pixel, model + STILL);
      const rank = isUnchanged ? getI32(pixel + toEarlier, 0) : codePixel(pixel, lastRank, columnRun);
      setI32(pixel, 0, rank);
      if (rank === 0) continue;
      lastRank = rank;
      extendRun(runs, rank);
      extendRun(columnRun, rank);
    }
  }
}
