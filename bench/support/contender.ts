// One shape for edgel and its rivals, and the checks on their round trips.

import { SAMPLE_ARRAYS, sampleTypeOf } from '../../src/samples.js';
import type { Backend, DepthMap, Effort, EncodeOptions, Samples } from '../../src/types.js';
import { codecs } from './edgel.js';
import { attempt, type Entrant, race } from './race.js';

/** One round trip, and the jobs that repeat each half of it. */
export interface Trial {
  bytes: number;
  copy: Samples;
  encode: Entrant;
  decode: Entrant;
}

/** The meaning of `setting` is the contender's: a quantiser, a quality, an error bound. */
export interface Contender {
  name: string;
  trial(map: DepthMap, setting: number): Promise<Trial>;
}

/** The trial's `copy` is all frames, one after another. */
export interface ClipCodec {
  name: string;
  trialOnFrames(frames: DepthMap[], setting: number): Promise<Trial>;
}

export interface Rival extends ClipCodec {
  installed(): boolean;
}

/** The samples of frames of one size and type, one after another. */
export function joined(frames: readonly { data: Samples }[]): Samples {
  const { data: first } = frames[0];
  const all = new SAMPLE_ARRAYS[sampleTypeOf(first)](frames.length * first.length);
  for (const [i, { data }] of frames.entries()) all.set(data, i * first.length);
  return all;
}

/** A codec that runs in this process, and codes each frame by itself. */
export function inProcess<Stream extends { byteLength: number }>(
  name: string,
  encode: (map: DepthMap, setting: number) => Stream,
  decode: (stream: Stream, map: DepthMap) => Samples,
): Contender & ClipCodec {
  async function trialOnFrames(frames: DepthMap[], setting: number): Promise<Trial> {
    const [streams, encoding] = await attempt(() => frames.map((frame) => encode(frame, setting)));
    const [copies, decoding] = await attempt(() => streams.map((stream, i) => ({ data: decode(stream, frames[i]) })));
    const bytes = streams.reduce((sum, { byteLength }) => sum + byteLength, 0);
    return { bytes, copy: joined(copies), encode: encoding, decode: decoding };
  }
  return { name, trialOnFrames, trial: (map, setting) => trialOnFrames([map], setting) };
}

type OptionsFor = (setting: number) => EncodeOptions;

export const EFFORTS: readonly Effort[] = ['fast', 'normal', 'best'];

/** The setting is the error bound. */
export const bounded =
  (effort: Effort): OptionsFor =>
  (maxError) =>
    maxError > 0 ? { effort, maxError } : { effort };

export function edgelOn(backend: Backend, name: string, options: OptionsFor): Contender & ClipCodec {
  const codec = codecs[backend];
  return inProcess(
    name,
    (map, setting) => codec.encode(map, options(setting)),
    (stream) => codec.decode(stream).data,
  );
}

export const edgelSequence = (name: string, options: OptionsFor): ClipCodec => ({
  name,
  async trialOnFrames(frames, setting) {
    const [stream, encode] = await attempt(() => codecs.simd.encodeSequence(frames, options(setting)));
    const [copies, decode] = await attempt(() => [...codecs.simd.decodeSequence(stream)]);
    return { bytes: stream.length, copy: joined(copies), encode, decode };
  },
});

export function verify(holds: boolean, failure: string): asserts holds {
  if (!holds) throw new Error(`A round trip failed: ${failure}`);
}

/** NaN and the infinities have to come back as they were. */
export function isWithin(original: ArrayLike<number>, copy: Samples, bound: number): boolean {
  for (let i = 0; i < copy.length; i++) {
    if (!(Math.abs(copy[i] - original[i]) <= bound || Object.is(copy[i], original[i]))) return false;
  }
  return copy.length === original.length;
}

/** Checks that the trials of one set of options on different back ends gave the same result. */
export function verifyAlike(name: string, trials: readonly Trial[]): void {
  const [first] = trials;
  const alike = trials.every(({ bytes, copy }) => bytes === first.bytes && isWithin(first.copy, copy, 0));
  verify(alike, `${name} differs between back ends`);
}

/** Milliseconds. */
export interface Times {
  encode: number;
  decode: number;
}

export async function raceTrials(trials: readonly Trial[], quick: boolean): Promise<Times[]> {
  const times = await race(
    trials.flatMap(({ encode, decode }) => [encode, decode]),
    quick,
  );
  return trials.map((_, i) => ({ encode: times[2 * i], decode: times[2 * i + 1] }));
}
