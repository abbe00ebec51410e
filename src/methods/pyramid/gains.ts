// The encoder's side of the restoration filter: which network to use, and with what gains.

import library from '#kernels/filter';
import { CORRECTIONS, TILE_SIDE } from '../../../assembly/methods/pyramid/filter/layout.js';
import type { Pointer } from '../../runtime/engine.js';
import {
  type Decoded,
  type FilterNetworks,
  type FilterSettings,
  foldGain,
  levelsPerUnit,
  MAX_GAIN_CHANGE,
  markTiles,
  PLAIN_GAINS,
  runFilter,
  type Tiles,
} from './filter.js';

export interface FilterTrial {
  /** The levels to come close to. */
  original: Pointer;
  kinds: readonly number[];
  reach: number;
  /** Of the frame's tiles. With more, it is not filtered, to keep decoding quick. */
  maxShare: number;
}

/** The kind and the reach. */
const SETTINGS_BITS = 3;
/** `correlateTiles` looks at one pixel in this many. */
const SAMPLING = 2;
const SWEEPS = 30;

const gainBits = (change: number): number => 2 * (31 - Math.clz32(foldGain(change) + 1)) + 1;

/** Least squares by coordinate descent: freely at first, then in whole gains that pay for their bits. */
function fitGains(decoded: Decoded, { filter, count, values }: Tiles, original: Pointer, errorPerBit: number) {
  const { engine } = decoded;
  const block = engine.allocate(8 * CORRECTIONS * (CORRECTIONS + 1));
  engine.load(library).correlateTiles(filter, values, count, original, block);
  const sums = engine.view(Float64Array, block, CORRECTIONS * (CORRECTIONS + 1));
  const unit = levelsPerUnit(decoded.step);
  const rowTimes = (row: number, gains: number[]) =>
    gains.reduce((sum, gain, i) => sum + gain * unit * sums[CORRECTIONS * row + i], 0);
  const savedBits = (gains: number[]) =>
    gains.reduce(
      (bits, gain, i) =>
        bits - (SAMPLING * gain * unit * rowTimes(i, gains)) / errorPerBit - gainBits(gain - PLAIN_GAINS[i]),
      (SAMPLING * 2 * rowTimes(CORRECTIONS, gains)) / errorPerBit - SETTINGS_BITS,
    );

  const gains = [...PLAIN_GAINS];
  const bestGain = (i: number) => {
    const shortfall = sums[CORRECTIONS * CORRECTIONS + i] - rowTimes(i, gains);
    const change = gains[i] - PLAIN_GAINS[i] + shortfall / (unit * (sums[CORRECTIONS * i + i] + 1));
    return PLAIN_GAINS[i] + Math.min(Math.max(change, -MAX_GAIN_CHANGE), MAX_GAIN_CHANGE);
  };
  for (let turn = 0; turn < SWEEPS * CORRECTIONS; turn++) gains[turn % CORRECTIONS] = bestGain(turn % CORRECTIONS);
  for (let turn = 2 * CORRECTIONS - 1; turn >= 0; turn--) {
    const i = turn % CORRECTIONS;
    const [near, plain] = [Math.round(bestGain(i)), PLAIN_GAINS[i]];
    const savedWith = (gain: number) => savedBits(gains.map((other, k) => (k === i ? gain : other)));
    gains[i] = [near - Math.sign(near - plain), plain].reduce((a, b) => (savedWith(b) > savedWith(a) ? b : a), near);
  }
  return { gains, saved: savedBits(gains) };
}

/** The best of the kinds to try, or undefined if none saves more error than its bits are worth. */
export function chooseFilter(
  decoded: Decoded,
  networks: FilterNetworks,
  { original, kinds, reach, maxShare }: FilterTrial,
  errorPerBit: number,
): { settings: FilterSettings; tiles: Tiles } | undefined {
  const { width, height } = decoded.grid;
  const marked = markTiles(decoded, reach);
  if (marked.count > maxShare * Math.ceil(width / TILE_SIDE) * Math.ceil(height / TILE_SIDE)) return undefined;
  let best: { settings: FilterSettings; tiles: Tiles; saved: number } | undefined;
  for (const kind of kinds) {
    const tiles = runFilter(decoded, marked, networks, kind);
    const { gains, saved } = fitGains(decoded, tiles, original, errorPerBit);
    if (saved > (best?.saved ?? 0)) best = { settings: { kind, reach, gains }, tiles, saved };
  }
  return best;
}
