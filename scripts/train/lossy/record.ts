// Takes examples from the coder at work, in the forms that fit.py describes.

import examplesLibrary from '#kernels/examples';
import pyramidLibrary from '#kernels/pyramid';
import { LIGHT_INPUTS } from '../../../assembly/contours/light.js';
import {
  STOP,
  STOPS,
  STRAIGHT,
  TURN_AGAIN,
  TURNS,
  TURNS_AGAIN,
  WALKER_WORDS,
} from '../../../assembly/contours/walker.js';
import { EXPECTED, negativeBin, notZeroBin, OUTPUTS, overBin } from '../../../assembly/methods/pyramid/bins.js';
import { DetailModelField } from '../../../assembly/methods/pyramid/details.js';
import { DETAILS } from '../../../assembly/methods/pyramid/family.js';
import { DETAIL_INPUTS } from '../../../assembly/methods/pyramid/features/common.js';
import * as layout from '../../../assembly/methods/pyramid/filter/layout.js';
import { ONE } from '../../../assembly/runtime/network/network.js';
import { decodeContours } from '../../../src/contours/index.js';
import type { MoveNetworks } from '../../../src/contours/model.js';
import { type Decoded, markTiles, readTiles } from '../../../src/methods/pyramid/filter.js';
import { FILTER_BENDS } from '../../../src/methods/pyramid/format.js';
import { Engine, type Pointer } from '../../../src/runtime/engine.js';
import { type Surface, withOwnLinks } from '../../../src/runtime/frame.js';
import type { Library } from '../../../src/runtime/library.js';
import { Examples } from '../examples.js';

type Random = () => number;

export interface Batch {
  examples: Int16Array;
  weights: Float32Array;
}

/** A label counts how often a bin was 0, and how often 1. */
const [NO, YES] = [1, 32];
export const MOVE_OUTPUTS = 3;
/** The side of a filter's example, in tiles and in cells. */
const WINDOW_TILES = 7;
export const WINDOW_SIDE = WINDOW_TILES * layout.TILE_CELLS;

/** While it has a log, its pyramid records the nodes of the latest stream there. */
export class RecordingEngine extends Engine {
  log: Pointer = 0;

  override load<Kernels>(library: Library<Kernels>, setUp?: (kernels: Kernels) => void): Kernels {
    const kernels = super.load(library, setUp);
    if (!this.log || (library as Library<unknown>) !== pyramidLibrary) return kernels;
    const { startDetails, recordTier } = super.load(examplesLibrary);
    let network = 0;
    return {
      ...kernels,
      startDetails: (...settings: Parameters<typeof startDetails>) => {
        network = this.view(Int32Array, settings[0], 4)[DetailModelField.network];
        startDetails(...settings);
      },
      codeTier: (coarse: Pointer, fine: Pointer, step: number, dullness: number) =>
        recordTier(coarse, fine, step, dullness, network, this.log),
    };
  }
}

/** Each kept example as its inputs, and then what `label` makes of its answers. */
function labelled(kept: Examples, extra: number, label: (to: Int16Array, answers: Int16Array) => void): Batch {
  const { count, inputs, length, values, weights } = kept;
  const examples = new Int16Array(count * (inputs + extra));
  for (let i = 0, at = 0; i < count; i++, at += inputs + extra) {
    examples.set(values.subarray(i * length, i * length + inputs), at);
    label(examples.subarray(at + inputs), values.subarray(i * length + inputs));
  }
  return { examples, weights: weights.subarray(0, count) };
}

/** How many examples to keep, and what each recorded one weighs. */
interface Sampling {
  quota: number;
  weight: number;
  random: Random;
}

export function moveExamples(
  frame: Surface,
  contours: Uint8Array,
  networks: Required<MoveNetworks>,
  sampling: Sampling,
): Batch {
  const { engine, grid } = frame;
  const kept = new Examples(LIGHT_INPUTS, 2 * sampling.quota);
  const chains = decodeContours(withOwnLinks(frame), contours, { networks });
  const [network, walker] = [engine.put(networks.light()), engine.reserve(4 * WALKER_WORDS)];
  const recorded = kept.record(engine, 2 * grid.width * grid.height, (log) =>
    engine.load(examplesLibrary).recordMoves(chains, withOwnLinks(frame).links, grid.stride, network, walker, log),
  );
  kept.sample(recorded, sampling.quota, sampling.weight, sampling.random);
  return labelled(kept, MOVE_OUTPUTS, (labels, [move]) => {
    labels[STOPS] = move === STOP ? YES : NO;
    if (move !== STOP) labels[TURNS] = move !== STRAIGHT ? YES : NO;
    if (move !== STOP && move !== STRAIGHT) labels[TURNS_AGAIN] = move === TURN_AGAIN ? YES : NO;
  });
}

