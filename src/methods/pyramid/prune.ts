// Drops the chains that do not pay, by coding a window around each doubtful one with it and without it.

import contourLibrary from '#kernels/contours';
import library from '#kernels/pyramid';
import { BOUNDS_BYTES } from '../../../assembly/contours/edit.js';
import { countChains, reserveChains } from '../../contours/index.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { allocatePlane, copyPlane, type Grid, gridOf, putGrid } from '../../runtime/grid.js';
import { linkFrame } from '../lossy/levels.js';
import { ERROR_PER_BIT, encodeDetails } from './details.js';
import type { DetailModel } from './model.js';

/** A chain that is expected to pay this many times over is not tried. */
const SAFE_PAYOFF = 5;
/** The bits of a chain's start and stop. */
const END_BITS = 24;
/** A window reaches this far beyond its chain, and then out to the pyramid's cells of side CELL. */
const MARGIN = 10;
const CELL = 32;
/** The trials together may cover the frame this many times, which keeps the time in proportion to its size. */
const BUDGET = 24;
/** A trial costs at least as much time as a window of this many pixels. */
const LEAST_WINDOW = 64 * 64;

interface Window {
  /** Of the first pixel, in the frame. */
  index: number;
  grid: Grid;
}

function windowAround([left, top, right, bottom]: Int32Array, { width, height, stride }: Grid): Window {
  const from = (edge: number) => Math.max(Math.floor((edge - MARGIN) / CELL) * CELL, 0);
  const to = (edge: number, side: number) => Math.min(Math.ceil((edge + MARGIN) / CELL) * CELL, side);
  return {
    index: from(top) * stride + from(left),
    grid: gridOf(to(right, width) - from(left), to(bottom, height) - from(top)),
  };
}

/** The window's details and their error together, in bits. */
function costOf(frame: SourceFrame, links: Pointer, { index, grid }: Window, step: number, model: DetailModel): number {
  const { engine, quantum } = frame;
  const { copyWindow, planeError } = engine.load(library);
  const { width, height, stride } = grid;
  return engine.scope(() => {
    const [plane, surface] = [allocatePlane(engine, grid), { engine, grid, quantum, links: linkFrame(engine, grid) }];
    copyWindow(plane, surface.links, putGrid(engine, grid), frame.plane + 4 * index, links + index, frame.grid.stride);
    const coded = encodeDetails(surface, plane, step, { effort: 'normal', model });
    return (
      8 * coded.bytes.length + planeError(plane, coded.plane, width, height, stride) / (ERROR_PER_BIT * step * step)
    );
  });
}

/** `ledger` is what the tracer noted of `chains`. Returns the chains to keep. */
export function pruneChains(
  frame: SourceFrame,
  chains: Pointer,
  ledger: Pointer,
  step: number,
  model: DetailModel,
): Pointer {
  const { engine, grid } = frame;
  const kernels = engine.load(contourLibrary);
  const count = countChains(engine, chains).chains;
  const notes = engine.view(Float32Array, ledger, 2 * count).slice();
  const all = Array.from({ length: count }, (_, chain) => ({
    chain,
    bits: notes[2 * chain],
    payoff: notes[2 * chain + 1],
    isKept: true,
  }));
  engine.scope(() => {
    const links = copyPlane(engine, grid, frame.links, 1);
    kernels.cutChains(links, chains, grid.stride);
    const bounds = engine.reserve(BOUNDS_BYTES);
    let budget = BUDGET * grid.width * grid.height;
    for (const entry of all.filter(({ payoff }) => payoff < SAFE_PAYOFF).sort((a, b) => a.payoff - b.payoff)) {
      kernels.chainBounds(bounds, chains, entry.chain, grid.stride);
      const window = windowAround(engine.view(Int32Array, bounds, 4), grid);
      budget -= 2 * Math.max(window.grid.width * window.grid.height, LEAST_WINDOW);
      if (budget < 0) break;
      const withChain = costOf(frame, links, window, step, model) + entry.bits + END_BITS;
      kernels.uncutChain(links, frame.links, chains, entry.chain, grid.stride);
      entry.isKept = withChain < costOf(frame, links, window, step, model);
      if (entry.isKept) kernels.cutChain(links, chains, entry.chain, grid.stride);
    }
  });
  const kept = reserveChains(engine, grid);
  for (const { chain, isKept } of all) if (isKept) kernels.copyChain(kept, chains, chain);
  return kept;
}
