// Constants of the format that the learned contour model's kernels hold. Released streams depend on each.

/** The chance of a branch at each kind of corner before any has been seen, as 1 in 2^n: a nibble each. */
export const BRANCH_ODDS: i32 = 0x5478;
export const BRANCH_PRIOR_WEIGHT: i32 = 100;
export const BRANCH_MEMORY: i32 = 1023;
/** How much likelier a chain is to set out along a crack that is not cut yet. */
export const OPEN_WEIGHT: i32 = 63;

/** Of the counters that are mixed with the full move network: the bits of their hash, and their memory. */
export const HISTORY_BITS: i32 = 12;
export const MOVE_MEMORY: i32 = 255;
/** Slow enough to cost nothing where the network is right, as it mostly is. */
export const MIXER_RATE: i32 = 6;
/** For a chain that has strayed from its hint. */
export const STRAY_MIXER_RATE: i32 = 24;

/** Further than this from its start, a chain is not about to close. */
export const HOME_RANGE: i32 = 24;
/** A habit follows the last 2^this moves, and so does a chain's surprise. */
export const HABIT_MEMORY: i32 = 8;
export const SURPRISE_MEMORY: i32 = 5;
/** The light move network, from revision 2 of the pyramid on, looks for the chain's start only this near to it. */
export const LIGHT_HOME_RANGE: i32 = 6;
