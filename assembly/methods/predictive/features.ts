// The network's inputs: the window as seen from the prediction, in units of the local activity.

import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { ABSENT_TAP, LEAST_SCALE, SCALE_PER_ACTIVITY } from './format';
import { clearInputs, evaluate, setInput } from './network';
import { correction, fraction } from './prediction';
import {
  activity,
  activityClass,
  base,
  FIRST_TAP,
  quadCount,
  rankOfTap,
  reach,
  rowBytes,
  slopeX,
  slopeY,
  spatialQuads,
  TAP_EARLIER,
  taps,
  toEarlier,
  toMiss,
} from './window';

// Inputs that stand for a signed number come in pairs: one for positive values, then one for negative ones.
const BIAS = 0;
const JUMPED = 1;
const HAS_EARLIER = 2;
const FRACTION = 3;
const CORRECTION = 5;
const SLOPES = 7;
const ACTIVITY_CLASSES = 11;
const MISSES = 27;
const RUNS = 39;
/** A tap has four inputs: a pair, then whether it is far, then whether it is a hole. */
const EARLIER = 51;
const TAPS = 55;
const FAR = 2;
const HOLE = 3;

// A run of equal ranks along a row or a column.
const RUN_RANK = 0;
const RUN_LENGTH = 1;
const LAST_RUN_LENGTH = 2;
const STEP_INTO_RUN = 3;
export const RUN_BYTES: i32 = 16;

/** Sets one input of a pair, to a value under 1. */
function setSigned(input: i32, value: f32, scale: f32): void {
  const size = f32(abs(value));
  setInput(input + i32(value < 0), f32(size / f32(size + scale)));
}

/** @inline */
function setTap(input: i32, rank: i32, deviation: i32, offset: i32, scale: f32): void {
  const isFar = deviation > reach || deviation < -reach;
  const value = i32(deviation - offset);
  const size = f32(abs(f32(value)));
  const kind = rank === 0 ? HOLE : isFar ? FAR : i32(value < 0);
  setInput(input + kind, kind >= FAR ? ABSENT_TAP : f32(size / f32(size + scale)));
}

export function extendRun(run: Pointer, rank: i32): void {
  if (rank === getI32(run, RUN_RANK)) {
    setI32(run, RUN_LENGTH, getI32(run, RUN_LENGTH) + 1);
    return;
  }
  setI32(run, STEP_INTO_RUN, i32(rank - getI32(run, RUN_RANK)));
  setI32(run, LAST_RUN_LENGTH, getI32(run, RUN_LENGTH));
  setI32(run, RUN_LENGTH, 1);
  setI32(run, RUN_RANK, rank);
}

/** On a slanted, quantised surface, steps come at about even distances. */
function setRun(input: i32, run: Pointer): void {
  const step = getI32(run, STEP_INTO_RUN);
  if (getI32(run, RUN_RANK) !== i32(base + correction) || step > reach || step < -reach) return;
  const length = f32(getI32(run, RUN_LENGTH));
  const last = f32(getI32(run, LAST_RUN_LENGTH));
  const side = input + i32(step < 0);
  setInput(side, f32(f32(4) / f32(length + f32(4))));
  setInput(side + 2, f32(length / f32(f32(length + last) + f32(1))));
  setInput(side + 4, f32(f32(1) / f32(f32(abs(f32(length - last))) + f32(1))));
}

/** Runs the network on the window, which has been measured. */
export function runNetwork(pixel: Pointer, jumped: i32, rowRun: Pointer, columnRun: Pointer): void {
  const scale = f32(f32(f32(activity) * SCALE_PER_ACTIVITY) + LEAST_SCALE);
  clearInputs();
  setInput(BIAS, f32(1));
  setInput(JUMPED, f32(jumped));
  setInput(ACTIVITY_CLASSES + activityClass(activity), f32(0.5));
  setSigned(FRACTION, f32(f32(fraction) - f32(3.5)), f32(f32(4) * scale));
  setSigned(CORRECTION, f32(correction), scale);
  setSigned(SLOPES, f32(slopeX), f32(f32(2) * scale));
  setSigned(SLOPES + 2, f32(slopeY), f32(f32(2) * scale));
  for (let i = 0; i < 12; i++) {
    // Five in each of the two rows above, and two in this one.
    const row = i32(i / 5);
    const miss = f32(getI32(pixel + toMiss + rowBytes * (row - 2), i - 5 * row - 2));
    setInput(MISSES + i, f32(miss / f32(miss + scale)));
  }
  setRun(RUNS, rowRun);
  setRun(RUNS + 6, columnRun);
  for (let tap = FIRST_TAP; tap < 4 * quadCount; tap++) {
    const offset = tap < 4 * spatialQuads ? correction : 0;
    setTap(TAPS + 4 * (tap - FIRST_TAP), rankOfTap(pixel, tap), getI32(taps, tap), offset, scale);
  }
  if (toEarlier !== 0) {
    setInput(HAS_EARLIER, f32(0.5));
    setTap(EARLIER, getI32(pixel + toEarlier, 0), getI32(taps, TAP_EARLIER), correction, scale);
  }
  evaluate();
}
