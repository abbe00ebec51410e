// Sets codecs side by side on a folder's clips, and sums the folder up.

import { survey } from '../../src/measure/survey.js';
import { printTable } from '../papers/support/table.js';
import { recordedBounds } from '../rivals/record.js';
import { type ClipCodec, isWithin, joined, raceTrials, type Times, type Trial, verify } from './contender.js';
import { figure, geometricMean } from './figures.js';
import { type Clip, usesCorpus } from './inputs.js';

/** Times are for as many samples as a 640×480 frame has, so that clips of any size can be taken together. */
export interface Score extends Times {
  bytes: number;
}

export const NO_SCORE: Score = { bytes: Number.NaN, encode: Number.NaN, decode: Number.NaN };

const VGA = 640 * 480;

export const ABOUT_SCORES = 'Figures are geometric means over the inputs, with times scaled to a 640×480 frame.';

/** The trial, once every sample is known to be within `bound`. */
export async function boundedTrial(codec: ClipCodec, { name, frames }: Clip, bound: number): Promise<Trial> {
  const trial = await codec.trialOnFrames(frames, bound);
  verify(isWithin(joined(frames), trial.copy, bound), `${codec.name} moved a sample of ${name} by more than ${bound}`);
  return trial;
}

export async function boundedTrials(codecs: readonly ClipCodec[], clip: Clip, bound: number): Promise<Trial[]> {
  const trials = [];
  for (const codec of codecs) trials.push(await boundedTrial(codec, clip, bound));
  return trials;
}

/** Races the trials of each clip. The scores are geometric means over the clips, in the order of the trials. */
export async function compare(
  clips: readonly Clip[],
  trialsOf: (clip: Clip) => Promise<Trial[]>,
  quick: boolean,
): Promise<Score[]> {
  const perClip: Score[][] = [];
  for (const clip of clips) {
    const trials = await trialsOf(clip);
    const times = await raceTrials(trials, quick);
    const scale = VGA / (clip.frames.length * clip.frames[0].data.length);
    perClip.push(
      times.map((ms, i) => ({ bytes: trials[i].bytes, encode: scale * ms.encode, decode: scale * ms.decode })),
    );
  }
  return perClip[0].map((_, i) => {
    const meanOf = (field: keyof Score) => geometricMean(perClip.map((scores) => scores[i][field]));
    return { bytes: meanOf('bytes'), encode: meanOf('encode'), decode: meanOf('decode') };
  });
}

/** A row for each codec, and three columns for each setting. Bytes are a multiple of the first row's. */
export function printScores(title: string, names: readonly string[], settings: [string, Score[]][]): void {
  printTable(
    title,
    ['Codec', ...settings.flatMap(([setting]) => [`${setting}: bytes`, 'Encode, ms', 'Decode, ms'])],
    names.map((name, i) => [
      name,
      ...settings.flatMap(([, scores]) => {
        const { bytes, encode, decode } = scores[i] ?? NO_SCORE;
        return [bytes / scores[0].bytes, encode, decode].map(figure);
      }),
    ]),
  );
}

/** The error bounds of smooth maps are these parts of their span. */
export const SPAN_PARTS = [1000, 200];

/** A map's bound for each of SPAN_PARTS. The corpus's record has them rounded, and its sizes hold only for those. */
export function boundsOf({ name, frames: [map] }: Clip, quick: boolean): number[] {
  if (usesCorpus(quick)) return recordedBounds(name).map(({ bound }) => bound);
  const { low, high } = survey(map);
  return SPAN_PARTS.map((parts) => Math.ceil((high - low) / parts));
}
