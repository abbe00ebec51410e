// The numbers that a decoder of `wavelet` depends on. Changing one makes a new revision.

/** Enough for the largest frame at the finest step. */
export const MAX_PLANES = 40;
/** A channel's centre is stored in a byte. */
export const CENTER_UNIT = 1 << 14;
export const STEPS_PER_OCTAVE = 256;

/** Each decision moves its weights by this many 1,024ths of its error. */
export const LEARNING_RATE = 24;
/** A prior is stored in 1/32 of a logit's unit, and a weight is in 1/65,536. */
export const PRIOR_UNIT = 2048;

// The norms of each filter's low-pass and high-pass basis functions along one axis, from the finest scale on. Each scale
// after those listed multiplies both by the growth.
export const LOW_NORMS_5_3 = [1.225, 1.658, 2.318, 3.269];
export const HIGH_NORMS_5_3 = [0.848, 0.96, 1.259, 1.744];
export const GROWTH_5_3 = 1.41;
export const LOW_NORMS_9_7 = [1.14, 1.342, 1.558, 1.797];
export const HIGH_NORMS_9_7 = [0.887, 0.983, 1.172, 1.371];
export const GROWTH_9_7 = 1.15;
