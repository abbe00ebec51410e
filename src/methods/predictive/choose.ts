// Chooses how a frame meets its bound: quantised, or as a lossy base with corrections.

import { ByteWriter } from '../../container/bytes.js';
import { type Payload, writeSections } from '../../container/picture.js';
import { EdgelError } from '../../errors.js';
import { typicalSlack } from '../../measure/bound.js';
import { type Header, holeValue, isFloat } from '../../samples.js';
import type { Effort, Samples } from '../../types.js';
import type { Encode, History, Settings } from '../method.js';
import { FLOORS } from '../pyramid/format.js';
import type { BasedState } from './base.js';
import { hasUnusualNaN, surveyOf } from './survey.js';

/** The base's step, in bounds. A finer one leaves less to correct, and costs more itself. */
const STEP_PER_BOUND = 3.7;
/** Best effort also tries a still's step this many times coarser, or else finer, for as long as that gains. */
const STEP_RATIO = 1.2;
const MAX_RETRIES = 5;
/** Past these a base seldom wins, or the map is a sensor's, whose user wants speed. */
const MAX_ROUGHNESS = { normal: 1.3, best: 2.5 };
const MAX_RAGGEDNESS = 0.006;
/** Up to this roughness, normal effort gives the base a floor, which halves its time for a few percent of its bytes. */
const MAX_FLOORED_ROUGHNESS = 0.4;
/** Under this many bits a pixel, normal effort keeps the quantised frame: there is little left to save. */
const LEAST_RATE = 0.012;
/** A base takes several times as long to decode, so normal effort wants it under this share of the quantised frame. */
const MAX_BASE_SHARE = 0.75;
/** Best effort's quantised frame is slow to make. It is more than this share of normal effort's. */
const LEAST_BEST_SHARE = 0.6;

interface Candidate {
  payload: Payload;
  length: number;
  state: BasedState;
}

/** Undefined if a base is not worth trying. A recording has the time for one only at best effort. */
function planBase(header: Header, data: Samples, effort: Effort, isSequence: boolean) {
  const { bound, type } = header;
  if (!bound || effort === 'fast' || (isSequence && effort !== 'best')) return undefined;
  const slack = typicalSlack(bound, data, holeValue(header));
  if (slack < (isFloat(type) ? Number.MIN_VALUE : 1)) return undefined;
  // An integer is within its bound until it rounds to the next one.
  const reach = isFloat(type) ? slack : Math.floor(slack) + 0.5;
  const { roughness, raggedness } = surveyOf(header, data, reach);
  const isSensor = raggedness > MAX_RAGGEDNESS && (isSequence || effort !== 'best');
  if (roughness > MAX_ROUGHNESS[effort] || isSensor || hasUnusualNaN(header, data)) return undefined;
  const baseFloor = effort === 'best' ? undefined : roughness > MAX_FLOORED_ROUGHNESS ? 0 : FLOORS[0];
  return { effort, bound, step: STEP_PER_BOUND * reach, baseFloor };
}

/** The smallest base near `first`, whose step is `step`. */
function searchStep(first: Candidate, step: number, tryStep: (step: number) => Candidate | undefined): Candidate {
  let best = first;
  for (const ratio of [STEP_RATIO, 1 / STEP_RATIO]) {
    for (let retry = 0, next = step * ratio; retry < MAX_RETRIES; retry++, next *= ratio) {
      const other = tryStep(next);
      if (!other || other.length >= best.length) break;
      best = other;
    }
    if (best !== first) break;
  }
  return best;
}

/** `bases` are the encoders of a revision's BaseMethods. */
export const choosingEncoder =
  (quantized: Encode, bases: readonly Encode[]): Encode<BasedState> =>
  (engine, header, data, settings, history) => {
    const attempt = (kind: keyof BasedState, encode: Encode, given: Settings): Candidate => {
      const own: History | undefined = history && { state: history.state?.[kind] };
      const payload = engine.scope(() => encode(engine, header, data, given, own));
      const length = payload.sections.reduce((sum, section) => sum + section.length, 0);
      return { payload, length, state: { [kind]: own?.state } };
    };
    const index = history?.state?.base ? 1 : 0;
    const encodeBase: Encode = (...call) => {
      const body = new ByteWriter().u8(index);
      writeSections(body, bases[index](...call).sections);
      return { sections: [new Uint8Array(0), body.finish()] };
    };
    const tryBase = (given: Settings) => {
      try {
        return attempt('base', encodeBase, given);
      } catch (error) {
        // Levels may be too coarse for the bound, or the base may need more memory than there is.
        if (error instanceof EdgelError && ['target-unreachable', 'too-large'].includes(error.code)) return undefined;
        throw error;
      }
    };

    function choose(): Candidate {
      const plan = planBase(header, data, settings.effort, history !== undefined);
      if (!plan) return attempt('quantized', quantized, settings);
      const quick = attempt('quantized', quantized, { ...settings, effort: 'normal' });
      if (settings.effort !== 'best') {
        const base = 8 * quick.length > LEAST_RATE * data.length ? tryBase(plan) : undefined;
        return base && base.length < MAX_BASE_SHARE * quick.length ? base : quick;
      }
      const first = tryBase(plan);
      const base = first && !history ? searchStep(first, plan.step, (step) => tryBase({ ...plan, step })) : first;
      if (base && base.length < LEAST_BEST_SHARE * quick.length) return base;
      const rival = attempt('quantized', quantized, settings);
      return base && base.length < rival.length ? base : rival;
    }

    const { payload, state } = choose();
    if (history) history.state = state;
    return payload;
  };
