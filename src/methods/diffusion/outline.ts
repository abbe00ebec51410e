// The encoder's plan for one pass: which contours go in which layer, and what is left for the base.

import library from '#kernels/diffusion';
import { approximateContours } from '../../contours/approximate.js';
import { leastJumpOf } from '../../contours/seeds.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { copyPlane, reservePlane } from '../../runtime/grid.js';
import type { Settings } from '../method.js';
import { detectEdges, type Rung } from './canny.js';
import { diffuseSketch, startSketch } from './sketch.js';

export interface Outline {
  /** The frame that the contours fit: the given one, unless approximation moved pixels. */
  frame: SourceFrame;
  /** In order of significance. */
  chains: Pointer;
  /** Where in the list each layer ends. */
  layerEnds: number[];
  /** The levels that the base should have. */
  baseTarget: Pointer;
}

/** Canny's lowest pair of thresholds, in steps. Weaker contours cost more than the residual would. */
const HIGH_THRESHOLD = 0.33;
const LOW_THRESHOLD = 0.17;
/** More layers give more places to cut, and each costs about ten bytes and a solve. */
const CONTOUR_LAYERS = 3;
const LEAST_LAYER_EDGELS = 400;

/** Groups the rungs of the ladder into layers of about equal numbers of edgels. */
function layerEndsOf(rungs: readonly Rung[]): number[] {
  const all = rungs[rungs.length - 1];
  const share = Math.max(all.edgels / CONTOUR_LAYERS, LEAST_LAYER_EDGELS);
  const ends: Rung[] = [];
  for (const rung of rungs) {
    const fillsLayer = rung.edgels - (ends.at(-1)?.edgels ?? 0) >= 0.75 * share;
    if (fillsLayer && all.edgels - rung.edgels >= 0.5 * share) ends.push(rung);
  }
  return [...ends, all].map(({ chains }) => chains);
}

/** The base is not sampled near contours, so it is given smooth ramps there, which are cheap, in place of the jumps. */
function baseTargetOf(frame: SourceFrame, chains: Pointer): Pointer {
  const { engine, grid } = frame;
  const baseTarget = reservePlane(engine, grid);
  engine.scope(() => {
    const sketch = startSketch(frame, copyPlane(engine, grid, frame.plane), 0);
    engine.load(library).clearGrid(sketch.anchors, grid.height, grid.stride, chains);
    diffuseSketch(sketch, baseTarget);
  });
  return baseTarget;
}

export function outlineOf(given: SourceFrame, step: number, { contourApproximation }: Settings): Outline {
  const threshold = (steps: number) => Math.max(steps * step, leastJumpOf(given));
  const ladder = detectEdges(given, threshold(HIGH_THRESHOLD), threshold(LOW_THRESHOLD));
  if (ladder.rungs.every((rung) => rung.chains === 0)) {
    return { frame: given, chains: ladder.chains, layerEnds: [], baseTarget: given.plane };
  }
  const { chains, plane } = contourApproximation
    ? approximateContours(given, ladder.chains, contourApproximation, step)
    : { chains: ladder.chains, plane: given.plane };
  const frame = { ...given, plane };
  return { frame, chains, layerEnds: layerEndsOf(ladder.rungs), baseTarget: baseTargetOf(frame, chains) };
}
