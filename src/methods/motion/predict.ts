// The stages of prediction that the encoder and the decoder share.

import library from '#kernels/motion';
import { RIDGE_MARGIN } from '../../../assembly/contours/alignment.js';
import { HINT_BYTES } from '../../../assembly/contours/hint.js';
import { CANDIDATES_BYTES } from '../../../assembly/methods/motion/candidates.js';
import { CELL } from '../../../assembly/methods/motion/field.js';
import { QUEUE_BYTES } from '../../../assembly/methods/motion/refit.js';
import { CODER_STATE, MIXER_STATE } from '../../../assembly/runtime/layout.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import { allocatePlane, type Grid } from '../../runtime/grid.js';
import { lazy } from '../../runtime/library.js';
import { unpackNetwork } from '../../runtime/network.js';
import { loadLevels } from '../lossy/reference.js';
import { HINT_NETWORK } from './network.generated.js';
import { fieldBytes, type Models, putOrZeros, type Reference } from './reference.js';

/** What motion works on, as assembly/methods/motion/field.ts describes it. */
export interface Scene {
  step: number;
  reference: Pointer;
  field: Pointer;
  lastField: Pointer;
}

/** The reference after motion: its levels, which pixels have none, and its contours. */
export interface Moved {
  plane: Pointer;
  marks: Pointer;
  ridges: Pointer;
}

/** The scene's field is empty unless one is given. */
export function sceneOf(frame: LossyFrame, previous: Reference, step: number, field?: Uint8Array): Scene {
  const { engine, grid } = frame;
  return {
    step,
    reference: loadLevels(frame, previous),
    field: putOrZeros(engine, field, fieldBytes(grid)),
    lastField: putOrZeros(engine, previous.shaped?.field, fieldBytes(grid)),
  };
}

export function openScene<Kernels extends { openFrame(...numbers: number[]): void }>(
  kernels: Kernels,
  { width, height, stride }: Grid,
  { step, reference, field, lastField }: Scene,
): Kernels {
  kernels.openFrame(width, height, stride, step, reference, field, lastField);
  return kernels;
}

/** Writes the scene's field to the open stream, or reads it. */
export function codeField({ engine, grid }: LossyFrame, scene: Scene, models: Models): void {
  openScene(engine.load(library), grid, scene).codeField(models.field, engine.reserve(CANDIDATES_BYTES));
}

export function move({ engine, grid }: LossyFrame, scene: Scene): Moved {
  const kernels = openScene(engine.load(library), grid, scene);
  const margin = RIDGE_MARGIN * grid.stride;
  const plane = allocatePlane(engine, grid);
  const marks = allocatePlane(engine, grid, 1);
  const ridges = engine.allocate((grid.height + 1) * grid.stride + 2 * margin) + margin;
  kernels.compensate(plane, marks, engine.reserve(4 * CELL));
  kernels.outline(ridges, plane, marks);
  return { plane, marks, ridges };
}

const hintNetwork = /* @__PURE__ */ lazy(() => unpackNetwork(HINT_NETWORK));

/** The Hint of assembly/contours/hint.ts, for contours that are cut into the frame's links. */
export function hintOf({ engine, links }: LossyFrame, { ridges }: Moved, exampleLog: Pointer = 0): Pointer {
  const hint = new Int32Array(HINT_BYTES / 4);
  hint.set([ridges, links, engine.put(hintNetwork()), exampleLog]);
  return engine.put(hint);
}

/**
 * Turns the moved plane, in place, into the prediction: fits it to the contours in the frame's links, and codes on the
 * open stream which tiles are inpainted. `source` is the encoder's plane.
 */
export function refit(
  frame: LossyFrame,
  scene: Scene,
  { plane, marks }: Moved,
  models: Models,
  source: Pointer = 0,
): Pointer {
  const { engine, grid, links } = frame;
  const kernels = openScene(engine.load(library), grid, scene);
  engine.scope(() => {
    const scratch = engine.reserve(QUEUE_BYTES + 9 * grid.height * grid.stride);
    kernels.refit(plane, links, marks, scratch, 1);
    const inpainted = allocatePlane(engine, grid, 1);
    if (kernels.codeInpainting(plane, links, inpainted, models.inpainting, source) > 0)
      kernels.refit(plane, links, inpainted, scratch, 0);
  });
  return plane;
}

/** Runs work that opens range-coded streams of its own, and then goes on with the stream that was open. */
export function aside<T>(engine: Engine, work: () => T): T {
  const registers = engine.takeBytes(CODER_STATE, MIXER_STATE - CODER_STATE);
  const result = engine.scope(work);
  engine.view(Uint8Array, CODER_STATE, registers.length).set(registers);
  return result;
}
