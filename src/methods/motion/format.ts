// The constants that a decoder of predicted frames depends on, besides those of the kernels.

/** A shaped frame's thresholds follow a step that is named coarsely. Its residual has a step of its own. */
export const SHAPED_CODES_PER_OCTAVE = 4;
export const SHAPED_STEP_BITS = 7;
export const BLOCK_CODES_PER_OCTAVE = 32;
export const BLOCK_STEP_BITS = 10;

/** The six taps that interpolate at a quarter of a pixel, and the first three at a half. The others are mirrored. */
export const QUARTER_TAPS = [2, -9, 57, 17, -4, 1];
export const HALF_TAPS = [2, -9, 39];

/** cos(k pi / 16), from k = 1 on. */
export const COSINES = [0.98078528, 0.92387953, 0.83146961, Math.SQRT1_2, 0.55557023, 0.38268343, 0.19509032];
