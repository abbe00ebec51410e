// Lossless sizes on every kind of map. Nothing is timed.

import { printTable } from '../papers/support/table.js';
import { libpng, zstd } from '../rivals/harness.js';
import { installed } from '../rivals/native.js';
import { recordedJpegXl } from '../rivals/record.js';
import { boundedTrial } from '../support/comparison.js';
import { bounded, type ClipCodec, EFFORTS, edgelOn, edgelSequence } from '../support/contender.js';
import { figure, geometricMean } from '../support/figures.js';
import { type Clip, clipsIn, describeClips, type Folder, usesCorpus } from '../support/inputs.js';

const KINDS: [name: string, Folder][] = [
  ['Sensor stills', 'sensor'],
  ['Sensor sequences', 'recordings'],
  ['Rendered', 'rendered'],
  ['Network, 8-bit', 'network'],
  ['Network, 16-bit and float', 'network-deep'],
  ['Clean, with holes', 'stills-with-holes'],
  ['Float', 'float'],
];

/** NaN without a codec. */
async function meanBytes(clips: Clip[], codec?: ClipCodec): Promise<number> {
  if (!codec) return Number.NaN;
  const sizes = [];
  for (const clip of clips) sizes.push((await boundedTrial(codec, clip, 0)).bytes);
  return geometricMean(sizes);
}

/** A codec for each effort. Whole recordings would take minutes at best effort. */
const oursFor = (folder: Folder): (ClipCodec | undefined)[] =>
  EFFORTS.map((effort) => {
    if (folder !== 'recordings') return edgelOn('simd', `edgel, ${effort}`, bounded(effort));
    return effort === 'best' ? undefined : edgelSequence(`edgel, ${effort}`, bounded(effort));
  });

export async function run(quick: boolean): Promise<void> {
  const [png, general] = installed(libpng(), zstd);
  const rows = [];
  for (const [name, folder] of KINDS) {
    const clips = clipsIn(folder, quick);
    if (clips.length === 0) continue;
    const hasFloats = clips.some(({ frames }) => frames[0].data instanceof Float32Array);
    const sizes = [];
    for (const codec of [...oursFor(folder), general, hasFloats ? undefined : png]) {
      sizes.push(await meanBytes(clips, codec));
    }
    sizes.push(usesCorpus(quick) ? geometricMean(clips.map((clip) => recordedJpegXl(clip.name))) : Number.NaN);
    const pixels = geometricMean(clips.map(({ frames }) => frames.length * frames[0].data.length));
    const normal = sizes[EFFORTS.indexOf('normal')];
    const multiples = sizes.filter((_, i) => EFFORTS[i] !== 'normal').map((bytes) => bytes / normal);
    rows.push([name, describeClips(clips), ...[(8 * normal) / pixels, ...multiples].map(figure)]);
  }
  printTable(
    'Lossless sizes: normal effort, and the others as multiples of it',
    ['Depth', 'Inputs', 'Bits a pixel', 'Fast', 'Best', 'zstd', 'PNG', 'JPEG XL'],
    rows,
  );
  console.log("JPEG XL is not run: its sizes, at effort 9, are from the corpus's record, where that has them.\n");
}
