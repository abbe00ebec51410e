// What a lossy method provides. encode.ts and decode.ts beside this file add sample types, holes and the rate search.

import type { Payload } from '../../container/picture.js';
import type { Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import type { Settings } from '../method.js';
import type { HoleHistory } from './holes.js';
import type { Source } from './levels.js';
import type { ReferenceFrame } from './reference.js';

/** One pass of an encoder. */
export interface Attempt<State = never> {
  payload: Payload;
  /** The levels that the decoder will get. They need stay valid only until the next pass. */
  plane: Pointer;
  /** For the next frame of a sequence. It is called on each attempt that is the best so far, while its planes are valid. */
  remember?(): State;
}

/**
 * Codes the frame with a quantiser step, in levels, that gives about the quality of `pyramid` at that step.
 * The search calls it with steps that close in on the target, each call in an arena scope of its own, so size and
 * error should follow the step smoothly. Fine enough steps must reproduce integer samples exactly. Once the search
 * `isSettled`, a coder may keep its contours from the pass before.
 */
export type Pass<State = never> = (step: number, isSettled?: boolean) => Attempt<State>;

/** Does the work that all passes share. `previous` is what the last frame of a sequence remembered. */
export type Prepare<State = never> = (source: Source, settings: Settings, previous?: LossyState<State>) => Pass<State>;

export type DecodeLevels<State = never> = (
  frame: LossyFrame,
  payload: Payload,
  previous?: State,
) => Omit<Attempt<State>, 'payload'>;

/** What a lossy frame leaves for the next. */
export interface LossyState<State> {
  coder?: State;
  holes?: HoleHistory;
  /** The encoder's alone: where its rate search ended, and a keyframe's levels before they were coded. */
  octave?: number;
  original?: ReferenceFrame;
}
