// Constants of the format that the pyramid's kernels hold. Released streams depend on each.

/**
 * A link is dropped if its border is shorter than the smaller node's side divided by this. Without it, a gap of a
 * pixel or two in a contour would join two surfaces in every tier above.
 */
export const NECK: f64 = 5;
/** Pulls a slope towards 0 where a node's links say little about it. A whole link weighs 1. */
export const SLOPE_DAMPING: f64 = 0.04;
/** Keeps a node's amplitude, in steps, from 0 on a perfect plane. */
export const LEAST_AMPLITUDE: f64 = 0.05;
/** An adapter's second input, which gives it a bias, and how quickly it learns. */
export const BIAS_INPUT: i32 = 400;
export const ADAPTATION_RATE: i32 = 10;
/** A share follows the last 2^this nodes. */
export const SHARE_MEMORY: i32 = 5;

// From revision 2 on.
/** The contrast, in steps, up to which it adds to the amplitude, and the part of it that does. */
export const CONTRAST_LIMIT: f64 = 8;
export const CONTRAST_SHARE: f64 = 0.03125;
/** The density follows the last 2^this nodes. */
export const DENSITY_MEMORY: i32 = 5;
/** In 1/1,024 of a step: the difference beyond which the filter's inputs rise a quarter as fast, and then no more. */
export const FILTER_KNEE: i32 = 2048;
export const FILTER_LIMIT: i32 = 18432;
