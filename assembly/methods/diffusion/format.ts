// The numbers that a decoder of `diffusion` depends on. Changing one makes a new revision.

/** The base is sampled at every eighth pixel of every eighth row (the paper's T_rs). */
export const GRID_SPACING: i32 = 8;
/** Samples of the base this near a contour are dropped, since the base blurs it. */
export const MARGIN: i32 = 32;

/** A side is counted in spans of this many edgels, and a piece is a whole number of them. */
export const SPAN: i32 = 4;
export const MAX_PIECE_SPANS: i32 = 64;
/** Whether a piece ends its side has another context past each of these numbers of spans left. */
export const SHORT_REST: i32 = 8;
export const LONG_REST: i32 = 24;
/** The bits that a counter remembers. */
export const MEMORY: i32 = 255;

/** A pixel moves by 7/32 of its differences from its neighbours. The undamped 8/32 would keep a checkerboard for ever. */
export const GAIN: i32 = 7;
export const GAIN_SHIFT: i32 = 5;
