// The lane coder's tables. assembly/methods/lanes/format.ts has its other constants.

/** For each token: the least residual that it covers, and the raw bits that count up from there. */
export const FIRST_OF_TOKEN = [0, 0, 1, -1, 2, -2, 3, -4, 5, -8, 9, -24, 0, -2, -8];
export const BITS_OF_TOKEN = [0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 4, 4, 0, 2, 4];

/** The bits of fraction that weights can have. */
export const LEAST_PRECISION = 4;
export const MAX_PRECISION = 8;
/** The bits of fraction in the weights of a plane of words. */
export const WORD_PRECISION = 10;
/** A new model learns from every step of the bands that start in this share of the rows. */
export const THOROUGH_SHARE = 0.125;
