// Diffusion layers: a coarse base, then contours in order of significance, with the map diffused between them.

import { lossyRevision } from '../lossy/decode.js';
import { decode } from './decode.js';

export const DIFFUSION_1 = /* @__PURE__ */ lossyRevision(
  { name: 'diffusion', id: 5, revision: 1, since: '1.0', sectionNames: ['base'], cutsAt: 'layer' },
  decode,
);
