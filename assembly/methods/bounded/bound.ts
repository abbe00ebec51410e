// The error bound that the caller asked for.

import { isFiniteValue } from '../exact/samples';

export let maxError: f64 = 0;
export let maxRelativeError: f64 = 0;
/** Beyond this sample the absolute bound grows. It is infinite if none was given. */
export let errorDistance: f64 = 0;
/** The finite sample that marks a hole, or NaN. */
let hole: f64 = 0;

export function setBound(absolute: f64, relative: f64, distance: f64, holeValue: f64): void {
  maxError = absolute;
  maxRelativeError = relative;
  errorDistance = distance;
  hole = holeValue;
}

/** @inline */
export function isMeasured(value: f64): bool {
  return isFiniteValue(value) && value !== hole;
}

/** @inline */
export function absoluteSlackOf(value: f64): f64 {
  if (abs(value) <= errorDistance || maxError === 0) return maxError;
  const ratio = value / errorDistance;
  return maxError * (ratio * ratio);
}

/** How far a measurement may move. @inline */
export function slackOf(value: f64): f64 {
  const absolute = absoluteSlackOf(value);
  const relative = maxRelativeError * abs(value);
  return max(relative, absolute);
}

/** Whether `candidate`, a value of the sample type, may stand for a measurement. Every change is tested. @inline */
export function mayReplace(value: f64, candidate: f64): bool {
  return abs(candidate - value) <= slackOf(value) && isMeasured(candidate);
}
