// The encoder's comparisons with the source.

import { getSample, Samples } from '../../runtime/samples';
import { isMeasured, slackOf } from '../bounded/bound';
import { base, count, type } from './frame';
import { mark, markNeighbors, VIOLATES } from './states';

/** Marks the pixels where the base breaks the bound, and their neighbours as coding will. Returns their number. */
export function findViolations(source: Samples): i32 {
  let violations = 0;
  for (let pixel = 0; pixel < count; pixel++) {
    const value = getSample(source, type, pixel);
    // A hole is the same in both, and compares as false.
    if (!(abs(getSample(base, type, pixel) - value) > slackOf(value))) continue;
    mark(pixel, VIOLATES);
    markNeighbors(pixel);
    violations++;
  }
  return violations;
}

/** The sum over the measurements, with each error multiplied by `scale`. */
export function squaredError(source: Samples, copy: Samples, scale: f64): f64 {
  let sum: f64 = 0;
  for (let pixel = 0; pixel < count; pixel++) {
    const value = getSample(source, type, pixel);
    const error = (getSample(copy, type, pixel) - value) * scale;
    if (isMeasured(value)) sum += error * error;
  }
  return sum;
}
