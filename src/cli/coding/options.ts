// From flags to the library's options.

import {
  type DepthMap,
  type EncodeOptions,
  type ErrorBound,
  type Metadata,
  reduceDepth,
  type SequenceEncodeOptions,
} from '../../index.js';
import { usage } from '../failure.js';
import type { TargetFlags } from '../flags/targets.js';
import { type Length, tidy } from '../flags/values.js';

/** A length in the map's sample units. */
export function inSampleUnits(length: Length | undefined, flag: string, map: Metadata): number | undefined {
  if (typeof length !== 'object') return length;
  if (map.metersPerUnit !== undefined) return tidy(length.meters / map.metersPerUnit);
  const why =
    map.inverseDepth || map.disparityScale !== undefined
      ? `these samples are ${map.inverseDepth ? 'inverse depths' : 'disparities'}, not distances;`
      : 'no unit is known for these samples; add --meters-per-unit (such as 1mm or 1/5000), or';
  throw usage(`${flag} is a length, but ${why} give it as a plain number of sample units`);
}

/** Options that are not given are left out, so that they can be passed to any function that knows the rest. */
export function encodeOptions(flags: TargetFlags, map: Metadata): SequenceEncodeOptions {
  const { maxRelativeError, psnr, bytes, method, effort, contourModel, contourApproximation, contourBytes } = flags;
  const options = {
    maxError: inSampleUnits(flags.maxError, '--max-error', map),
    errorDistance: inSampleUnits(flags.errorDistance, '--error-distance', map),
    compatibility: flags.compatibility,
    step: inSampleUnits(flags.step, '--step', map),
    peak: inSampleUnits(flags.peak, '--peak', map),
    ...{ maxRelativeError, psnr, bytes, method, effort, contourModel, contourApproximation, contourBytes },
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Whether the options depend on the map's unit. */
export const hasLengths = ({ maxError, errorDistance, step, peak }: TargetFlags): boolean =>
  [maxError, errorDistance, step, peak].some((length) => typeof length === 'object');

export function isInexact({ maxError, maxRelativeError, psnr, bytes, step }: TargetFlags): boolean {
  return [maxError, maxRelativeError, psnr, bytes, step].some(Boolean);
}

export const boundOf = ({ maxError, maxRelativeError, errorDistance }: EncodeOptions): ErrorBound | undefined =>
  (maxError ?? maxRelativeError) === undefined ? undefined : { maxError, maxRelativeError, errorDistance };

export const mapToCode = (map: DepthMap, { reduce }: TargetFlags): DepthMap =>
  reduce ? reduceDepth(map, reduce) : map;
