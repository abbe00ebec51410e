// Meets `step`, `psnr` or `bytes` with the passes of any lossy method.

import type { Payload } from '../../container/picture.js';
import { EdgelError } from '../../errors.js';
import { typicalSlack } from '../../measure/bound.js';
import { coderOf } from '../../runtime/coder.js';
import { holeValue, SAMPLE_ARRAYS } from '../../samples.js';
import type { Samples } from '../../types.js';
import type { Settings } from '../method.js';
import type { Attempt } from './coder.js';
import { guessOctave } from './guess.js';
import type { Source } from './levels.js';
import { COARSEST_OCTAVE, FINEST_OCTAVE, searchStep } from './search.js';

/** A pass that can also tell the sum of the squared errors, in levels, of the samples that a decoder would return. */
export type MeasuredPass<State> = (step: number, isSettled?: boolean) => Attempt<State> & { error(): number };

export interface Outcome<State> {
  payload: Payload;
  state?: State;
  /** Where the search ended, and so where that of the next frame can start. */
  octave?: number;
}

export interface Job<State> {
  source: Source;
  settings: Settings;
  pass: MeasuredPass<State>;
  /** The length of the stream that would hold a payload. */
  lengthOf(payload: Payload): number;
  remembers: boolean;
  startOctave?: number;
}

/** How close a search must come, which costs passes: in decibels over `psnr`, and in octaves under `bytes`. */
const CARE = {
  fast: { decibels: 0.28, octaves: 0.1, nearness: 2, patience: 8 },
  normal: { decibels: 0.25, octaves: 0.05, nearness: 2, patience: 10 },
  best: { decibels: 0.04, octaves: 0.01, nearness: 0.6, patience: 12 },
};
/** How near a search comes before it settles, at a nearness of 1. */
const NEAR_DECIBELS = 0.6;
const NEAR_OCTAVES = 0.14;
const DECIBELS_PER_DOUBLING = 3.010299956639812;
/** What an octave of step does on typical maps: to the PSNR in decibels, and to the size in octaves. */
const PSNR_SLOPE = -3.2;
const SIZE_SLOPE = 0.75;
/** Integer samples come back exactly at about this step, so a finer one only wastes a budget. */
const EXACT_STEP = 0.35;
/** Beyond this many bounds, a coarser step saves fewer bytes than its corrections cost. */
export const STEP_PER_BOUND = 4;
/** Keeps the PSNR over its target however a reader sums the errors. */
const ROUNDING_ROOM = 1 - 1e-9;

const unreachable = (message: string): EdgelError => new EdgelError('target-unreachable', message);

function outcomeOf<State>(job: Job<State>, attempt: Attempt<State>, octave?: number): Outcome<State> {
  return { payload: attempt.payload, state: job.remembers ? attempt.remember?.() : undefined, octave };
}

function atStep<State>(job: Job<State>, step: number): Outcome<State> {
  const { engine, scale, quantum, range } = job.source;
  const { exp2 } = coderOf(engine);
  const finest = exp2(FINEST_OCTAVE);
  if (step * scale < finest && !quantum && range.least < range.greatest) {
    throw unreachable(
      `options.step is finer than the ${finest / scale} that lossy coding resolves over values from ${range.least} to ` +
        `${range.greatest}. Mark far values as invalid, or use maxError`,
    );
  }
  return outcomeOf(job, job.pass(Math.min(Math.max(step * scale, finest), exp2(COARSEST_OCTAVE))));
}

function isFlat({ engine, header, samples, range }: Source): boolean {
  if (header.type !== 'u8') return range.least === range.greatest;
  const bytes = engine.view(Uint8Array, samples, header.width * header.height);
  return bytes.every((sample) => sample === bytes[0]);
}

function coarsestOctave({ engine, header, samples, scale, quantum = 0 }: Source): number {
  if (!header.bound) return Number.POSITIVE_INFINITY;
  const data = engine.view<Samples>(SAMPLE_ARRAYS[header.type], samples, header.width * header.height);
  const slack = typicalSlack(header.bound, data, holeValue(header)) * scale + quantum / 2;
  return coderOf(engine).log2(Math.min(Math.max(STEP_PER_BOUND * slack, 1), 2 ** COARSEST_OCTAVE));
}

