// Lossless and bounded-error coding by prediction and entropy coding. docs/format/predictive.md has the format.

import { exactRevision } from '../exact/decode.js';
import type { Revision } from '../method.js';
import { decodeEitherCoder, decodeSerial } from './decode.js';

export interface PredictiveRevision extends Revision {
  /** Whether a frame may use the lane coder instead of the serial one. */
  hasLanes: boolean;
}

export const PREDICTIVE_1: PredictiveRevision = {
  ...exactRevision({ name: 'predictive', id: 1, revision: 1, since: '1.0' }, decodeSerial),
  hasLanes: false,
};

export const PREDICTIVE_2: PredictiveRevision = {
  ...exactRevision({ name: 'predictive', id: 1, revision: 2, since: '1.1' }, decodeEitherCoder),
  hasLanes: true,
};
