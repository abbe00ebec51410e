// Makes an encoder of a lossy method's passes, by adding what they all share: sample types, holes and the rate search.

import { type MethodFormat, type Payload, pictureLength } from '../../container/picture.js';
import type { Encode } from '../method.js';
import type { LossyState, Prepare } from './coder.js';
import { openSource, rememberHoles } from './levels.js';
import { meetTarget } from './targets.js';

export const lossyEncoder =
  <State = never>(method: MethodFormat, prepare: Prepare<State>): Encode<LossyState<State>> =>
  (engine, header, data, settings, history) => {
    const previous = history?.state;
    const source = openSource(engine, header, data, previous?.holes);
    const complete = (payload: Payload): Payload => ({ ...payload, sections: [source.section, ...payload.sections] });
    const { payload, state, octave } = meetTarget({
      source,
      settings,
      pass: prepare(source, settings, previous?.coder),
      lengthOf: (own) => pictureLength({ header, method, payload: complete(own) }),
      remembers: history !== undefined,
      startOctave: previous?.octave,
    });
    if (history) history.state = { coder: state, holes: rememberHoles(source), octave };
    return complete(payload);
  };
