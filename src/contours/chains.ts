// Lists of chains in the arena, in the layout of assembly/contours/chains.ts.

import { CHAIN_WORDS, CHAINS_HEADER_WORDS } from '../../assembly/contours/chains.js';
import type { Engine, Pointer } from '../runtime/engine.js';
import type { Grid } from '../runtime/grid.js';

/** The format's limits on one set of contours. */
export const maxChains = ({ width, height }: Grid): number => ((width * height) >> 3) + 16;
const maxEdgels = ({ width, height }: Grid): number => 2 * width * height + 16;

/** An empty list, with room for as much as a stream can hold. */
export function reserveChains(engine: Engine, grid: Grid): Pointer {
  const chains = engine.reserve(4 * (CHAINS_HEADER_WORDS + CHAIN_WORDS * maxChains(grid)) + maxEdgels(grid));
  engine.view(Int32Array, chains, CHAINS_HEADER_WORDS).set([0, maxChains(grid), 0, maxEdgels(grid)]);
  return chains;
}

export function countChains(engine: Engine, chains: Pointer): { chains: number; edgels: number } {
  const [count, , edgels] = engine.view(Int32Array, chains, CHAINS_HEADER_WORDS);
  return { chains: count, edgels };
}
