// Shape-adaptive wavelets, after Maitre and Do: contours, a transform that never crosses one, and SPIHT.

import { lossyRevision } from '../lossy/decode.js';
import { decodeWavelet } from './decode.js';

export const WAVELET_1 = /* @__PURE__ */ lossyRevision(
  { name: 'wavelet', id: 3, revision: 1, since: '1.0', sectionNames: ['contours'], cutsAt: 'byte' },
  decodeWavelet,
);
