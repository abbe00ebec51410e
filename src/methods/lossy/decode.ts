// Makes a revision of a lossy method's decoder, by adding what they all share: sample types, holes and
// corrections.

import { CORRECTIONS } from '../../container/picture.js';
import type { Revision, RevisionFormat } from '../method.js';
import type { DecodeLevels, LossyState } from './coder.js';
import { correctedSamples } from './corrections.js';
import { rememberHoles } from './holes.js';
import { openCanvas } from './levels.js';

/**
 * `format.sectionNames` are the method's own. A section for the range and the holes goes in front of them.
 * Since release 1.1, one for corrections follows them.
 */
export const lossyRevision = <State = never>(
  format: RevisionFormat,
  decodeLevels: DecodeLevels<State>,
): Revision<LossyState<State>> => ({
  ...format,
  sectionNames: ['range and holes', ...format.sectionNames, ...(format.since === '1.0' ? [] : [CORRECTIONS])],
  family: 'lossy',

  decode(engine, header, payload, history) {
    const previous = history?.state;
    const [section, ...sections] = payload.sections;
    const [corrections] = sections.splice(format.sectionNames.length);
    const canvas = openCanvas(engine, header, section, { hasRuns: format.hasRuns, earlier: previous?.holes });
    const { plane, remember } = decodeLevels(canvas, { ...payload, sections }, previous?.coder);
    const corrected = correctedSamples(canvas, plane, corrections);
    const samples = engine.takeSamples(header.type, corrected, header.width * header.height);
    if (history) history.state = { coder: remember?.(), holes: rememberHoles(canvas) };
    return samples;
  },
});
