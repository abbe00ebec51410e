// Whether a decoded map is what the options promised.

import { type Difference, difference, psnr } from '../../measure/difference.js';
import type { DepthMap, EncodeOptions } from '../../types.js';
import { BAD_DATA, Failure } from '../failure.js';
import { counted, rounded, shapeOf } from '../words.js';
import { metadataChanges } from './metadata.js';
import { boundOf } from './options.js';

/** The encoder adds up its errors in another order, so it may differ in the last digits. */
const DECIBEL_SLACK = 1e-6;

export const brokenPromise = (how: string): Failure =>
  new Failure(`verification failed: ${how}`, BAD_DATA, 'unverified');

/** The first way in which the samples miss their target. */
function shortfall(found: Difference, options: EncodeOptions, length: number): string | undefined {
  const { psnr: target, bytes, step } = options;
  if (found.holesChanged > 0) return `${counted(found.holesChanged, 'hole')} changed`;
  if (boundOf(options) && found.pastBound > 0) return `${counted(found.pastBound, 'sample')} moved past the bound`;
  const reached = psnr(found, options.peak);
  if (target !== undefined && reached < target - DECIBEL_SLACK) return `the PSNR is only ${rounded(reached)} dB`;
  if (bytes !== undefined && length > bytes) return `it takes ${counted(length, 'byte')}`;
  if (found.identical || (boundOf(options) ?? target ?? bytes ?? step) !== undefined) return undefined;
  const moved = `they differ by up to ${rounded(found.maxError)}, and no target such as --max-error or --psnr allows that`;
  return `the samples are not bit for bit the same${found.maxError > 0 ? `: ${moved}` : ''}`;
}

/** `length` is that of the map's own stream or packet. `where` says which frame it is. */
export function checkPromise(
  original: DepthMap,
  copy: DepthMap,
  options: EncodeOptions,
  length: number,
  where = '',
): Difference {
  const broken = (how: string) => brokenPromise(where ? `in ${where}, ${how}` : how);
  if (shapeOf(original) !== shapeOf(copy)) throw broken(`${shapeOf(original)} decodes as ${shapeOf(copy)}`);
  const changes = metadataChanges(original, copy, true);
  if (changes.length > 0) throw broken(`the metadata is not the same: ${changes.join(', ')}`);
  const found = difference(original, copy, options);
  const how = shortfall(found, options, length);
  if (how) throw broken(how);
  return found;
}
