// The papers' arithmetic edge coding, on the open range-coded stream. docs/format/von-mises.md specifies it.

import library from '#kernels/von-mises';
import { LENGTHS_BYTES } from '../../assembly/contours/von-mises/code.js';
import type { Pointer } from '../runtime/engine.js';
import type { Surface } from '../runtime/frame.js';
import { putGrid } from '../runtime/grid.js';

/** Codes `chains`, which is 0 for a decoder, into `output` and the surface's links. False if the stream is nonsense. */
export function codeVonMises({ engine, grid, links }: Surface, chains: Pointer, output: Pointer): boolean {
  const lengths = engine.allocate(LENGTHS_BYTES);
  return engine.load(library).codeChains(chains, output, links, putGrid(engine, grid), lengths) !== 0;
}
