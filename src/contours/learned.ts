// The learned contour model, on the open range-coded stream.

import library from '#kernels/contours';
import { coderOf } from '../runtime/coder.js';
import type { Engine, Pointer } from '../runtime/engine.js';
import type { Surface } from '../runtime/frame.js';
import { allocatePlane, putGrid } from '../runtime/grid.js';
import { countChains } from './chains.js';
import { FIRST_MOVE_NETWORKS, type MoveChoice, type MoveNetworks, networkOf, prefersLight } from './model.js';

export interface ModelOptions extends MoveChoice {
  /** A Hint (assembly/contours/hint.ts) of the contours that these are likely to follow. */
  hint?: Pointer;
  /** The adaptive part of the model, to carry between frames: `contourMemoryBytes` of zeros, or what a call left. */
  memory?: Pointer;
  /** The methods that leave them out get the first ones. */
  networks?: MoveNetworks;
}

export const contourMemoryBytes = (engine: Engine): number => engine.load(library).moveModelBytes();

function planStarts({ engine, grid, links }: Surface, chains: Pointer, marks: Pointer): [Pointer, number, number] {
  const count = countChains(engine, chains).chains;
  const slotCount = 2 << (32 - Math.clz32(count));
  const [roots, slots] = [engine.reserve(8 * count), engine.allocate(8 * slotCount)];
  const kernels = engine.load(library);
  kernels.useBranchTable(slots, slotCount);
  const rootCount = kernels.planStarts(chains, links, marks, grid.stride, roots);
  const pairs = engine.view(Int32Array, roots, 2 * rootCount);
  const sorted = Array.from({ length: rootCount }, (_, i) => [pairs[2 * i], pairs[2 * i + 1]]).sort(
    (a, b) => a[0] - b[0],
  );
  pairs.set(sorted.flat());
  return [roots, rootCount, count - rootCount];
}

/** Codes `chains`, which is 0 for a decoder, into `output` and the surface's links. False if the stream is nonsense. */
export function codeLearned(surface: Surface, chains: Pointer, output: Pointer, options: ModelOptions): boolean {
  const { engine, grid, links } = surface;
  const { width, height } = grid;
  const kernels = engine.load(library);
  const marks = allocatePlane(engine, grid, 1);
  const [roots, rootCount, branchCount] = chains ? planStarts(surface, chains, marks) : [0, 0, 0];
  const { networks = FIRST_MOVE_NETWORKS, hint = 0 } = options;
  const light = networks.light ? coderOf(engine).codeBits(Number(prefersLight(networks, options)), 1) : 0;
  const memory = light && !hint ? 0 : (options.memory ?? engine.allocate(kernels.moveModelBytes()));
  kernels.useMoveModel(engine.put(networkOf(networks, light === 1)), light, memory, hint);
  const queue = engine.reserve(4 * (width + 1) * (height + 1));
  kernels.useChainCoder(links, putGrid(engine, grid), marks, queue, engine.reserve(kernels.chainScratchBytes()));
  return kernels.codeChains(output, chains, roots, rootCount, branchCount) !== 0;
}
