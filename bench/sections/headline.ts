// Each kind of depth at normal effort, beside the rival that its users would pick.

import { mapPsnr } from '../papers/support/quality.js';
import { printTable } from '../papers/support/table.js';
import { lerc, libpng, sz3 } from '../rivals/harness.js';
import { installed, libaomStill, x265 } from '../rivals/native.js';
import { ABOUT_SCORES, boundedTrials, boundsOf, compare, SPAN_PARTS } from '../support/comparison.js';
import { bounded, edgelOn, edgelSequence, joined, type Rival, type Trial, verify } from '../support/contender.js';
import { TIMED_STEP } from '../support/edgel.js';
import { figure } from '../support/figures.js';
import { type Clip, clipsIn, describeClips, type Folder } from '../support/inputs.js';

/** These give about 48 dB. */
const AV1_QUANTIZER = 30;
const HEVC_QUANTIZER = 32;
/** A rival's copy under this many decibels is of something else. */
const LEAST_PSNR = 30;

/** Roughly what a sequence loses when its step doubles. */
const DECIBELS_PER_DOUBLING = 4;
/** How far above the rival's quality the search for a step may stop. */
const TOLERANCE_DB = 0.4;
const STEP_TRIES = 4;

function qualityOf({ frames }: Clip, { copy }: Trial): number {
  const all = { ...frames[0], data: joined(frames) };
  return mapPsnr(all, { ...all, data: copy });
}

/** edgel's trial on a clip, at no less than this quality. */
type Match = (clip: Clip, quality: number) => Promise<Trial>;

const byTarget: Match = ({ frames }, quality) =>
  edgelOn('simd', 'edgel', (psnr) => ({ psnr })).trialOnFrames(frames, quality);

/** `psnr` would hold for each frame, where x265's quality is that of the whole. So both get a constant quantiser. */
const byStep: Match = async (clip, quality) => {
  const codec = edgelSequence('edgel', (step) => ({ step }));
  let best: Trial | undefined;
  for (let tries = 0, step = TIMED_STEP; tries < STEP_TRIES || !best; tries++) {
    const trial = await codec.trialOnFrames(clip.frames, step);
    const surplus = Math.min(qualityOf(clip, trial) - quality, 3 * DECIBELS_PER_DOUBLING);
    if (surplus >= 0 && (!best || trial.bytes < best.bytes)) best = trial;
    if (surplus >= 0 && surplus < TOLERANCE_DB) break;
    step *= 2 ** ((surplus - TOLERANCE_DB / 2) / DECIBELS_PER_DOUBLING);
  }
  return best as Trial;
};

interface Kind {
  name: string;
  folder: Folder;
  rivals: Rival[];
  /** edgel's trial, then those of the rivals that are installed. */
  trials(clip: Clip, rivals: Rival[], quick: boolean): Promise<Trial[]>;
}

const withinBound =
  (boundOf: (clip: Clip, quick: boolean) => number): Kind['trials'] =>
  (clip, rivals, quick) =>
    boundedTrials([edgelOn('simd', 'edgel', bounded('normal')), ...rivals], clip, boundOf(clip, quick));

function atEqualQuality(rival: Rival, quantizer: number, match: Match): Pick<Kind, 'rivals' | 'trials'> {
  async function trials(clip: Clip): Promise<Trial[]> {
    const theirs = await rival.trialOnFrames(clip.frames, quantizer);
    const quality = qualityOf(clip, theirs);
    verify(quality > LEAST_PSNR, `${rival.name} gave ${quality} dB on ${clip.name}`);
    const ours = await match(clip, quality);
    verify(qualityOf(clip, ours) >= quality - 1e-6, `edgel missed ${quality} dB on ${clip.name}`);
    return [ours, theirs];
  }
  return { rivals: [rival], trials };
}

const STILLS = atEqualQuality(libaomStill, AV1_QUANTIZER, byTarget);
const VIDEO = atEqualQuality(x265, HEVC_QUANTIZER, byStep);

const KINDS: Kind[] = [
  { name: 'Sensor, lossless', folder: 'sensor', rivals: [libpng()], trials: withinBound(() => 0) },
  {
    name: `Rendered, within 1/${SPAN_PARTS[0]} of the span`,
    folder: 'rendered',
    rivals: [lerc, sz3],
    trials: withinBound((clip, quick) => boundsOf(clip, quick)[0]),
  },
  { name: 'Network, lossy', folder: 'network', ...STILLS },
  { name: 'Clean, lossy', folder: 'stills', ...STILLS },
  { name: 'Video, lossy', folder: 'video', ...VIDEO },
  { name: 'Network video, lossy', folder: 'network-video', ...VIDEO },
];

export async function run(quick: boolean): Promise<void> {
  const rows = [];
  for (const { name, folder, trials, ...kind } of KINDS) {
    const [clips, rivals] = [clipsIn(folder, quick), installed(...kind.rivals)];
    if (clips.length === 0 || rivals.length === 0) continue;
    const [ours, ...others] = await compare(clips, (clip) => trials(clip, rivals, quick), quick);
    for (const [i, theirs] of others.entries()) {
      const times = (['encode', 'decode'] as const).map((way) => `${figure(ours[way])} / ${figure(theirs[way])}`);
      rows.push([name, describeClips(clips), rivals[i].name, figure(ours.bytes / theirs.bytes), ...times]);
    }
  }
  printTable(
    'edgel at normal effort / its rival',
    ['Depth', 'Inputs', 'Rival', 'Bytes', 'Encode, ms', 'Decode, ms'],
    rows,
  );
  console.log(ABOUT_SCORES);
  console.log(
    `In the lossy rows the rival runs at one quantiser (AV1 ${AV1_QUANTIZER}, HEVC ${HEVC_QUANTIZER}), and edgel meets ` +
      'its PSNR on each input:\nstills with `psnr`, whose search is timed, and video with a `step` found beforehand.\n' +
      'libaom is at the speed that AVIF encoders default to. Its slow settings give smaller files.\n',
  );
}
