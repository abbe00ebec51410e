// Makes an encoder of a lossy method's passes, by adding what they all share: sample types, holes, corrections
// and the rate search.

import { type MethodFormat, type Payload, pictureLength } from '../../container/picture.js';
import type { Encode } from '../method.js';
import type { LossyState, Pass, Prepare } from './coder.js';
import { encodeCorrections } from './corrections.js';
import { type HoleCoding, rememberHoles } from './holes.js';
import { openSource, type Source, squaredError } from './levels.js';
import { copyLevels } from './reference.js';
import { type MeasuredPass, meetTarget } from './targets.js';

/** Under a bound, each pass ends with its corrections, so that a search counts their bytes and their gain. */
const finishing =
  <State>(source: Source, pass: Pass<State>): MeasuredPass<State> =>
  (step, isSettled) => {
    const attempt = pass(step, isSettled);
    if (!source.header.bound) return { ...attempt, error: () => squaredError(source, attempt.plane) };
    const corrections = encodeCorrections(source, attempt.plane);
    const payload = { sections: [...attempt.payload.sections, corrections.bytes] };
    return { ...attempt, payload, error: corrections.squaredError };
  };

export const lossyEncoder =
  <State = never>(
    method: MethodFormat & Pick<HoleCoding, 'hasRuns'>,
    prepare: Prepare<State>,
  ): Encode<LossyState<State>> =>
  (engine, header, data, settings, history) => {
    const previous = history?.state;
    const source = openSource(engine, header, data, { hasRuns: method.hasRuns, earlier: previous?.holes });
    const complete = (payload: Payload): Payload => ({ ...payload, sections: [source.section, ...payload.sections] });
    const { payload, state, octave } = meetTarget({
      source,
      settings,
      pass: finishing(source, prepare(source, settings, previous)),
      lengthOf: (own) => pictureLength({ header, method, payload: complete(own) }),
      remembers: history !== undefined,
      startOctave: previous?.octave,
    });
    if (history) {
      const original = previous ? undefined : copyLevels(source, source.plane);
      history.state = { coder: state, holes: rememberHoles(source), octave, original };
    }
    return complete(payload);
  };
