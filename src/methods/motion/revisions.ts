// Shaped motion: the lossy frames between keyframes. Vectors come first; the moved contours are the context for the
// frame's own; the prediction is refitted to those; and the pyramid codes what is left.

import type { Engine } from '../../runtime/engine.js';
import type { Header } from '../../samples.js';
import type { Samples } from '../../types.js';
import type { LossyState } from '../lossy/coder.js';
import { lossyRevision } from '../lossy/decode.js';
import { openSource } from '../lossy/levels.js';
import { referenceOf } from '../lossy/reference.js';
import type { Revision } from '../method.js';
import { PYRAMID_1, type PyramidFormat } from '../pyramid/revisions.js';
import { decodeFrame } from './decode.js';
import type { Reference } from './reference.js';

export interface MotionRevision extends Revision<LossyState<Reference>> {
  /** Of the frames in mid-group that are coded alone. */
  intra: PyramidFormat;
}

/** After any method but the pyramid, the reference is made from the decoded samples. */
function takeOver(engine: Engine, header: Header, state: unknown, samples: () => Samples): LossyState<Reference> {
  const left = state as LossyState<Reference> | undefined;
  if (left?.coder) return left;
  return engine.scope(() => {
    const source = openSource(engine, header, samples());
    return { ...left, coder: referenceOf(source, source.plane) };
  });
}

export const MOTION_1: MotionRevision = {
  intra: PYRAMID_1.format,
  takeOver,
  ...lossyRevision<Reference>(
    { name: 'motion', id: 6, revision: 1, since: '1.0', sectionNames: ['motion', 'contours', 'details'] },
    (frame, payload, previous) => decodeFrame(PYRAMID_1.format, frame, payload, previous as Reference),
  ),
};

export const MOTION_2: MotionRevision = { ...MOTION_1, revision: 2, since: '1.1' };
