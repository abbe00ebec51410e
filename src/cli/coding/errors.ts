// How far an inexact encode moved the samples.

import { type Difference, rmsError } from '../../measure/difference.js';
import { sampleTypeOf } from '../../samples.js';
import type { DepthMap, EncodeOptions, Metadata } from '../../types.js';
import { rounded } from '../words.js';
import { boundOf } from './options.js';

/** As `--json` has them. The first two are in sample units, and all are over the `samples` that are measurements. */
export interface ErrorFigures {
  maxError: number;
  rmsError: number;
  maxErrorMillimeters?: number;
  rmsErrorMillimeters?: number;
  samples: number;
}

export function figuresOf(found: Difference, { metersPerUnit }: Metadata): ErrorFigures {
  const figures = { maxError: found.maxError, rmsError: rmsError(found), samples: found.samples };
  if (metersPerUnit === undefined) return figures;
  const [maxErrorMillimeters, rmsErrorMillimeters] = [figures.maxError, figures.rmsError].map((error) =>
    Number(rounded(1000 * metersPerUnit * error, 12)),
  );
  return { ...figures, maxErrorMillimeters, rmsErrorMillimeters };
}

/** Of two frames or files together. Millimetres are kept only if both have them. */
export function together(a: ErrorFigures | undefined, b: ErrorFigures): ErrorFigures {
  if (!a) return b;
  const samples = a.samples + b.samples;
  const rms = (first: number, second: number) =>
    Math.sqrt((first ** 2 * a.samples + second ** 2 * b.samples) / (samples || 1));
  const figures = { maxError: Math.max(a.maxError, b.maxError), rmsError: rms(a.rmsError, b.rmsError), samples };
  if (a.maxErrorMillimeters === undefined || b.maxErrorMillimeters === undefined) return figures;
  return {
    ...figures,
    maxErrorMillimeters: Math.max(a.maxErrorMillimeters, b.maxErrorMillimeters),
    rmsErrorMillimeters: rms(a.rmsErrorMillimeters ?? 0, b.rmsErrorMillimeters ?? 0),
  };
}

const worded = (units: number, millimeters?: number): string =>
  millimeters === undefined ? rounded(units) : `${rounded(millimeters)} mm`;

const largest = ({ maxError, maxErrorMillimeters }: ErrorFigures): string => worded(maxError, maxErrorMillimeters);

export const describeErrors = (errors: ErrorFigures): string =>
  `largest error ${largest(errors)}, RMS error ${worded(errors.rmsError, errors.rmsErrorMillimeters)}`;

/** Noise of any usual kind stays far below this. Beyond it, points have jumped from one surface to another. */
const OUTLIER_RATIO = 20;

/** For a lossy target with no cap. 8-bit samples with no unit are a picture of depth, and not measurements. */
export function outlierWarning(errors: ErrorFigures, options: EncodeOptions, map: DepthMap): string | undefined {
  const hasUnit = (map.metersPerUnit ?? map.inverseDepth ?? map.disparityScale) !== undefined;
  if (boundOf(options) || (sampleTypeOf(map.data) === 'u8' && !hasUnit)) return undefined;
  if (!(errors.maxError > OUTLIER_RATIO * errors.rmsError)) return undefined;
  const ratio = Math.round(errors.maxError / errors.rmsError);
  const moved = `some depth moved by ${largest(errors)}, which is ${ratio} times the RMS error`;
  return `${moved}; --max-error prevents that, alone or with --psnr`;
}
