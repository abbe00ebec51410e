// Makes a revision of a lossy method's decoder, by adding what they all share: sample types and holes.

import type { Revision, RevisionFormat } from '../method.js';
import type { DecodeLevels, LossyState } from './coder.js';
import { openCanvas, rememberHoles, samplesOf } from './levels.js';

/** `format.sectionNames` are the method's own. A section for the range and the holes goes in front of them. */
export const lossyRevision = <State = never>(
  format: RevisionFormat,
  decodeLevels: DecodeLevels<State>,
): Revision<LossyState<State>> => ({
  ...format,
  sectionNames: ['range and holes', ...format.sectionNames],
  family: 'lossy',

  decode(engine, header, payload, history) {
    const previous = history?.state;
    const [section, ...sections] = payload.sections;
    const canvas = openCanvas(engine, header, section, previous?.holes);
    const { plane, remember } = decodeLevels(canvas, { ...payload, sections }, previous?.coder);
    const samples = engine.takeSamples(header.type, samplesOf(canvas, plane), header.width * header.height);
    if (history) history.state = { coder: remember?.(), holes: rememberHoles(canvas) };
    return samples;
  },
});
