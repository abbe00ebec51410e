// The numbers that a decoder of `packed` depends on. Changing one makes a new revision.

/** The residuals of a block, and the ranks of a group. */
export const BLOCK: i32 = 8;
export const GROUP: i32 = 64;

// A block's codes 0 to 8 are the bits of each residual, which is also the bytes of the block.
/** One bit each, for residuals of 0 and +1. Code 1 has 0 and -1. */
export const PLUS_ONE: i32 = 9;
/** Codes 10 to 14: the low 2 to 6 bits of each, a byte that marks those with more, and one byte for each of them. */
export const FIRST_PATCHED: i32 = 10;
export const PATCHED_BIAS: i32 = 8;
export const VERBATIM: i32 = 15;

// A run is one byte: these flags, and above them its number of groups less 1.
export const HAS_BLOCKS: i32 = 1;
export const HAS_HOLES: i32 = 2;
export const ONE_MORE_GROUP: i32 = 4;

// The flags of a plane's predictor.
export const GRADIENT: i32 = 1;
export const TEMPORAL: i32 = 2;
