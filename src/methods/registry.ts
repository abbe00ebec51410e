// Every revision of every method: the one list that stills, sequences and both entries read.
// docs/format/README.md has the steps to add one.

import { DIFFUSION_1 } from './diffusion/revisions.js';
import { GRAPH_1 } from './graph/revisions.js';
import type { Revision } from './method.js';
import { MOTION_1, MOTION_2 } from './motion/revisions.js';
import { PACKED_1 } from './packed/revisions.js';
import { PREDICTIVE_1, PREDICTIVE_2 } from './predictive/revisions.js';
import { PYRAMID_1, PYRAMID_2 } from './pyramid/revisions.js';
import { WAVELET_1 } from './wavelet/revisions.js';

/** Those of the default methods, which `edgel/decode` holds. */
export const DEFAULT_REVISIONS: readonly Revision[] = [
  PYRAMID_1,
  PYRAMID_2,
  PREDICTIVE_1,
  PREDICTIVE_2,
  PACKED_1,
  MOTION_1,
  MOTION_2,
];

export const REVISIONS: readonly Revision[] = /* @__PURE__ */ DEFAULT_REVISIONS.concat(WAVELET_1, GRAPH_1, DIFFUSION_1);
