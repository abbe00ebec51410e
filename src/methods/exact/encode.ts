// What `predictive` and `packed` share. An error bound is met by changing the samples first; the rest is lossless.

import type { Pointer } from '../../runtime/engine.js';
import { bytesOf } from '../../samples.js';
import type { Encode, Settings } from '../method.js';
import { applyBound } from './bound.js';
import { writeForm } from './form.js';
import { ExactFrame } from './frame.js';
import { type ExactState, type Past, pastOf } from './history.js';
import { preferCells, type Ranked, rankFloats, rankIntegers } from './palette.js';

/** The part of an exact method that codes a palette and ranks. */
export interface RankEncoder<Model> {
  /** See `rankIntegers`. */
  maxDensity: number;
  /** See `applyBound`. */
  isChoosy?(frame: ExactFrame, settings: Settings): boolean;
  /** Undefined if the result would take more than `capacity` bytes. */
  encode(
    frame: ExactFrame,
    ranked: Ranked,
    past: Past<Model>,
    settings: Settings,
    capacity: number,
  ): { bytes: Uint8Array; model?: Model } | undefined;
}

/** Floats get a palette where each entry serves this many pixels on average. With fewer, their bits predict better. */
const PIXELS_PER_ENTRY = 6;

/** `step` is set for floats that a bound has put on a lattice. Their palette pays however long it is. */
function toRanks(frame: ExactFrame, samples: Pointer, maxDensity: number, step?: number): Ranked {
  if (frame.isInteger) return rankIntegers(frame, samples, maxDensity);
  const ranked = rankFloats(frame, samples, Math.ceil(frame.count / (step === undefined ? PIXELS_PER_ENTRY : 1)) + 2);
  return step ? preferCells(frame, ranked, step) : ranked;
}

export const exactEncoder =
  <Model>(coder: RankEncoder<Model>): Encode<ExactState<Model>> =>
  (engine, header, data, settings, history) => {
    const frame = new ExactFrame(engine, header);
    const samples = frame.put(data);
    const { step, memory } = applyBound(
      frame,
      data,
      samples,
      { ...settings, isChoosy: coder.isChoosy?.(frame, settings) },
      history,
    );
    const kept = history && frame.take(samples);
    const ranked = toRanks(frame, samples, coder.maxDensity, step);
    const { palette } = ranked;
    const coded = coder.encode(frame, ranked, pastOf(frame, palette, history), settings, data.byteLength);
    if (history && kept) history.state = { samples: kept, model: coded?.model, bound: memory };
    return { sections: [writeForm(coded && palette), coded?.bytes ?? bytesOf(kept ?? frame.copy(data))] };
  };
