// The networks of the pyramid's details. They are unpacked when a stream first needs them.

import { lazy } from '../../runtime/library.js';
import { expandNetwork, unpackNetwork } from '../../runtime/network.js';
import type { FilterNetworks } from './filter.js';
import { FIRST_DULLING, SECOND_DULLING, TIER_STEPS } from './format.js';
import { DETAIL_NETWORK } from './network.generated.js';
import { DEEP_RESTORATION, FULL_DETAILS, LIGHT_DETAILS, SOFT_RESTORATION } from './networks-2.generated.js';

export interface DetailModel {
  /** The revision whose inputs the networks take. */
  inputs: 1 | 2;
  /** See FIRST_DULLING. */
  dulling: number;
  /** See TIER_STEPS. */
  tierSteps?: readonly number[];
  full(): Uint8Array;
  /** For the smoother nodes of a map with sharp contours. */
  light?(): Uint8Array;
  /** Where there is one, each stream starts with a bit that can choose its networks instead. */
  alternative?: DetailModel;
  /** Where there are some, each stream ends with the settings of the restoration filter. */
  filters?: FilterNetworks;
}

/** The methods that borrow the pyramid use this one too. */
export const FIRST_DETAIL_MODEL: DetailModel = {
  inputs: 1,
  dulling: FIRST_DULLING,
  full: /* @__PURE__ */ lazy(() => unpackNetwork(DETAIL_NETWORK)),
};

const deepRestoration = /* @__PURE__ */ lazy(() => expandNetwork(DEEP_RESTORATION));

export const SECOND_DETAIL_MODEL: DetailModel = {
  inputs: 2,
  dulling: SECOND_DULLING,
  tierSteps: TIER_STEPS,
  full: /* @__PURE__ */ lazy(() => expandNetwork(FULL_DETAILS)),
  light: /* @__PURE__ */ lazy(() => expandNetwork(LIGHT_DETAILS)),
  alternative: FIRST_DETAIL_MODEL,
  filters: [deepRestoration, /* @__PURE__ */ lazy(() => expandNetwork(SOFT_RESTORATION)), deepRestoration],
};
