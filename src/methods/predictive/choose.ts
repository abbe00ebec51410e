// Chooses how a frame meets its bound: quantised, or as a lossy base with corrections.

import { ByteWriter } from '../../container/bytes.js';
import { type Payload, writeSections } from '../../container/picture.js';
import { EdgelError } from '../../errors.js';
import { typicalSlack } from '../../measure/bound.js';
import { type Header, holeValue, isFloat } from '../../samples.js';
import type { Effort, Samples } from '../../types.js';
import type { Encode, History, Settings } from '../method.js';
import type { BasedState } from './base.js';
import { hasUnusualNaN, surveyOf } from './survey.js';

/** The base's step, in bounds. A finer one leaves less to correct, and costs more itself. */
const STEP_PER_BOUND = 3.7;
/** Best effort also tries a still's step this many times coarser, or else finer, for as long as that gains. */
const STEP_RATIO = 1.35;
const MAX_RETRIES = 3;
/** Past these a base seldom wins, or the map is a sensor's, whose user wants speed. */
const MAX_ROUGHNESS = { normal: 1.6, best: 2.5 };
const MAX_RAGGEDNESS = 0.006;
/** Best effort's quantised frame is slow to make. It is more than this share of normal effort's. */
const LEAST_BEST_SHARE = 0.6;

const lengthOf = ({ sections }: Payload): number => sections.reduce((sum, { length }) => sum + length, 0);

/** Undefined if a base is not worth trying. A recording has the time for one only at best effort. */
function baseStep(header: Header, data: Samples, effort: Effort, isSequence: boolean): number | undefined {
  if (!header.bound || effort === 'fast' || (isSequence && effort !== 'best')) return undefined;
  const slack = typicalSlack(header.bound, data, holeValue(header));
  if (slack < (isFloat(header.type) ? Number.MIN_VALUE : 1)) return undefined;
  // An integer is within its bound until it rounds to the next one.
  const reach = isFloat(header.type) ? slack : Math.floor(slack) + 0.5;
  const { roughness, raggedness } = surveyOf(header, data, reach);
  const isSensor = raggedness > MAX_RAGGEDNESS && (isSequence || effort !== 'best');
  return roughness > MAX_ROUGHNESS[effort] || isSensor || hasUnusualNaN(header, data)
    ? undefined
    : STEP_PER_BOUND * reach;
}

/** `bases` are the encoders of a revision's BaseMethods. */
export const choosingEncoder =
  (quantized: Encode, bases: readonly Encode[]): Encode<BasedState> =>
  (engine, header, data, settings, history) => {
    const attempt = (kind: keyof BasedState, encode: Encode, given: Settings) => {
      const own: History | undefined = history && { state: history.state?.[kind] };
      return { payload: engine.scope(() => encode(engine, header, data, given, own)), state: { [kind]: own?.state } };
    };
    const tryBase = (step: number): ReturnType<typeof attempt> | undefined => {
      const index = history?.state?.base ? 1 : 0;
      try {
        const { payload, state } = attempt('base', bases[index], {
          effort: settings.effort,
          step,
          bound: header.bound,
        });
        const body = new ByteWriter().u8(index);
        writeSections(body, payload.sections);
        return { payload: { sections: [new Uint8Array(0), body.finish()] }, state };
      } catch (error) {
        // Levels may be too coarse for the bound, or the base may need more memory than there is.
        if (error instanceof EdgelError && ['target-unreachable', 'too-large'].includes(error.code)) return undefined;
        throw error;
      }
    };

    const step = baseStep(header, data, settings.effort, history !== undefined);
    let best = step === undefined ? undefined : tryBase(step);
    for (const ratio of step && settings.effort === 'best' && !history ? [STEP_RATIO, 1 / STEP_RATIO] : []) {
      const before = best;
      for (let retry = 0, next = (step as number) * ratio; best && retry < MAX_RETRIES; retry++, next *= ratio) {
        const other = tryBase(next);
        if (!other || lengthOf(other.payload) >= lengthOf(best.payload)) break;
        best = other;
      }
      if (best !== before) break;
    }
    const isClear =
      best &&
      settings.effort === 'best' &&
      lengthOf(best.payload) <
        LEAST_BEST_SHARE * lengthOf(attempt('quantized', quantized, { ...settings, effort: 'normal' }).payload);
    if (!best || !isClear) {
      const rival = attempt('quantized', quantized, settings);
      if (!best || lengthOf(rival.payload) <= lengthOf(best.payload)) best = rival;
    }
    if (history) history.state = best.state;
    return best.payload;
  };