function atPsnr<State>(job: Job<State>, psnr: number): Outcome<State> {
  const { source, settings } = job;
  const { engine, range, scale, measured } = source;
  const { exp2, log2 } = coderOf(engine);
  const fullSpan = (range.far ?? range.greatest) * scale - range.least * scale;
  const peak = Math.min(settings.peak === undefined ? fullSpan : settings.peak * scale, 1e100);
  const meanAllowed = peak * peak * exp2(-Math.min(psnr, 3000) / DECIBELS_PER_DOUBLING) * ROUNDING_ROOM;
  const allowed = isFlat(source) ? 0 : meanAllowed * measured;

  let best: { outcome: Outcome<State>; length: number } | undefined;
  const care = CARE[settings.effort];
  const coarsest = coarsestOctave(source);
  searchStep({
    start: Math.min(job.startOctave ?? guessOctave(source, Math.sqrt(Math.max(meanAllowed, 1))), coarsest),
    slope: PSNR_SLOPE,
    tolerance: care.decibels,
    near: care.nearness * NEAR_DECIBELS,
    patience: care.patience,
    marginAt: (wanted, isSettled) =>
      engine.scope(() => {
        const octave = Math.min(wanted, coarsest);
        const attempt = job.pass(exp2(octave), isSettled);
        const error = attempt.error();
        const length = job.lengthOf(attempt.payload);
        if (error <= allowed && !(best && best.length <= length))
          best = { outcome: outcomeOf(job, attempt, octave), length };
        if (error <= allowed && octave === coarsest) return 0;
        if (error === 0 || allowed === 0) return error === 0 ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
        const margin = DECIBELS_PER_DOUBLING * (log2(allowed) - log2(error));
        return error <= allowed ? Math.max(margin, 0) : Math.min(margin, -Number.MIN_VALUE);
      }),
  });
  if (!best) {
    const remedy = settings.contourApproximation
      ? 'Lower options.contourApproximation'
      : 'Use maxError, or no target for a lossless stream';
    throw unreachable(`Lossy coding cannot reach ${psnr} dB on this map. ${remedy}`);
  }
  return best.outcome;
}

function inBytes<State>(job: Job<State>, bytes: number): Outcome<State> {
  const { source, settings } = job;
  const { engine, range, scale, quantum, measured, section } = source;
  const { exp2, log2 } = coderOf(engine);
  const span = range.greatest * scale - range.least * scale;
  // The holes cost the same at every step, so the search looks at the rest.
  const room = Math.max(bytes - section.length, 1);
  const rateOctaves = log2((room * 8) / (0.05 * Math.max(measured, 1)));
  const guess = log2(Math.max(span, 1)) - 4 - rateOctaves / SIZE_SLOPE;

  let best: { outcome: Outcome<State>; error: number; length: number } | undefined;
  let least = Number.POSITIVE_INFINITY;
  const care = CARE[settings.effort];
  searchStep({
    start: job.startOctave ?? (quantum ? Math.max(guess, log2(quantum * EXACT_STEP)) : guess),
    slope: SIZE_SLOPE,
    tolerance: care.octaves,
    near: care.nearness * NEAR_OCTAVES,
    patience: care.patience,
    marginAt: (octave, isSettled) =>
      engine.scope(() => {
        const attempt = job.pass(exp2(octave), isSettled);
        const length = job.lengthOf(attempt.payload);
        least = Math.min(least, length);
        const margin = log2(room / (length - section.length));
        if (length > bytes) return Math.min(margin, -care.octaves);
        const error = attempt.error();
        if (!best || error < best.error || (error === best.error && length < best.length))
          best = { outcome: outcomeOf(job, attempt, octave), error, length };
        // An exact result needs no more bytes, and a coarser step may be exact too.
        return error === 0 ? -1 : Math.max(margin, 0);
      }),
  });
  if (!best) {
    const holes = source.kinds ? `, ${section.length} of them for its holes` : '';
    throw unreachable(`options.bytes is ${bytes}, but this map needs at least ${least}${holes}`);
  }
  return best.outcome;
}

export function meetTarget<State>(job: Job<State>): Outcome<State> {
  const { step, psnr, bytes } = job.settings;
  if (step !== undefined) return atStep(job, step);
  return psnr !== undefined ? atPsnr(job, psnr) : inBytes(job, bytes as number);
}
