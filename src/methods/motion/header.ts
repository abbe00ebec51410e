// The first fields of a predicted frame.

import { coderOf } from '../../runtime/coder.js';
import type { Engine } from '../../runtime/engine.js';

export interface InterHeader {
  /** Whether the moved frame predicts the levels, and not only the contours. */
  predicts: boolean;
  /** Names the step that sets the thresholds of prediction. The residual has a step of its own. */
  stepCode: number;
}

export const STEP_CODES_PER_OCTAVE = 4;
const STEP_CODE_BITS = 7;

/** Writes a header to the open stream, or reads one. */
export function codeInterHeader(engine: Engine, { predicts, stepCode }: InterHeader, lastStepCode = 0): InterHeader {
  const { codeBits } = coderOf(engine);
  const coded = codeBits(Number(predicts), 1) === 1;
  const changes = codeBits(Number(stepCode !== lastStepCode), 1);
  return { predicts: coded, stepCode: changes ? codeBits(stepCode, STEP_CODE_BITS) : lastStepCode };
}

export const stepOf = (engine: Engine, stepCode: number): number =>
  coderOf(engine).exp2(stepCode / STEP_CODES_PER_OCTAVE);

export const stepCodeOf = (engine: Engine, step: number): number =>
  Math.min(Math.round(coderOf(engine).log2(step) * STEP_CODES_PER_OCTAVE), 2 ** STEP_CODE_BITS - 1);
