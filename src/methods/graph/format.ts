// The numbers that a decoder of `graph` depends on. Changing one makes a new revision.

/** A step's code is its octave, then six bits under its leading 1. */
export const STEP_BITS = 11;
export const STRENGTH_BITS = 3;
/** The filter's rounds at each strength from 1 up. Strength 0 has none. */
export const ROUNDS = [1, 2, 3, 5, 8, 12, 18];
/** The most that one neighbour counts for in the filter, in steps. */
export const FILTER_LIMIT = 1 / 8;
