// Lossless and bounded-error coding by prediction and entropy coding. docs/format/predictive.md has the format.

import { decodeStream } from '../../runtime/coder.js';
import { exactRevision } from '../exact/decode.js';
import { codeFrame, type Model } from './serial.js';

export const PREDICTIVE_1 = exactRevision<Model>(
  { name: 'predictive', id: 1, revision: 1, since: '1.0' },
  (frame, bytes, ranked, past) => decodeStream(frame.engine, bytes, () => codeFrame(frame, ranked, past)),
);
