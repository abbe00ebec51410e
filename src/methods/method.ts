// What a revision of a coding method provides. Its record holds all that a decoder needs, and nothing of the encoder.

import type { MethodFormat, Payload } from '../container/picture.js';
import type { MoveNetworks } from '../contours/model.js';
import type { Engine } from '../runtime/engine.js';
import type { Header } from '../samples.js';
import type { Effort, EncodeOptions, ErrorBound, Samples } from '../types.js';

/** The releases that added revisions, oldest first. */
export const RELEASES = ['1.0', '1.1'] as const;
export type Release = (typeof RELEASES)[number];

/** Options that have been checked, and suit the method. */
export interface Settings extends Omit<EncodeOptions, 'method'> {
  effort: Effort;
  /** The bound for the header to record. */
  bound?: ErrorBound;
  /** The pyramid's floor, for a base that is to be quick. Corrections do the work of its finest tiers and its filter. */
  baseFloor?: number;
  /** For an intra frame between keyframes, which has to keep up with the predicted ones: no filter, and sooner a floor. */
  isHurried?: boolean;
}

/**
 * What one frame of a sequence leaves for the next. A method that finds `state` codes against it, and replaces it
 * once the frame has succeeded, a decoder perhaps in the same buffers. It is undefined at a keyframe. It lives outside the arena, which other calls reuse.
 */
export interface History<State = unknown> {
  state?: State;
}

export interface RevisionFormat extends MethodFormat {
  /** The first release that decodes it. */
  since: Release;
  /** Those of its `contours` section, unless they are the first ones. */
  moveNetworks?: MoveNetworks;
  /** For lossy methods: whether holes are coded in runs. */
  hasRuns?: boolean;
  /** For progressive methods: whether a layer can be cut at any `byte`, or only dropped as a whole `layer`. */
  cutsAt?: 'byte' | 'layer';
}

/** The caller opens an arena scope around `decode`, which returns no view of the engine's memory. */
export interface Revision<State = unknown> extends RevisionFormat {
  /** `exact` methods take no target or an error bound; `lossy` ones take `psnr`, `bytes` or `step`. */
  family: 'exact' | 'lossy';
  decode(engine: Engine, header: Header, payload: Payload, history?: History<State>): Samples;
  /**
   * Only a method that codes nothing but predicted frames has this. It gives that method's state after a keyframe:
   * `state` is what the keyframe's method left, and `samples` decodes the keyframe.
   */
  takeOver?(engine: Engine, header: Header, state: unknown, samples: () => Samples): State;
}

export type Encode<State = unknown> = Method<State>['encode'];

/** A revision with its encoder, which also runs in the caller's arena scope and returns no view of the memory. */
export interface Method<State = unknown> extends Revision<State> {
  encode(engine: Engine, header: Header, data: Samples, settings: Settings, history?: History<State>): Payload;
}
