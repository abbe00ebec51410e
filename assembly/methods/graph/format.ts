// The numbers that a decoder of `graph` depends on. Changing one makes a new revision.

// Blocks.
/** Their sides are powers of two between these. */
export const SIDE_BITS: i32 = 6;
export const LEAST_BITS: i32 = 2;
/** Blocks up to 2^3 pixels a side have a node for each pixel. Larger ones have 2^2 cells a side. */
export const EXACT_BITS: i32 = 3;
export const CELLS_BITS: i32 = 2;
/** A block with more must split. */
export const MAX_NODES: i32 = 64;
/** A plain block has this many frequencies along each axis. */
export const DCT_BAND: i32 = 8;

// The eigen-solver.
/** An off-diagonal entry below this counts as 0. The eigenvalues of our Laplacians lie between 0 and 8. */
export const NEGLIGIBLE: f64 = 1.0 / 16777216;

// Prediction.
/** Mode 0 is a sloping plane, with the misses carried from both sides. The others are flat, or carry them one way. */
export const FLAT: i32 = 1;
export const DOWNWARD: i32 = 2;
export const RIGHTWARD: i32 = 3;
/** How far outside the block the plane's pixels lie. */
export const RAY_LENGTH: i32 = 4;
/** A search for decoded pixels takes at most this many steps more than the block's width and height. */
export const DETOUR_SLACK: i32 = 8;
/** Added to the spread of the pixels' positions, which damps a slope that few of them support. */
export const RIDGE: f64 = 2;
/** The share of a miss that passes from one pixel to the next. */
export const CARRY: f64 = 0.875;

// Symbols.
/** Magnitudes up to this are coded in unary. */
export const UNARY: i32 = 8;
/** The bits that a counter remembers. */
export const MEMORY: i32 = 255;
