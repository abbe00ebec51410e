// The step of a predicted frame, which is coded only when it changes.

import { coderOf } from '../../runtime/coder.js';
import type { Engine } from '../../runtime/engine.js';
import { BLOCK_CODES_PER_OCTAVE, BLOCK_STEP_BITS, SHAPED_CODES_PER_OCTAVE, SHAPED_STEP_BITS } from './format.js';

/** A code of so many bits names a step of 2^(code / perOctave) levels. */
export interface StepScale {
  bits: number;
  perOctave: number;
}

export const SHAPED_STEPS: StepScale = { bits: SHAPED_STEP_BITS, perOctave: SHAPED_CODES_PER_OCTAVE };
export const BLOCK_STEPS: StepScale = { bits: BLOCK_STEP_BITS, perOctave: BLOCK_CODES_PER_OCTAVE };

/** Writes a flag to the open stream at even odds, or reads one. */
export const codeFlag = (engine: Engine, flag = false): boolean => coderOf(engine).codeBits(Number(flag), 1) === 1;

export const codeStep = (engine: Engine, { bits }: StepScale, code: number, lastCode = 0): number =>
  codeFlag(engine, code !== lastCode) ? coderOf(engine).codeBits(code, bits) : lastCode;

export const stepOf = (engine: Engine, { perOctave }: StepScale, code: number): number =>
  coderOf(engine).exp2(code / perOctave);

export const stepCodeOf = (engine: Engine, { bits, perOctave }: StepScale, step: number): number =>
  Math.min(Math.round(coderOf(engine).log2(step) * perOctave), 2 ** bits - 1);
