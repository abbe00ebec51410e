// The numbers that a decoder of `wavelet` depends on. Changing one makes a new revision.

// The lifting steps, in order.
export const PREDICT_5_3: f64 = -0.5;
export const UPDATE_5_3: f64 = 0.25;
export const FIRST_PREDICT_9_7: f64 = -1.586134342059924;
export const FIRST_UPDATE_9_7: f64 = -0.052980118572961;
export const SECOND_PREDICT_9_7: f64 = 0.882911075530934;
export const SECOND_UPDATE_9_7: f64 = 0.443506852043971;
/** What the four steps of the 9/7 wavelet multiply a constant by. */
export const GAIN_9_7: f64 = 1.230174104914001;

/** Where in its interval a newly found detail is put: under the middle, since small ones are more common. */
export const CENTROID: f64 = 0.4;

// The model.
/** Where the weights of each kind of decision start. Those of details start at 0. */
export const SET_WEIGHTS: i32 = 896;
export const SIGN_WEIGHTS: i32 = 1344;
export const REFINEMENT_WEIGHTS: i32 = 2304;
export const MAX_WEIGHT: i32 = 8 << 16;
/** Coarser scales share the weights of the last of these. */
export const DEPTHS: i32 = 6;
/** Where each class of a sum of magnitudes starts, in thresholds. Class 0 is a sum of 0, and class 1 any under these. */
export const SIZE_2: f64 = 1.5;
export const SIZE_3: f64 = 2.5;
export const SIZE_4: f64 = 4.5;
export const SIZE_5: f64 = 8;
export const SIZE_6: f64 = 16;

// Colour.
/** The levels of one step of an 8-bit channel. */
export const COLOR_UNIT: i32 = 1 << 14;
/** From Cb and Cr to red, green and blue, in 1/8,192. */
export const RED_PER_CR: i32 = 11485;
export const GREEN_PER_CB: i32 = -2819;
export const GREEN_PER_CR: i32 = -5850;
export const BLUE_PER_CB: i32 = 14516;