function labelDetails(labels: Int16Array, answers: Int16Array): void {
  let [nonzero, largest] = [0, 0];
  for (let detail = 0; detail < DETAILS; detail++) {
    if (!((answers[2 * DETAILS] >> detail) & 1)) continue;
    const index = answers[DETAILS + detail];
    const size = Math.abs(index);
    labels[EXPECTED + detail] = YES;
    labels[OUTPUTS + detail] = answers[detail];
    labels[notZeroBin(detail, nonzero)] = size > 0 ? YES : NO;
    if (size === 0) continue;
    labels[negativeBin(detail)] = index < 0 ? YES : NO;
    for (let power = 0; power === 0 || size > 1 << (power - 1); power++)
      labels[overBin(detail, power, largest)] += size > 1 << power ? YES : NO;
    nonzero++;
    largest = Math.max(largest, size);
  }
  labels[OUTPUTS + DETAILS] = answers[2 * DETAILS + 1];
}

/** The nodes that `code` codes, as recorded. */
export function recordNodes(engine: RecordingEngine, pixels: number, code: () => void): Int16Array {
  return new Examples(DETAIL_INPUTS, 0)
    .record(engine, pixels, (log) => {
      engine.log = log;
      code();
      engine.log = 0;
    })
    .slice();
}

/** Those of the nodes that are under an amplitude. Nodes with something to code are rare, so more of them are kept. */
export function nodeExamples(recorded: Int16Array, under: number, { quota, weight, random }: Sampling): Batch {
  const kept = new Examples(DETAIL_INPUTS, 2 * quota);
  kept.sample(recorded, quota, weight, random, (at) => {
    const answers = at + DETAIL_INPUTS;
    const amplitude = recorded[answers + 2 * DETAILS + 1] / ONE;
    let energy = 0;
    for (let detail = 0; detail < DETAILS; detail++) energy += ((amplitude * recorded[answers + detail]) / ONE) ** 2;
    return amplitude < under ? Math.min(0.03 + 0.5 * amplitude + 2 * Math.sqrt(energy), 2) : 1e-9;
  });
  return labelled(kept, OUTPUTS + DETAILS + 1, labelDetails);
}

/** Windows around some of the tiles that the filter works on. Their weights add up to `weight` for each such tile. */
export function filterExamples(
  decoded: Decoded,
  original: Pointer,
  kind: number,
  picture: number,
  sampling: Sampling,
): Batch {
  const { engine, grid, plane, step } = decoded;
  const { random, weight } = sampling;
  const { INPUT_CHANNELS, TILE_SIDE, TILE_CELLS, CHANNELS, FilterField } = layout;
  const tiles = readTiles(decoded, markTiles(decoded, Math.floor(FILTER_BENDS.length * random())), kind);
  const origins = engine.view(
    Int32Array,
    engine.view(Int32Array, tiles.filter, 6)[FilterField.origins],
    tiles.count + 1,
  );
  const slots = new Map(Array.from(origins.subarray(1), (origin, i) => [origin, i + 1]));
  const inputs = engine.view(Int16Array, tiles.values, ((tiles.count + 1) * layout.SLOT_BYTES) / 2);
  const [wanted, got] = [original, plane].map((levels) =>
    engine.view(Int32Array, levels, (grid.height + 1) * grid.stride),
  );

  const count = Math.min(sampling.quota, Math.ceil(tiles.count / 12));
  const cellLength = INPUT_CHANNELS + 5;
  const examples = new Int16Array(count * WINDOW_SIDE * WINDOW_SIDE * cellLength);
  for (let window = 0, at = 0; window < count; window++) {
    const middle = origins[1 + Math.floor(random() * tiles.count)];
    const [left, top] = [middle % grid.stride, Math.floor(middle / grid.stride)].map(
      (place) => place - TILE_SIDE * (WINDOW_TILES >> 1),
    );
    for (let y = top; y < top + 2 * WINDOW_SIDE; y += 2) {
      for (let x = left; x < left + 2 * WINDOW_SIDE; x += 2, at += cellLength) {
        const slot = x >= 0 && x < grid.width && slots.get((y & -TILE_SIDE) * grid.stride + (x & -TILE_SIDE));
        if (!slot) continue;
        const cell = (slot * TILE_CELLS + ((y % TILE_SIDE) >> 1)) * TILE_CELLS + ((x % TILE_SIDE) >> 1);
        examples.set(inputs.subarray(cell * CHANNELS, cell * CHANNELS + INPUT_CHANNELS), at);
        for (let quadrant = 0; quadrant < 4 && y < grid.height; quadrant++) {
          const pixel = (y + (quadrant >> 1)) * grid.stride + x + (quadrant & 1);
          const error = Math.min(Math.max((wanted[pixel] - got[pixel]) / step, -4), 4);
          examples[at + INPUT_CHANNELS + quadrant] = Math.round(error * layout.STEP_UNITS);
        }
        examples[at + cellLength - 1] = picture;
      }
    }
  }
  return { examples, weights: new Float32Array(count).fill((weight * tiles.count) / count) };
}
