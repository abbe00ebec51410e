// How far a copy is from its original. It shares no code with the encoders, so it can check them.

import { bytesOf, sampleTypeOf } from '../samples.js';
import type { DepthMap, ErrorBound, Samples } from '../types.js';
import { slackOf } from './bound.js';
import { validity } from './validity.js';

/** Errors are over the samples that are valid in both maps, in sample units. */
export interface Difference {
  /** Bit for bit, and of one type. */
  identical: boolean;
  samples: number;
  squaredError: number;
  maxError: number;
  /** Holes that became measurements, and measurements that became holes. */
  holesChanged: number;
  /** Samples that moved further than the bound that was given. */
  pastBound: number;
  /** The default peak for PSNR: 255 for 8 bits, and otherwise the span of the original's valid samples. */
  peak: number;
}

export type Bound = ErrorBound;

function sameBits(a: Samples, b: Samples): boolean {
  const [first, second] = [bytesOf(a), bytesOf(b)];
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

/** The maps have one size. */
export function difference(original: DepthMap, copy: DepthMap, bound: Bound = {}): Difference {
  const [wasValid, isValid] = [validity(original), validity(copy)];
  let [samples, squaredError, maxError, holesChanged, pastBound] = [0, 0, 0, 0, 0];
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < original.data.length; i++) {
    const before = original.data[i];
    const after = copy.data[i];
    const valid = wasValid(before);
    if (valid && before < least) least = before;
    if (valid && before > most) most = before;
    if (valid !== isValid(after)) {
      holesChanged++;
    } else if (valid) {
      const error = Math.abs(after - before);
      samples++;
      squaredError += error * error;
      if (error > maxError) maxError = error;
      if (error > (bound.maxError ?? 0) && error > slackOf(bound, before)) pastBound++;
    }
  }
  const type = sampleTypeOf(original.data);
  const identical = type === sampleTypeOf(copy.data) && sameBits(original.data, copy.data);
  const peak = type === 'u8' ? 255 : Math.max(most - least, 0);
  return { identical, samples, squaredError, maxError, holesChanged, pastBound, peak };
}

/** Takes frames together. The peak is the largest of any one frame. */
export const combine = (a: Difference, b: Difference): Difference => ({
  identical: a.identical && b.identical,
  samples: a.samples + b.samples,
  squaredError: a.squaredError + b.squaredError,
  maxError: Math.max(a.maxError, b.maxError),
  holesChanged: a.holesChanged + b.holesChanged,
  pastBound: a.pastBound + b.pastBound,
  peak: Math.max(a.peak, b.peak),
});

export const rmsError = ({ squaredError, samples }: Difference): number => Math.sqrt(squaredError / (samples || 1));

export const psnr = (found: Difference, peak = found.peak): number =>
  found.squaredError === 0 ? Number.POSITIVE_INFINITY : 20 * Math.log10(peak / rmsError(found));
