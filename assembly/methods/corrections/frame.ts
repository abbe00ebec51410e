// The frame that is being corrected.

import { Pointer } from '../../runtime/mem';
import { getSample, Samples, SampleType } from '../../runtime/samples';
import { isMeasured } from '../bounded/bound';

export let width: i32 = 0;
export let count: i32 = 0;
export let type: SampleType = 0;
/** What the lossy method gave. */
export let base: Samples = 0;
/** A byte for each pixel, as states.ts describes. */
export let states: Pointer = 0;

/** `zeros` has one for each pixel, with `stateMargin` more on both sides. */
export function openCorrections(
  columns: i32,
  rows: i32,
  sampleType: SampleType,
  samples: Samples,
  zeros: Pointer,
): void {
  width = columns;
  count = columns * rows;
  type = sampleType;
  base = samples;
  states = zeros;
}

/** The measurement at an index, or `fallback` for a hole. @inline */
export function measuredOr(samples: Samples, index: i32, fallback: f64): f64 {
  const value = getSample(samples, type, index);
  return isMeasured(value) ? value : fallback;
}
