// The papers' arithmetic edge coding, on the open range-coded stream. docs/format/von-mises.md specifies it.

import library from '#kernels/von-mises';
import { MAGNITUDE_CONTEXTS } from '../../assembly/runtime/entropy/counter.js';
import type { Pointer } from '../runtime/engine.js';
import type { Surface } from '../runtime/frame.js';

/** Codes `chains`, which is 0 for a decoder, into `output` and the surface's links. False if the stream is nonsense. */
export function codeVonMises({ engine, grid, links }: Surface, chains: Pointer, output: Pointer): boolean {
  const lengths = engine.allocate(4 * MAGNITUDE_CONTEXTS);
  return engine.load(library).codeChains(chains, output, links, grid.width, grid.height, grid.stride, lengths) !== 0;
}
