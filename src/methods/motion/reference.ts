// What a lossy frame leaves for the next one. It lives outside the arena.

import { CELL, CELL_BYTES } from '../../../assembly/methods/motion/field.js';
import { INPAINT_CONTEXTS } from '../../../assembly/methods/motion/inpaint.js';
import { FIELD_CONTEXTS } from '../../../assembly/methods/motion/syntax.js';
import { contourMemoryBytes } from '../../contours/index.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import type { Grid } from '../../runtime/grid.js';
import { type ReferenceFrame, referenceOf } from '../lossy/reference.js';
import type { Streak } from './streak.js';

/** The adaptive models, which go on learning through a group: as blocks of the arena, or as their bytes. */
export type Models<Block = Pointer> = Record<'blocks' | 'inpainting' | 'contours', Block>;

/** After a keyframe there are only the levels, and all else starts from zeros. */
export interface Reference extends ReferenceFrame {
  stepCode?: number;
  field?: Uint8Array;
  models?: Models<Uint8Array>;
  /** The encoder's alone. */
  streak?: Streak;
}

export const fieldBytes = ({ width, height }: Grid): number =>
  Math.ceil(width / CELL) * Math.ceil(height / CELL) * CELL_BYTES;

function eachModel<Block>(engine: Engine, make: (name: keyof Models, bytes: number) => Block): Models<Block> {
  return {
    blocks: make('blocks', 4 * FIELD_CONTEXTS),
    inpainting: make('inpainting', 4 * INPAINT_CONTEXTS),
    contours: make('contours', contourMemoryBytes(engine)),
  };
}

export const putOrZeros = (engine: Engine, saved: Uint8Array | undefined, bytes: number): Pointer =>
  saved ? engine.put(saved) : engine.allocate(bytes);

export const loadModels = (engine: Engine, { models }: Reference): Models =>
  eachModel(engine, (name, bytes) => putOrZeros(engine, models?.[name], bytes));

export function saveModels(
  { engine, grid }: LossyFrame,
  models: Models,
  field: Pointer,
): Pick<Reference, 'field' | 'models'> {
  return {
    field: engine.takeBytes(field, fieldBytes(grid)),
    models: eachModel(engine, (name, bytes) => engine.takeBytes(models[name], bytes)),
  };
}

/** For a frame that is coded alone in mid-group: the models of the frame before live on. */
export function remembered<Result extends { plane: Pointer }>(frame: LossyFrame, result: Result, previous: Reference) {
  return { ...result, remember: (): Reference => ({ ...previous, ...referenceOf(frame, result.plane) }) };
}
