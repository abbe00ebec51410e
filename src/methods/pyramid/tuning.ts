// How the encoder treats a soft map. None of this is in the format.

import type { TraceOptions } from '../../contours/trace.js';
import { coderOf } from '../../runtime/coder.js';
import type { Engine } from '../../runtime/engine.js';
import { varianceOf } from './blur.js';

export interface SoftTuning {
  /** For `sharpened`. More gives truer jumps, but overshoots beside them. */
  push: number;
  /** For `deblur`. */
  rounds: number;
  tracing: Partial<TraceOptions>;
}

/**
 * The values below are for this step, in levels, which gives about 46 dB. At finer ones a gentle ramp looks like a jump,
 * and an overshoot costs bits, so each has a slope for the octaves of the step.
 */
const USUAL_STEP = 4e5;
const PUSH = 0.74;
const PUSH_SLOPE = 0.08;
const ROUNDS = 3;
const ROUNDS_SLOPE = -1;
/** A ramp without a contour costs fewer details than a jump does, and a tall one not many more than a low one. */
const KEENNESS = 0.7;
const KEENNESS_SLOPE = 0.38;
const RULES = { followJump: 0.35, saturation: 0.8, chainBits: 36, bridge: 8 };
/** How much less a misplaced pixel matters, for each sigma of blur. */
const FORGIVENESS = 3;

export function softTuning(engine: Engine, step: number, softness: number, keenness = 1): SoftTuning {
  const { exp2, log2 } = coderOf(engine);
  const octaves = Math.min(Math.max(log2(step / USUAL_STEP), -4), 2);
  const finer = Math.min(octaves, 0);
  return {
    push: PUSH + PUSH_SLOPE * finer,
    rounds: Math.floor(ROUNDS + ROUNDS_SLOPE * finer),
    tracing: {
      keenness: keenness * KEENNESS * exp2(KEENNESS_SLOPE * octaves),
      precision: 1 / (1 + FORGIVENESS * Math.sqrt(varianceOf(softness))),
      rules: RULES,
    },
  };
}
