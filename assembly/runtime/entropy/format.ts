// The numbers of the entropy coder that every method's decoder depends on.

/** The interval's width stays over 2^22, and at most 2^30. */
export const RANGE_BITS: i32 = 30;
/** The bits that the counters of a magnitude remember. */
export const MAGNITUDE_MEMORY: i32 = 255;

/** A counter moves towards one half, plus or minus this many 2^22nds. */
export const COUNTER_TARGET: i32 = 0x1fffc0;
/** A counter's weight as a mixer input is this less its rate, which starts at the same value. */
export const FULL_CONFIDENCE: i32 = 21845;

/** In 1/256. */
export const MAX_LOGIT: i32 = 2815;
/** In 1/65,536. */
export const MAX_MIXER_WEIGHT: i32 = 8 << 16;
