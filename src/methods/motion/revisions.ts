// Shaped motion: the lossy frames between keyframes. Vectors come first; the moved contours are the context for the
// frame's own; the prediction is refitted to those; and the pyramid codes what is left.

import { FIRST_MOVE_NETWORKS, type MoveNetworks } from '../../contours/model.js';
import type { Engine } from '../../runtime/engine.js';
import { lazy } from '../../runtime/library.js';
import { unpackNetwork } from '../../runtime/network.js';
import type { Header } from '../../samples.js';
import type { Samples } from '../../types.js';
import type { LossyState } from '../lossy/coder.js';
import { lossyRevision } from '../lossy/decode.js';
import { openSource } from '../lossy/levels.js';
import { referenceOf } from '../lossy/reference.js';
import type { Release, Revision } from '../method.js';
import { PYRAMID_1, PYRAMID_2, type PyramidFormat } from '../pyramid/revisions.js';
import { decodeFrame } from './decode.js';
import { LIGHT_HINT_NETWORK } from './light-network.generated.js';
import type { Reference } from './reference.js';

/** What differs between revisions. */
export interface MotionFormat {
  /** Of intra frames, and of the residuals of shaped ones. */
  pyramid: PyramidFormat;
  /** Of hinted contours. */
  moves: MoveNetworks;
  /** Whether a frame may be a block frame, and a shaped one may be quick. */
  hasShortcuts: boolean;
}

export interface MotionRevision extends Revision<LossyState<Reference>> {
  format: MotionFormat;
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

const motionRevision = (revision: number, since: Release, format: MotionFormat): MotionRevision => ({
  format,
  takeOver,
  ...lossyRevision<Reference>(
    { name: 'motion', id: 6, revision, since, hasRuns: revision > 1, sectionNames: ['motion', 'contours', 'details'] },
    (frame, payload, previous) => decodeFrame(format, frame, payload, previous as Reference),
  ),
});

export const MOTION_1 = motionRevision(1, '1.0', {
  pyramid: PYRAMID_1.format,
  moves: FIRST_MOVE_NETWORKS,
  hasShortcuts: false,
});
export const MOTION_2 = motionRevision(2, '1.1', {
  pyramid: PYRAMID_2.format,
  moves: { ...FIRST_MOVE_NETWORKS, light: /* @__PURE__ */ lazy(() => unpackNetwork(LIGHT_HINT_NETWORK)) },
  hasShortcuts: true,
});
