import { lazy } from '../runtime/library.js';
import { unpackNetwork } from '../runtime/network.js';
import type { Effort } from '../types.js';
import { MOVE_NETWORK } from './network.generated.js';

/** The networks that predict a chain's moves. They are unpacked when a stream first needs them. */
export interface MoveNetworks {
  full(): Uint8Array;
  /** Where there is a light one too, each section says which it uses. */
  light?(): Uint8Array;
}

export const FIRST_MOVE_NETWORKS: MoveNetworks = { full: /* @__PURE__ */ lazy(() => unpackNetwork(MOVE_NETWORK)) };

/** What the encoder chooses between the networks by. */
export interface MoveChoice {
  effort?: Effort;
  prefersFull?: boolean;
}

export const prefersLight = ({ light }: MoveNetworks, { effort, prefersFull }: MoveChoice): boolean =>
  Boolean(light) && effort !== 'best' && !prefersFull;

export const networkOf = (networks: MoveNetworks, isLight: boolean): Uint8Array =>
  (isLight && networks.light?.()) || networks.full();
