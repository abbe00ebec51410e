// Smooth depth under an error bound, beside the codecs that guarantee one.

import { lerc, sz3 } from '../rivals/harness.js';
import { installed } from '../rivals/native.js';
import { recordedBounds } from '../rivals/record.js';
import {
  ABOUT_SCORES,
  boundedTrials,
  boundsOf,
  compare,
  NO_SCORE,
  printScores,
  type Score,
  SPAN_PARTS,
} from '../support/comparison.js';
import { bounded, EFFORTS, edgelOn } from '../support/contender.js';
import { geometricMean } from '../support/figures.js';
import { type Clip, clipsIn, describeClips, usesCorpus } from '../support/inputs.js';

const FOLDERS = { rendered: 'Rendered depth', 'network-deep': '16-bit and float network depth' } as const;

function recordedScore(clips: Clip[], part: number): Score {
  return { ...NO_SCORE, bytes: geometricMean(clips.map(({ name }) => recordedBounds(name)[part].bytes)) };
}

export async function run(quick: boolean): Promise<void> {
  const ours = EFFORTS.map((effort) => edgelOn('simd', `edgel, ${effort}`, bounded(effort)));
  const codecs = [...installed(lerc, sz3), ...ours];
  const hasRecord = usesCorpus(quick);
  const names = [...(hasRecord ? ['Quantised JPEG XL'] : []), ...codecs.map(({ name }) => name)];
  for (const folder of Object.keys(FOLDERS) as (keyof typeof FOLDERS)[]) {
    const clips = clipsIn(folder, quick);
    if (clips.length === 0) continue;
    const settings: [string, Score[]][] = [];
    for (const [i, parts] of SPAN_PARTS.entries()) {
      // Best effort, which comes last, takes minutes at the tighter bound.
      const entered = i === 0 ? codecs.slice(0, -1) : codecs;
      const scores = await compare(clips, (clip) => boundedTrials(entered, clip, boundsOf(clip, quick)[i]), quick);
      settings.push([`1/${parts}`, hasRecord ? [recordedScore(clips, i), ...scores] : scores]);
    }
    printScores(`${FOLDERS[folder]}, within a part of its span: ${describeClips(clips)}`, names, settings);
  }
  console.log(ABOUT_SCORES);
  console.log(hasRecord ? "JPEG XL is not run: its sizes, at effort 9, are from the corpus's record.\n" : '');
}
