// A frame as the lossy methods and the contour coder see it.

import type { Engine, Pointer } from './engine.js';
import { copyPlane, type Grid } from './grid.js';

/** The pixels of a frame, and how they are linked. */
export interface Surface {
  engine: Engine;
  grid: Grid;
  /** A LinkMask. */
  links: Pointer;
}

/**
 * What the encoder and the decoder both know before the method's own data. Its links have the border and the holes
 * cut. Cut contours into a copy of them.
 */
export interface LossyFrame extends Surface {
  /** A sample's level is (sample - origin) * scale, and the scale is a power of two. */
  origin: number;
  scale: number;
  /** The levels between two integer samples, or 0 for floats. */
  quantum?: number;
}

export interface SourceFrame extends LossyFrame {
  /** The levels to code, with 0 in the holes and the padding. Read only. */
  plane: Pointer;
}

/** The same frame with a copy of its links, to cut contours into. */
export const withOwnLinks = <Frame extends Surface>(frame: Frame): Frame => ({
  ...frame,
  links: copyPlane(frame.engine, frame.grid, frame.links, 1),
});
