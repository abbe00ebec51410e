// The constants that a decoder of block frames depends on. docs/format/blocks.md says what each does.

/** A block of rank r is 2^r tiles a side. */
export const TOP_BLOCK_RANK: i32 = 3;

/** How many bits the adaptive counters remember. */
export const COUNTER_MEMORY: i32 = 250;

/** Of sizes, wherever they are a context. */
export const CLASSES: i32 = 7;
export const TRANSFORMS: i32 = 5;
/** Of a tile's frequencies, from low to high. */
export const BANDS: i32 = 3;
/** Of the means' wavelet. The last stands for all the coarser ones too. */
export const MEAN_SCALES: i32 = 4;
/** An index asks so many times whether its magnitude is larger, before it escapes. */
export const BINS: i32 = 4;
/** Magnitudes go no higher, so that sums of a few cannot overflow. */
export const MAX_INDEX: i32 = 1 << 26;

/** The lifting steps and the gain of the CDF 9/7 wavelet. */
export const FIRST_PREDICT: f64 = -1.586134342;
export const FIRST_UPDATE: f64 = -0.052980118;
export const SECOND_PREDICT: f64 = 0.882911076;
export const SECOND_UPDATE: f64 = 0.443506852;
export const LOW_BAND_GAIN: f64 = 1.149604399;

/** A tile's gradients, summed and in steps, are scaled by this before they are classed. */
export const ACTIVITY_GAIN: f64 = 0.4;
/** The same for a coefficient of the gradient, with its four neighbours. */
export const GRADIENT_GAIN: f64 = 0.33;
/** A tile's transform has other counters if its gradients one way are over this many times those the other way. */
export const SLANT_RATIO: i32 = 2;
/** And from this class of activity on. */
export const EDGE_ACTIVITY: i32 = 5;

/** A group starts with this logit of a larger magnitude, and this much more for each class, as if from so many bits. */
export const PRIOR_LOGIT: i32 = -680;
export const PRIOR_SLOPE: i32 = 100;
export const PRIOR_WEIGHT: i32 = 8;

/** Deringing pulls most at a second difference of 2/3 of this many steps, and not at all from twice as many on. */
export const DERING_LIMIT: f64 = 0.6;
/** Its pull between the nearest pixels, in 1/256. */
export const DERING_WEIGHT: i32 = 26;
/** A tile without a residual is deringed only from this class of activity on. */
export const DERING_ACTIVITY: i32 = 1;
