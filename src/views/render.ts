// Plans the renderer's memory and runs its stages.

import warp from '#kernels/warp';
import * as layout from '../../assembly/views/warp/layout.js';
import type { Engine, Pointer } from '../runtime/engine.js';
import { type Grid, gridOf, reservePlane } from '../runtime/grid.js';
import type { ColorImage } from '../types.js';
import { invert } from './cameras.js';
import type { Shot, Source } from './scenes.js';
import { putUnit } from './units.js';

/** Neighbours that part by more pixels than this are on two surfaces. Less tears slopes; more smears contours. */
const CONTOUR_SHIFT = 0.75;
/** For a camera that does not move: above any difference of two nearnesses, and below the step to an empty pixel. */
const MAX_JUMP = 1e20;
const MIN_JUMP = 1e-20;

/** Room for two pixels of margin on each side, and for a last vector that runs over. */
const paddedGrid = (width: number, height: number): Grid => ({ ...gridOf(width + 8, height), width });

/** The View of assembly/views/warp/layout.ts. */
function putView(engine: Engine, grid: Grid, parallax: number, warped = 0, matrices: number[] = []): Pointer {
  const fields = new Int32Array(layout.VIEW_WORDS);
  const floats = new Float32Array(fields.buffer);
  fields[layout.WIDTH] = grid.width;
  fields[layout.HEIGHT] = grid.height;
  fields[layout.STRIDE] = grid.stride;
  fields[layout.COLORS] = reservePlane(engine, grid);
  fields[layout.NEARNESS] = reservePlane(engine, grid);
  fields[layout.WARPED] = warped;
  floats[layout.JUMP] = Math.min(Math.max(CONTOUR_SHIFT / parallax, MIN_JUMP), MAX_JUMP);
  floats.set(matrices, layout.FORWARD);
  return engine.put(fields);
}

/** The weight of the second source where both see a point: the closer camera counts for more. */
function secondShare([first, second]: Source[]): number {
  if (!second) return 0;
  const share = first.parallax / (first.parallax + second.parallax);
  return Math.round(layout.WHOLE * (Number.isNaN(share) ? 0.5 : share));
}

export function render(engine: Engine, { sources, width, height }: Shot): ColorImage {
  return engine.scope(() => {
    const kernels = engine.load(warp);
    const grid = paddedGrid(width, height);
    const widest = Math.max(width, ...sources.map(({ color }) => color.width));
    const scratch = engine.reserve(kernels.scratchBytes(paddedGrid(widest, 1).stride));
    const target = putView(engine, grid, Math.min(...sources.map(({ parallax }) => parallax)));

    const [first, second = first] = sources.map(({ color, depth, unit, toTarget, parallax }) => {
      const own = paddedGrid(color.width, color.height);
      const source = putView(engine, own, parallax, reservePlane(engine, grid), [...toTarget, ...invert(toTarget)]);
      engine.scope(() => kernels.loadColors(source, engine.put(color.data)));
      engine.scope(() => {
        const samples = engine.put(depth.data);
        kernels.warpSource(source, target, samples, putUnit(engine, depth, unit), reservePlane(engine, own), scratch);
      });
      return source;
    });

    const taps = engine.reserve(kernels.tapsBytes());
    kernels.buildTaps(taps);
    kernels.shadeTarget(first, second, target, secondShare(sources), taps, scratch);
    const rgba = engine.reserve(4 * width * height);
    kernels.finishTarget(target, rgba, reservePlane(engine, grid), scratch);
    return { width, height, data: engine.view(Uint8ClampedArray, rgba, 4 * width * height).slice() };
  });
}
