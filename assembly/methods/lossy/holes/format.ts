// The constants that a decoder of holes depends on.

export const HOLE_MEMORY: i32 = 1023;
export const HOLE_MIXER_RATE: i32 = 8;
/** The mixer's first weights, in 1/65,536: for the two counters of this frame, and for that of the frame before. */
export const SPATIAL_WEIGHT: i32 = 32768;
export const TIMED_WEIGHT: i32 = 8192;

/** A run has fewer pixels than 2^RUN_BITS, and no fewer than LEAST_RUN. */
export const RUN_BITS: i32 = 8;
export const LEAST_RUN: i32 = 3;
