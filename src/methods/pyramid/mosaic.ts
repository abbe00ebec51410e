// A few windows of a frame, side by side: a small frame on which the encoder can try its choices.

import library from '#kernels/pyramid';
import { WINDOW_SIDE } from '../../../assembly/methods/pyramid/ramps.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { allocatePlane, gridOf, putGrid } from '../../runtime/grid.js';
import { linkFrame } from '../lossy/levels.js';

/** One window in this many is taken, within these limits. */
const SAMPLING = 16;
const FEWEST = 4;
const MOST = 10;

/** Evenly spaced along the running sum of the weights, so that a window's chance is in proportion to its weight. */
function chooseWindows(weights: number[], count: number): number[] {
  const spacing = weights.reduce((sum, weight) => sum + weight, 0) / count;
  let due = spacing / 2;
  return [...weights.keys()].filter((window) => {
    due -= weights[window];
    if (due >= 0) return false;
    due += spacing * Math.ceil(-due / spacing);
    return true;
  });
}

/** `weights` has one for each window of the frame, in raster order. A small frame stands for itself. */
export function mosaicOf(frame: SourceFrame, weights: number[]): SourceFrame {
  const { engine, grid } = frame;
  if (weights.length < 2 * FEWEST || Math.min(grid.width, grid.height) < WINDOW_SIDE) return frame;
  const chosen = chooseWindows(weights, Math.min(Math.max(Math.round(weights.length / SAMPLING), FEWEST), MOST));
  // They lie one below another, and each has its border cut.
  const [window, stack] = [gridOf(WINDOW_SIDE, WINDOW_SIDE), gridOf(WINDOW_SIDE, WINDOW_SIDE * chosen.length)];
  const [plane, links] = [allocatePlane(engine, stack), linkFrame(engine, stack)];
  const border = engine.takeBytes(linkFrame(engine, window), WINDOW_SIDE * window.stride);
  const columns = Math.ceil(grid.width / WINDOW_SIDE);
  chosen.forEach((index, place) => {
    const left = Math.min((index % columns) * WINDOW_SIDE, grid.width - WINDOW_SIDE);
    const top = Math.min(Math.floor(index / columns) * WINDOW_SIDE, grid.height - WINDOW_SIDE);
    const [from, to] = [top * grid.stride + left, place * border.length];
    engine.view(Uint8Array, links + to, border.length).set(border);
    const size = putGrid(engine, window);
    engine
      .load(library)
      .copyWindow(plane + 4 * to, links + to, size, frame.plane + 4 * from, frame.links + from, grid.stride);
  });
  return { ...frame, grid: stack, plane, links };
}
