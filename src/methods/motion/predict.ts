// The stages of prediction that the encoder and the decoder share.

import library from '#kernels/motion';
import { RIDGE_MARGIN } from '../../../assembly/contours/alignment.js';
import { HINT_MEMORY_BYTES, HintField } from '../../../assembly/contours/hint.js';
import { CANDIDATES_BYTES } from '../../../assembly/methods/motion/candidates.js';
import { MOVING_BYTES } from '../../../assembly/methods/motion/compensate.js';
import type { Pointer } from '../../runtime/engine.js';
import type { LossyFrame, Surface } from '../../runtime/frame.js';
import { allocatePlane, putGrid, reserveOutputPlane } from '../../runtime/grid.js';
import { lazy } from '../../runtime/library.js';
import { unpackNetwork } from '../../runtime/network.js';
import { putRecord } from '../../runtime/record.js';
import { fillInPlace, loadLevels } from '../lossy/reference.js';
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
  { engine, grid }: Surface,
  { step, reference, field, lastField }: Scene,
): Kernels {
  kernels.openFrame(putGrid(engine, grid), step, reference, field, lastField);
  return kernels;
}

/** Writes the scene's field to the open stream, or reads it. */
export function codeField(frame: LossyFrame, scene: Scene, models: Models): void {
  const { engine } = frame;
  openScene(engine.load(library), frame, scene).codeField(models.field, engine.reserve(CANDIDATES_BYTES));
}

export function move(frame: LossyFrame, scene: Scene): Moved {
  const { engine, grid } = frame;
  const kernels = openScene(engine.load(library), frame, scene);
  const margin = RIDGE_MARGIN * grid.stride;
  const plane = reserveOutputPlane(engine, grid);
  const marks = allocatePlane(engine, grid, 1);
  const ridges = engine.allocate((grid.height + 1) * grid.stride + 2 * margin) + margin;
  kernels.compensate(plane, marks, engine.reserve(MOVING_BYTES));
  kernels.outline(ridges, plane, marks);
  return { plane, marks, ridges };
}

const hintNetwork = /* @__PURE__ */ lazy(() => unpackNetwork(HINT_NETWORK));

/** The Hint of assembly/contours/hint.ts, for contours that are cut into the frame's links. */
export const hintOf = ({ engine, links }: LossyFrame, { ridges }: Moved): Pointer =>
  putRecord(engine, HintField, {
    ridges,
    links,
    network: engine.put(hintNetwork()),
    memory: engine.reserve(HINT_MEMORY_BYTES),
  });

export interface Refitting {
  /** Whether only what lies between a moved contour and the coded one is refitted. */
  isQuick: boolean;
  models: Models;
  /** The encoder's plane. */
  source?: Pointer;
}

/**
 * Turns the moved plane, in place, into the prediction: fits it to the contours in the frame's links, and codes on the
 * open stream which tiles are inpainted.
 */
export function refit(
  frame: LossyFrame,
  scene: Scene,
  { plane, marks, ridges }: Moved,
  { isQuick, models, source = 0 }: Refitting,
): Pointer {
  const { engine, grid, links } = frame;
  const kernels = openScene(engine.load(library), frame, scene);
  engine.scope(() => {
    const scratch = engine.reserve(kernels.refitScratchBytes());
    kernels.refit(plane, links, marks, scratch, 1, Number(isQuick));
    const unknown = allocatePlane(engine, grid, 1);
    kernels.codeInpainting(plane, links, unknown, models.inpainting, isQuick ? ridges : 0, source);
    kernels.refit(plane, links, unknown, scratch, 0, 0);
  });
  return plane;
}

/** Makes a decoded plane, in place, into one without holes. */
export function finishShaped(frame: LossyFrame, scene: Scene, plane: Pointer, isQuick: boolean): void {
  if (isQuick) openScene(frame.engine.load(library), frame, scene).keepStill(plane, frame.links);
  fillInPlace(frame, plane);
}
