// What a lossy frame leaves for the next one. It lives outside the arena.

import { CELL, CELL_BYTES } from '../../../assembly/methods/motion/field.js';
import { INPAINT_MODEL_BYTES } from '../../../assembly/methods/motion/inpaint.js';
import { FIELD_MODEL_BYTES } from '../../../assembly/methods/motion/syntax.js';
import { contourMemoryBytes } from '../../contours/index.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import type { Grid } from '../../runtime/grid.js';
import { keepLevels, type ReferenceFrame, referenceOf } from '../lossy/reference.js';
import type { Judgement } from '../pyramid/encode.js';
import type { Standings } from './standings.js';
import type { Steadiness } from './steady.js';

/** The adaptive models of shaped frames, which go on learning through a group: as blocks of the arena, or their bytes. */
export type Models<Block = Pointer> = Record<'field' | 'inpainting' | 'contours', Block>;

interface ShapedState<Block> {
  stepCode: number;
  field: Block;
  models: Models<Block>;
}

/** After a keyframe there are only the levels. What each kind of frame leaves lives on through those of other kinds. */
export interface Reference extends ReferenceFrame {
  shaped?: ShapedState<Uint8Array>;
  tiles?: { stepCode: number; model: Uint8Array };
  /** The encoder's alone. */
  judgement?: Judgement;
  vectors?: Uint8Array;
  standings?: Standings;
  steadiness?: Steadiness;
}

/** A decoded frame. `remember` is called while its plane is valid. */
export interface Predicted {
  plane: Pointer;
  remember(): Reference;
}

export const fieldBytes = ({ width, height }: Grid): number =>
  Math.ceil(width / CELL) * Math.ceil(height / CELL) * CELL_BYTES;

function eachModel<Block>(engine: Engine, make: (name: keyof Models, bytes: number) => Block): Models<Block> {
  return {
    field: make('field', FIELD_MODEL_BYTES),
    inpainting: make('inpainting', INPAINT_MODEL_BYTES),
    contours: make('contours', contourMemoryBytes(engine)),
  };
}

export const putOrZeros = (engine: Engine, saved: Uint8Array | undefined, bytes: number): Pointer =>
  saved ? engine.put(saved) : engine.allocate(bytes);

export const loadModels = (engine: Engine, { shaped }: Reference): Models =>
  eachModel(engine, (name, bytes) => putOrZeros(engine, shaped?.models[name], bytes));

export const afterIntra = (frame: LossyFrame, plane: Pointer, previous: Reference): Predicted => ({
  plane,
  remember: () => ({ ...previous, ...referenceOf(frame, plane, previous) }),
});

/** The plane has no holes any more. A decoder is done with the last frame's models, and gives them as `spares`. */
export function afterShaped(
  frame: LossyFrame,
  plane: Pointer,
  previous: Reference,
  { stepCode, field, models }: ShapedState<Pointer>,
  spares?: Models<Uint8Array>,
): Predicted {
  const { engine, grid } = frame;
  const shaped = () => ({
    stepCode,
    field: engine.takeBytes(field, fieldBytes(grid)),
    models: eachModel(engine, (name, bytes) => engine.takeBytes(models[name], bytes, spares?.[name])),
  });
  return { plane, remember: () => ({ ...previous, ...keepLevels(frame, plane, previous), shaped: shaped() }) };
}
