// What a stream of details says before its roots, and the networks that this chooses.

import { DetailModelField } from '../../../assembly/methods/pyramid/details.js';
import { ONE } from '../../../assembly/runtime/network/network.js';
import { coderOf } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { putRecord } from '../../runtime/record.js';
import { FLOORS, LIGHT_AMPLITUDES, STEP_CODE_BITS, STEP_CODES_PER_OCTAVE } from './format.js';
import type { DetailModel } from './model.js';

export interface Setup {
  takesAlternative: boolean;
  stepCode: number;
  /** Picks a ROUGHNESS. */
  sensitivity: number;
  /** How much the decoder blurs the result. */
  softness: number;
  /** One of FLOORS, or 0 for none. */
  floor: number;
}

const UNREAD: Setup = { takesAlternative: false, stepCode: 0, sensitivity: 0, softness: 0, floor: 0 };

export function stepCodeOf(engine: Engine, step: number): number {
  const code = Math.round(coderOf(engine).log2(Math.max(step, 1)) * STEP_CODES_PER_OCTAVE);
  return Math.min(code, (1 << STEP_CODE_BITS) - 1);
}

export const stepOf = (engine: Engine, { stepCode }: Setup): number =>
  coderOf(engine).exp2(stepCode / STEP_CODES_PER_OCTAVE);

/** A decoder passes no setup. */
export function codeSetup(engine: Engine, model?: DetailModel, setup = UNREAD): Setup {
  const { takesAlternative, stepCode, sensitivity, softness, floor } = setup;
  const { codeBits } = coderOf(engine);
  return {
    takesAlternative: Boolean(model?.alternative && codeBits(Number(takesAlternative), 1)),
    stepCode: codeBits(stepCode, STEP_CODE_BITS),
    sensitivity: codeBits(sensitivity, 2),
    softness: codeBits(Math.sign(softness), 1) ? codeBits(softness, 4) : 0,
    floor: codeBits(Math.sign(floor), 1) ? FLOORS[codeBits(FLOORS.indexOf(floor), 1)] : 0,
  };
}

export function putModel(engine: Engine, model: DetailModel, { takesAlternative, sensitivity }: Setup): Pointer {
  const { inputs, full, light } = (takesAlternative && model.alternative) || model;
  return putRecord(engine, DetailModelField, {
    inputs,
    network: engine.put(full()),
    lightNetwork: light ? engine.put(light()) : 0,
    lightLimit: light ? Math.round(ONE * (LIGHT_AMPLITUDES[sensitivity] ?? 0)) : 0,
  });
}
