// The flags that say how to encode. They are named like the library's options.

import { type Command, Option } from 'commander';
import type { EncodeOptions } from '../../types.js';
import { addGroup, choice, valued } from './groups.js';
import * as values from './values.js';

export interface TargetFlags extends Omit<EncodeOptions, 'maxError' | 'errorDistance' | 'step' | 'peak'> {
  maxError?: values.Length;
  errorDistance?: values.Length;
  step?: values.Length;
  peak?: values.Length;
  keyframeInterval?: number;
  colorShare?: number;
  reduce?: number;
  verify?: boolean;
}

export const peakFlag = (): Option =>
  valued('--peak <length>', 'the peak for PSNR (default: 255 at 8 bits, else the span of the samples)', values.length);

export const reduceFlag = (): Option =>
  valued('--reduce <factor>', 'shrink the map first, for edgel upsample to restore', values.count);

/** What a file can promise. Only `--psnr` goes with a bound. */
export function promiseFlags(): Option[] {
  const bounds = [
    valued('--max-error <length>', 'no sample moves further: 2 in sample units, or 5mm', values.length),
    valued(
      '--error-distance <length>',
      'beyond this, --max-error grows with the square of distance: 1m',
      values.length,
    ),
    valued('--max-relative-error <share>', 'no sample moves by more of its own value: 0.01 or 1%', values.share),
  ];
  const lossy = [
    valued('--psnr <dB>', 'the smallest file that reaches this; a bound caps its errors', values.decibels),
    valued('--bytes <size>', 'the best file that fits, for each frame: 2000 or 2kB', values.byteCount),
    valued('--step <length>', 'the quantiser step: one pass, no search', values.length),
  ];
  for (const option of lossy) {
    const others = [...(option.name() === 'psnr' ? [] : bounds), ...lossy].filter((other) => other !== option);
    option.conflicts(others.map((other) => other.attributeName()));
  }
  return [...bounds, ...lossy, peakFlag()];
}

export function addTargetFlags(command: Command): void {
  addGroup(command, 'Target (without one, it is lossless)', promiseFlags());
  addGroup(command, 'Coding', [
    choice('--effort <level>', 'fast keeps up with cameras; best is smallest', ['fast', 'normal', 'best']),
    choice('--method <name>', 'instead of the best for the target', [
      'pyramid',
      'predictive',
      'packed',
      'wavelet',
      'graph',
      'diffusion',
    ]),
    valued('--keyframe-interval <frames>', 'the most frames between keyframes (default: 60)', values.count),
    choice('--contour-model <name>', 'of the lossy methods', ['learned', 'von-mises']),
    valued('--contour-approximation <share>', 'straighten contours, for depth that renders views', values.share),
    valued('--contour-bytes <size>', 'wavelet only: spend this much on contours, strongest first', values.byteCount),
    reduceFlag(),
    choice('--compatibility <release>', 'write only what that release decodes', ['1.0']),
    new Option('--color <photo>', 'a PNG or JPEG to code in the same file').conflicts([
      'reduce',
      'recursive',
      'contourApproximation',
      'contourBytes',
      'maxError',
      'maxRelativeError',
    ]),
    valued('--color-share <share>', "the photo's share of the bytes (default: 80%)", values.share),
    new Option('--verify', 'decode the result, and keep it only if it meets its target'),
  ]);
}
