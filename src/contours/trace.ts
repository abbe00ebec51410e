// Chooses the contours that are worth their bits at a quantiser step.

import library from '#kernels/contours';
import { ReshaperField } from '../../assembly/contours/reshape.js';
import { TracerField } from '../../assembly/contours/trace.js';
import { coderOf } from '../runtime/coder.js';
import type { Pointer } from '../runtime/engine.js';
import type { SourceFrame } from '../runtime/frame.js';
import { copyPlane, putGrid } from '../runtime/grid.js';
import { putRecord } from '../runtime/record.js';
import type { Effort } from '../types.js';
import { reserveChains } from './chains.js';
import { FIRST_MOVE_NETWORKS, type MoveChoice, type MoveNetworks, networkOf, prefersLight } from './model.js';
import { findSeeds, leastJumpOf } from './seeds.js';

export interface TraceOptions extends MoveChoice {
  effort: Effort;
  /** Above 1, weaker contours are kept; below 1, only stronger ones. */
  keenness?: number;
  /** Keeps every chain on its jump, where the default lets it stray if that saves more bits than it costs error. */
  exact?: boolean;
  /** How much a misplaced pixel matters: less than 1 if the map will be blurred. */
  precision?: number;
  /** Where to note, as two f32 for each reshaped chain, its bits and how many times over it is expected to pay. */
  ledger?: Pointer;
  /** In place of the usual ones. */
  rules?: Partial<TraceRules>;
  /** Those that will code the chains. */
  networks?: MoveNetworks;
}

/** Jumps are in units of the square root of the error that one bit is worth, which is this many steps. */
const JUMP_UNIT = 0.3;
/** assembly/contours/trace.ts explains each. On the training maps, changing one by a third moves the size by under 1%. */
const RULES = {
  seedJump: 1.1,
  followJump: 0.45,
  gain: 1.5,
  saturation: 0.3,
  edgelBits: 0.75,
  chainBits: 24,
  bridge: 5,
};
export type TraceRules = typeof RULES;
/** The bits that a misplaced pixel costs at a jump of 1. It is over 1, since such a pixel also upsets the details. */
const ERROR_PRICE = 1.15;

/** The beam of the search that reshapes chains: its candidates, and how many bits they may trail the best. */
const BEAMS = { fast: undefined, normal: { size: 4, margin: 4 }, best: { size: 16, margin: 8 } };

/** Returns a list of chains. The frame's links are read, and not changed. `step` is in levels. */
export function traceContours(frame: SourceFrame, step: number, options: TraceOptions): Pointer {
  const { engine, grid, plane, links } = frame;
  const { keenness = 1, precision = 1, networks = FIRST_MOVE_NETWORKS, ledger = 0 } = options;
  const kernels = engine.load(library);
  const chains = reserveChains(engine, grid);
  const unit = JUMP_UNIT * step;
  const floor = leastJumpOf(frame) / unit;
  const wanted = { ...RULES, ...options.rules };
  const seedJump = Math.max(wanted.seedJump / Math.sqrt(keenness), floor);
  const followJump = Math.max(wanted.followJump / Math.sqrt(keenness), floor);

  engine.scope(() => {
    const seeds = findSeeds(frame, Math.min(Math.max(Math.floor(seedJump * unit), 1), 2 ** 30));
    const [drawn, taken] = [copyPlane(engine, grid, links, 1), copyPlane(engine, grid, links, 1)];
    const beam = options.exact ? undefined : BEAMS[options.effort];
    if (beam) {
      coderOf(engine);
      const isLight = prefersLight(networks, options);
      const reshaper = putRecord(engine, ReshaperField, {
        network: engine.put(networkOf(networks, isLight)),
        isLight: Number(isLight),
        links: drawn,
        grid: putGrid(engine, grid),
        scratch: engine.reserve(kernels.reshapeScratchBytes(beam.size)),
        beamSize: beam.size,
      });
      kernels.useReshaper(reshaper, beam.margin, ERROR_PRICE * precision);
    }
    const { gain, saturation, edgelBits, chainBits, bridge } = wanted;
    const rules = engine.put(
      Float64Array.of(1 / unit, seedJump, followJump, gain * keenness, saturation, edgelBits, chainBits, bridge),
    );
    kernels.useTracer(
      putRecord(engine, TracerField, { plane, links, drawn, taken, stride: grid.stride, rules, ledger }),
    );
    kernels.traceChains(chains, seeds.pixels, seeds.count, engine.reserve(kernels.traceScratchBytes()), beam ? 1 : 0);
  });
  return chains;
}
