// Rivals that are too slow to run. The corpus records their sizes on its files, in peers.json.

import { corpusJson } from '../../scripts/corpus.js';
import { lazy } from '../../src/runtime/library.js';
import { bytesAt, type Curve } from '../papers/support/curves.js';

type ByFile<Entry> = Record<string, Entry | undefined>;
type Sizes = Record<string, number>;
type Curves = Record<string, [bytes: number, psnr: number][]>;

interface Peers {
  stills: ByFile<Curves>;
  video: ByFile<Curves>;
  lossless: ByFile<Sizes>;
  float: ByFile<Sizes>;
  /** By error bound. */
  recordings: ByFile<Record<number, Sizes>>;
  /** At 1/1000 and 1/200 of the span. */
  smooth: ByFile<[bound: number, bytes: number][]>;
}

const peers = lazy(() => corpusJson<Peers>('peers.json'));

/** libaom at cpu-used 2, or 4 for video: at each quality, the smaller of its default and screen tunings. */
export function recordedAv1(name: string): Curve {
  const recorded = peers().stills[name] ?? peers().video[name];
  if (!recorded) throw new Error(`The corpus records no AV1 sizes for ${name}`);
  const curves = ['av1', 'av1-screen'].map((key) => recorded[key].map(([bytes, quality]) => ({ bytes, quality })));
  const sizesAt = (quality: number) => curves.map((curve) => bytesAt(curve, quality)).filter(Number.isFinite);
  return curves.flat().map(({ quality }) => ({ quality, bytes: Math.min(...sizesAt(quality)) }));
}

/** Lossless JPEG XL at effort 9, or NaN. */
export function recordedJpegXl(name: string): number {
  const { lossless, float, recordings } = peers();
  return (lossless[name] ?? float[name] ?? recordings[name]?.[0])?.['jxl-e9'] ?? Number.NaN;
}

/** The two error bounds of a smooth map, and the bytes of JPEG XL at effort 9 on samples quantised to meet each. */
export const recordedBounds = (name: string): { bound: number; bytes: number }[] =>
  (peers().smooth[name] ?? []).map(([bound, bytes]) => ({ bound, bytes }));
