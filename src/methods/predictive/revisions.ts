// Lossless and bounded-error coding by prediction and entropy coding. docs/format/predictive.md has the format.

import { exactRevision } from '../exact/decode.js';
import type { Revision } from '../method.js';
import { MOTION_2, type MotionRevision } from '../motion/revisions.js';
import { PYRAMID_2, type PyramidRevision } from '../pyramid/revisions.js';
import { withBase } from './base.js';
import { decodeEitherCoder, decodeSerial } from './decode.js';

export interface PredictiveRevision extends Revision {
  /** Whether a frame may use the lane coder instead of the serial one. */
  hasLanes: boolean;
  /** Where a frame may have a lossy base. */
  bases?: readonly [PyramidRevision, MotionRevision];
}

export const PREDICTIVE_1: PredictiveRevision = {
  ...exactRevision({ name: 'predictive', id: 1, revision: 1, since: '1.0' }, decodeSerial),
  hasLanes: false,
};

const BASES_2 = [PYRAMID_2, MOTION_2] as const;

export const PREDICTIVE_2: PredictiveRevision = {
  ...withBase(exactRevision({ name: 'predictive', id: 1, revision: 2, since: '1.1' }, decodeEitherCoder), BASES_2),
  hasLanes: true,
  bases: BASES_2,
};
