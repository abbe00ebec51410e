// What the layers so far have said, and the map that diffuses from it. The encoder and the decoder both keep one.

import library from '#kernels/diffusion';
import { SIDE_MODEL_BYTES, SketchField } from '../../../assembly/methods/diffusion/sides.js';
import type { Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { allocatePlane, copyPlane, planeBytes } from '../../runtime/grid.js';
import { putRecord } from '../../runtime/record.js';
import { diffuse } from './solver.js';

/** Its `links` have the contours so far. */
export interface Sketch extends Surface {
  /** The decoded base. Read only. */
  base: Pointer;
  /** The base, with the coded levels beside the contours. */
  levels: Pointer;
  anchors: Pointer;
  /** The counters of the levels beside contours, and their quantiser step. */
  model: Pointer;
  step: number;
}

/** It clamps `base` in place. */
export function startSketch({ engine, grid, links }: Surface, base: Pointer, step: number): Sketch {
  const anchors = allocatePlane(engine, grid, 1);
  const kernels = engine.load(library);
  kernels.markGrid(anchors, grid.width, grid.height, grid.stride);
  kernels.clampLevels(base, grid.height * grid.stride);
  const copies = { links: copyPlane(engine, grid, links, 1), levels: copyPlane(engine, grid, base) };
  return { engine, grid, base, anchors, step, model: engine.allocate(SIDE_MODEL_BYTES), ...copies };
}

/** Returns a function that undoes every later change. */
export function saveSketch({ engine, grid, links, levels, anchors, model }: Sketch): () => void {
  const count = grid.height * grid.stride;
  const blocks = [
    { address: levels, length: 4 * count },
    { address: links, length: count },
    { address: anchors, length: count },
    { address: model, length: SIDE_MODEL_BYTES },
  ].map((block) => ({ ...block, saved: engine.reserve(block.length) }));
  const copy = (to: Pointer, from: Pointer, length: number) =>
    engine.view(Uint8Array, to, length).set(engine.view(Uint8Array, from, length));
  for (const { address, saved, length } of blocks) copy(saved, address, length);
  return () => {
    for (const { address, saved, length } of blocks) copy(address, saved, length);
  };
}

/** Codes the levels beside chains on the open stream. A decoder has no `source` or `profile`. */
export function codeSides(sketch: Sketch, chains: Pointer, source = 0, profile = 0): void {
  const { engine, grid, anchors, step } = sketch;
  const kernels = engine.load(library);
  kernels.useSideCoder(putRecord(engine, SketchField, { ...sketch, stride: grid.stride }), step);
  kernels.codeSides(chains, source, profile);
  kernels.clearGrid(anchors, grid.height, grid.stride, chains);
}

/** Writes the diffused map to `plane`. That may be the sketch's own `levels`, once no more contours are to come. */
export function diffuseSketch({ engine, grid, levels, links, anchors }: Sketch, plane: Pointer): void {
  planeBytes(engine, grid, plane).set(planeBytes(engine, grid, levels));
  engine.scope(() => {
    const mask = copyPlane(engine, grid, links, 1);
    engine.load(library).joinAnchors(mask, anchors, grid.height * grid.stride);
    diffuse(engine, { grid, plane, mask });
  });
}
