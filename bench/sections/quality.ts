// Lossy sizes at equal PSNR, beside the corpus's record of AV1 at its slow settings. Nothing is timed.

import type { EncodeOptions } from '../../src/types.js';
import { bjontegaardRate, bytesAt, type Curve } from '../papers/support/curves.js';
import { mapPsnr } from '../papers/support/quality.js';
import { printTable } from '../papers/support/table.js';
import { recordedAv1 } from '../rivals/record.js';
import { isWithin, verify } from '../support/contender.js';
import { edgel } from '../support/edgel.js';
import { figure, geometricMean } from '../support/figures.js';
import { type Clip, clipsIn, describeClips, type Folder, usesCorpus } from '../support/inputs.js';

const TARGETS = [40, 44, 48, 52];
/** They span the TARGETS on most sequences. */
const STEPS = [6, 16, 45, 130];
/** The cap, in RMS errors of the target. */
const CAP = 8;

function stillCurve({ name, frames: [map] }: Clip, optionsAt: (psnr: number) => EncodeOptions): Curve {
  return TARGETS.map((psnr) => {
    const options = { ...optionsAt(psnr), psnr };
    const stream = edgel.encode(map, options);
    const copy = edgel.decode(stream);
    const quality = mapPsnr(map, copy);
    const holds = quality >= psnr - 1e-6 && isWithin(map.data, copy.data, options.maxError ?? 255);
    verify(holds, `${name} missed ${JSON.stringify(options)}`);
    return { bytes: stream.length, quality };
  });
}

function sequenceCurve({ name, frames }: Clip): Curve {
  return STEPS.map((step) => {
    const stream = edgel.encodeSequence(frames, { step });
    const copies = [...edgel.decodeSequence(stream)];
    verify(copies.length === frames.length, `${name} lost frames`);
    return { bytes: stream.length, quality: mapPsnr(frames, copies) };
  });
}

/** The part of a curve that lies within the TARGETS. */
function clipped(curve: Curve): Curve {
  const [low, high] = [Math.min(...TARGETS), Math.max(...TARGETS)];
  const ends = [low, high].map((quality) => ({ quality, bytes: bytesAt(curve, quality) }));
  return [...curve, ...ends].filter(({ bytes, quality }) => bytes > 0 && quality >= low && quality <= high);
}

type Mode = [label: string, curveOf: (clip: Clip) => Curve];

const mode = (label: string, options: EncodeOptions): Mode => [label, (clip) => stillCurve(clip, () => options)];
const NORMAL = mode('Normal effort', {});
const BEST = mode('Best effort', { effort: 'best' });
const CAPPED: Mode = [
  `Capped at ${CAP} RMS errors`,
  (clip) => stillCurve(clip, (psnr) => ({ maxError: Math.round((CAP * 255) / 10 ** (psnr / 20)) })),
];
const PAPERS = (['graph', 'wavelet', 'diffusion'] as const).map((method) => mode(`\`${method}\``, { method }));

const KINDS: [name: string, Folder, Mode[]][] = [
  ['Clean', 'stills', [NORMAL, BEST, CAPPED, ...PAPERS]],
  ['Network', 'network', [NORMAL, BEST]],
  ['Stereo matching', 'estimated', [NORMAL, BEST]],
  ['Video', 'video', [['Normal effort', sequenceCurve]]],
];

export async function run(quick: boolean): Promise<void> {
  if (!usesCorpus(quick)) return console.log("Left out: this needs the corpus's record of AV1.\n");
  const rows = KINDS.flatMap(([name, folder, modes]) => {
    const clips = clipsIn(folder, quick);
    return modes.map(([label, curveOf], i) => {
      const ratios = clips.map((clip) => 1 + bjontegaardRate(curveOf(clip), clipped(recordedAv1(clip.name))));
      const depth = i === 0 ? `${name}: ${describeClips(clips)}` : '';
      return [depth, label, ...[geometricMean(ratios), Math.max(...ratios)].map(figure)];
    });
  });
  printTable(
    `Lossy bytes over AV1's, at equal PSNR from ${TARGETS[0]} to ${TARGETS.at(-1)} dB`,
    ['Depth', 'edgel', 'Mean', 'Worst input'],
    rows,
  );
  console.log(
    "AV1 is not run: its sizes are from the corpus's record of libaom at cpu-used 2, or 4 for low-delay video, with\n" +
      "the better of its default and screen tunings. Its container is not counted, and edgel's is.\n",
  );
}
