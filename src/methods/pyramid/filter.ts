// Runs the restoration filter of assembly/methods/pyramid/filter, and codes its settings.

import library from '#kernels/filter';
import { LayerField } from '../../../assembly/methods/pyramid/filter/convolve.js';
import * as layout from '../../../assembly/methods/pyramid/filter/layout.js';
import { PARAMETERS_OFFSET } from '../../../assembly/runtime/network/network.js';
import { coderOf } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { putGrid } from '../../runtime/grid.js';
import { layerBytes } from '../../runtime/network.js';
import { putRecord } from '../../runtime/record.js';
import { FILTER_BENDS, UNIT_GAIN } from './format.js';

/** The first is for sharp maps, and keeps to their contours. The others are for soft ones: a quick, and a deep one. */
export type FilterNetworks = readonly (() => Uint8Array)[];
export const [SHARP_FILTER, SOFT_FILTER, DEEP_FILTER] = [0, 1, 2];

/** A decoded plane, with its contours cut into the links. */
export interface Decoded extends Surface {
  plane: Pointer;
  uncut: Pointer;
  step: number;
}

export interface FilterSettings {
  kind: number;
  /** Picks one of FILTER_BENDS. */
  reach: number;
  /** For each of the network's corrections. */
  gains: number[];
}

/** The tiles of a plane that are filtered. */
export interface Marked {
  filter: Pointer;
  count: number;
}

/** With the values of their cells. */
export interface Tiles extends Marked {
  values: Pointer;
}

export const PLAIN_GAINS = [UNIT_GAIN, 0, 0, 0];
/** How far a gain can be from the plain one. */
export const MAX_GAIN_CHANGE = 63;
/** Corrections grow with the step only up to the range of the levels. */
const MAX_STEP = 2 ** 22;
const TAPS = 9;

export const foldGain = (change: number): number => (change > 0 ? 2 * change - 1 : -2 * change);

/** The levels that a correction of 1 adds at a gain of 1 / UNIT_GAIN. */
export const levelsPerUnit = (step: number): number => Math.min(step, MAX_STEP) / (layout.STEP_UNITS * UNIT_GAIN);

/** A decoder passes no settings. None come back if the stream is not filtered. */
export function codeFilterSettings(engine: Engine, settings?: FilterSettings): FilterSettings | undefined {
  const { codeBits, codeGolomb } = coderOf(engine);
  if (!codeBits(settings ? 1 : 0, 1)) return undefined;
  const { kind = 0, reach = 0, gains = PLAIN_GAINS } = settings ?? {};
  return {
    kind: Math.min(codeBits(kind, 2), DEEP_FILTER),
    reach: codeBits(reach, 1),
    gains: PLAIN_GAINS.map((plain, i) => {
      const folded = Math.min(codeGolomb(foldGain(gains[i] - plain)), 2 * MAX_GAIN_CHANGE);
      return plain + (folded % 2 ? (folded + 1) / 2 : -folded / 2);
    }),
  };
}

function reserveSlots(engine: Engine, count: number): Pointer {
  const slots = engine.reserve((count + 1) * layout.SLOT_BYTES);
  engine.view(Uint8Array, slots, layout.SLOT_BYTES).fill(0);
  return slots;
}

export function markTiles({ engine, grid, links, plane, uncut, step }: Decoded, reach: number): Marked {
  const [columns, rows] = [grid.width, grid.height].map((side) => Math.ceil(side / layout.TILE_SIDE) + 2);
  const filter = putRecord(engine, layout.FilterField, {
    grid: putGrid(engine, grid),
    plane,
    uncut,
    cut: links,
    slots: engine.allocate(4 * columns * rows),
    origins: engine.reserve(4 * columns * rows),
  });
  return {
    filter,
    count: engine.load(library).markTiles(filter, Math.min(Math.ceil(FILTER_BENDS[reach] * step), 2 ** 30)),
  };
}

/** The tiles with the network's inputs. */
export function readTiles({ engine, step }: Decoded, { filter, count }: Marked, kind: number): Tiles {
  const values = reserveSlots(engine, count);
  engine.load(library).readTiles(filter, values, count, step, kind === SHARP_FILTER ? 1 : 0);
  return { filter, count, values };
}

/** The tiles with their corrections. */
export function runFilter(decoded: Decoded, marked: Marked, networks: FilterNetworks, kind: number): Tiles {
  const { engine } = decoded;
  const kernels = engine.load(library);
  const { filter, count, values } = readTiles(decoded, marked, kind);
  const network = networks[kind]();
  const [start, window] = [engine.put(network), engine.reserve(layout.WINDOW_BYTES)];
  const last = start + network.length - layerBytes(layout.CHANNELS, layout.CHANNELS);
  let [from, to] = [values, reserveSlots(engine, count)];
  let parameters = start + PARAMETERS_OFFSET;
  for (let channels = layout.INPUT_CHANNELS; parameters < last; channels = layout.CHANNELS) {
    kernels.convolveTiles(filter, to, from, count, putRecord(engine, LayerField, { parameters, channels, window }));
    parameters += layerBytes(TAPS * channels, layout.CHANNELS);
    [from, to] = [to, from];
  }
  kernels.projectTiles(to, from, count, last);
  return { filter, count, values: to };
}

export function applyFilter({ engine, step }: Decoded, { filter, count, values }: Tiles, gains: number[]): void {
  engine.load(library).applyTiles(filter, values, count, engine.put(Int32Array.from(gains)), levelsPerUnit(step));
}
