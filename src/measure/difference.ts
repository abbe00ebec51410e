// How far a copy is from its original. It shares no kernel with the encoders, so it can check them.

import { bytesOf, headerOf, holeValue, sampleTypeOf } from '../samples.js';
import type { DepthMap, ErrorBound, Samples } from '../types.js';
import { slackOf } from './bound.js';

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
  const [{ data: first }, { data: second }] = [original, copy];
  const hole = holeValue(headerOf(original));
  const holeOfCopy = holeValue(headerOf(copy));
  const leastSlack = (bound.maxError ?? bound.maxRelativeError) === undefined ? Infinity : (bound.maxError ?? 0);
  let samples = 0;
  let squaredError = 0;
  let maxError = 0;
  let holesChanged = 0;
  let pastBound = 0;
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < first.length; i++) {
    const before = first[i];
    const after = second[i];
    const wasValid = before !== hole && Number.isFinite(before);
    const isValid = after !== holeOfCopy && Number.isFinite(after);
    if (wasValid !== isValid) holesChanged++;
    if (!wasValid) continue;
    if (before < least) least = before;
    if (before > most) most = before;
    if (!isValid) continue;
    const error = Math.abs(after - before);
    samples++;
    squaredError += error * error;
    if (error > maxError) maxError = error;
    if (error > leastSlack && error > slackOf(bound, before)) pastBound++;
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
