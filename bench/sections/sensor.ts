// Lossless and bounded coding of sensor depth at each effort, beside what its users run today.

import { libpng, rvl, zstd } from '../rivals/harness.js';
import { installed } from '../rivals/native.js';
import { charls } from '../rivals/webassembly.js';
import { ABOUT_SCORES, boundedTrials, compare, printScores, type Score } from '../support/comparison.js';
import { bounded, type ClipCodec, EFFORTS, edgelOn, edgelSequence } from '../support/contender.js';
import { type Clip, clipsIn } from '../support/inputs.js';

const MAX_ERROR = 10;
/** Best effort is too slow for whole recordings. The section `lossless` has their sizes. */
const [STILL_FRAMES, SEQUENCE_FRAMES] = [2, 4];

/** Gives a lossless codec an error bound, by dividing the samples first, which is not timed. Holes stay holes. */
const quantized = ({ name, trialOnFrames }: ClipCodec): ClipCodec => ({
  name,
  async trialOnFrames(frames, bound) {
    const step = 2 * bound + 1;
    const indices = frames.map((frame) => ({ ...frame, data: frame.data.map((sample) => Math.ceil(sample / step)) }));
    const trial = await trialOnFrames(indices, 0);
    return { ...trial, copy: trial.copy.map((index) => index && Math.min(index * step - bound, 65535)) };
  },
});

async function printBoth(title: string, clips: Clip[], codecs: ClipCodec[], quick: boolean): Promise<void> {
  const at = (bound: number): Promise<Score[]> => compare(clips, (clip) => boundedTrials(codecs, clip, bound), quick);
  printScores(
    title,
    codecs.map(({ name }) => name),
    [
      ['Lossless', await at(0)],
      [`Within ${MAX_ERROR}`, await at(MAX_ERROR)],
    ],
  );
}

export async function run(quick: boolean): Promise<void> {
  const rivals = [...installed(libpng(), libpng(1), zstd, rvl).map(quantized), await charls()];
  const stills = EFFORTS.map((effort) => edgelOn('simd', `edgel, ${effort}`, bounded(effort)));
  const sequences = EFFORTS.map((effort) => edgelSequence(`edgel, ${effort}`, bounded(effort)));
  const [cameras, recordings] = [clipsIn('sensor', quick, STILL_FRAMES), clipsIn('recordings', quick, SEQUENCE_FRAMES)];
  const first = (clips: Clip[]) => `the first ${clips[0].frames.length} frames of ${clips.length}`;
  await printBoth(`Sensor stills: ${first(cameras)} cameras`, cameras, [...rivals, ...stills], quick);
  await printBoth(`Sensor sequences: ${first(recordings)} recordings`, recordings, [...rivals, ...sequences], quick);
  console.log(ABOUT_SCORES);
  console.log('Under the bound, PNG, zstd and RVL code quantised samples, and the quantising is not timed.\n');
}
