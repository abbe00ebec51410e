// The networks of the pyramid's details. They are unpacked when a stream first needs them.

import { lazy } from '../../runtime/library.js';
import { unpackNetwork } from '../../runtime/network.js';
import type { FilterNetworks } from './filter.js';
import { DETAIL_NETWORK } from './network.generated.js';

export interface DetailModel {
  /** The revision whose inputs the networks take. */
  inputs: 1 | 2;
  full(): Uint8Array;
  /** For the nodes that are unlikely to have a detail. */
  light?(): Uint8Array;
  /** Where there are some, each stream ends with the settings of the restoration filter. */
  filters?: FilterNetworks;
}

/** The methods that borrow the pyramid use this one too. */
export const FIRST_DETAIL_MODEL: DetailModel = {
  inputs: 1,
  full: /* @__PURE__ */ lazy(() => unpackNetwork(DETAIL_NETWORK)),
};
