// The encoder's choices: the motion field, and which contours to code.

import library from '#kernels/motion-search';
import { SEARCH_SCRATCH_BYTES } from '../../../assembly/methods/motion-search/blocks.js';
import { FLAT } from '../../../assembly/methods/motion-search/features.js';
import { RANGE } from '../../../assembly/methods/motion-search/vectors.js';
import { countChains, reserveChains } from '../../contours/index.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { type Grid, gridOf, reservePlane } from '../../runtime/grid.js';
import type { Effort } from '../../types.js';
import { withoutHoles } from '../lossy/reference.js';
import { type Moved, openScene, type Scene } from './predict.js';

/**
 * How far the coarse search reaches, in steps of 4 pixels; the same for small blocks that match badly; and the bits
 * under which a block is left whole.
 */
const SEARCHES = {
  fast: { reach: 8, radius: 0, goodEnough: 48 },
  normal: { reach: 12, radius: 1, goodEnough: 28 },
  best: { reach: 32, radius: 4, goodEnough: 8 },
};

/** Bends under this many steps, beyond the rounding of integer samples, are left out of the match. */
const NOISE = 0.02;

/** Describes two planes, and points the search at the features. Returns the bytes in a row of those. */
function useFeatures(engine: Engine, grid: Grid, planes: Pointer[], margin: number, seeds: Pointer): number {
  const kernels = engine.load(library);
  const { width, height, stride } = grid;
  const pitch = stride + 2 * margin;
  const bytes = pitch * (height + 16 + 2 * margin);
  const [source, reference] = planes.map((plane) => {
    const block = engine.reserve(bytes);
    engine.view(Uint8Array, block, bytes).fill(FLAT);
    const features = block + margin * (pitch + 1);
    kernels.describe(plane, width, height, stride, features, pitch);
    return features;
  });
  kernels.useFeatures(source, reference, pitch, seeds);
  return pitch;
}

/** Fills the scene's field, and returns the share of the frame's detail that it leaves unexplained. */
export function searchField(frame: SourceFrame, scene: Scene, effort: Effort, splits = true): number {
  const { engine, grid, quantum = 0 } = frame;
  const kernels = engine.load(library);
  const { reach, radius, goodEnough } = SEARCHES[effort];
  openScene(kernels, frame, scene);
  const noise = Math.floor(quantum + NOISE * scene.step);
  return engine.scope(() => {
    const planes = [withoutHoles(frame, frame.plane), scene.reference];
    const small = gridOf(Math.ceil(grid.width / 4), Math.ceil(grid.height / 4));
    const seeds = engine.reserve(4 * Math.ceil(small.width / 16) * Math.ceil(small.height / 16));
    engine.scope(() => {
      const decimated = planes.map((plane) => {
        const copy = reservePlane(engine, small);
        kernels.decimate(plane, grid.stride, copy, small.width, small.height, small.stride);
        return copy;
      });
      kernels.setSensitivity(scene.step / 4, noise);
      useFeatures(engine, small, decimated, RANGE / 4, seeds);
      kernels.findSeeds(reach);
    });
    kernels.setSensitivity(scene.step, noise);
    const flatBytes = 128 * useFeatures(engine, grid, planes, RANGE, seeds);
    const flat = engine.reserve(flatBytes);
    engine.view(Uint8Array, flat, flatBytes).fill(FLAT);
    return kernels.chooseField(
      planes[0],
      flat,
      engine.reserve(SEARCH_SCRATCH_BYTES),
      radius,
      goodEnough,
      Number(splits),
    );
  });
}

/** The stretches of `chains` that are worth coding, given what the prediction already has. */
export function pruneChains(frame: SourceFrame, scene: Scene, moved: Moved, chains: Pointer): Pointer {
  const { engine, grid, plane } = frame;
  const kernels = engine.load(library);
  const kept = reserveChains(engine, grid);
  openScene(kernels, frame, scene);
  engine.scope(() => {
    const choices = engine.reserve(4 * countChains(engine, chains).edgels);
    kernels.pruneChains(kept, chains, plane, moved.plane, moved.ridges, choices);
  });
  return kept;
}
