// What an exact frame of a sequence knows of the one before it.

import type { Pointer } from '../../runtime/engine.js';
import type { Samples } from '../../types.js';
import type { BoundMemory } from './bound.js';
import type { ExactFrame } from './frame.js';
import { type Palette, toNearestRanks } from './palette.js';

/** What a frame leaves for the next. */
export interface ExactState<Model> {
  samples: Samples;
  /** What the coder has learnt, if it learns. */
  model?: Model;
  bound?: BoundMemory;
}

/** A frame's place in its sequence. */
export interface Past<Model> {
  /** Gives the frame before, in this frame's ranks; call it once the palette is filled. Undefined at a keyframe. */
  previousRanks?: () => Pointer;
  model?: Model;
  /** Whether another frame may follow, so that the coder has to return its model. */
  continues: boolean;
}

export function pastOf<Model>(
  frame: ExactFrame,
  palette: Palette,
  history?: { state?: ExactState<Model> },
): Past<Model> {
  const state = history?.state;
  return {
    previousRanks: state && (() => toNearestRanks(frame, palette, frame.put(state.samples))),
    model: state?.model,
    continues: history !== undefined,
  };
}
