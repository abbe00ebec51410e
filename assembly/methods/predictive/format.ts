// The numbers that a decoder of `predictive`, revision 1, depends on. Changing one makes a new revision.

// The bits that each kind of counter remembers.
export const PALETTE_MEMORY: i32 = 120;
export const HOLE_MEMORY: i32 = 255;
export const AMONG_HOLES_MEMORY: i32 = 1023;
export const STILL_MEMORY: i32 = 1023;
export const JUMP_MEMORY: i32 = 255;
export const RESIDUAL_MEMORY: i32 = 160;

// The palette.
/** The units from one entry to the next have this many bits. */
export const UNITS_BITS: i32 = 21;
/** Predicted entries stay within these, so that they are finite. */
export const MAX_F32: f64 = 3.4e38;
export const MAX_F64: f64 = 1e308;

// The window.
/** Misses and slopes stop here, so that their sums stay small and convert to f32 without overflow. */
export const MAX_MISS: i32 = 1 << 22;
/** A tap within this of the plane lies on it, however calm the neighbours are. */
export const LEAST_REACH: i32 = 3;

// The regression.
export const SAMPLES_PER_SOLUTION: i32 = 64;
/** Sums under this become 0, so that none decays into the slow, subnormal range. */
export const NEGLIGIBLE: f64 = 1e-12;
/** What each solution keeps of the sums. */
export const FADE: f64 = 0.9375;
/** These are added to each pivot. The relative one outweighs the rounding errors of sums in f32. */
export const RIDGE: f64 = 0.5;
export const RELATIVE_RIDGE: f64 = 1e-5;
export const MAX_WEIGHT: f64 = 16;
/** A sample's importance falls with the square of this plus the local error. */
export const LEAST_SPREAD: i32 = 10;

// Normal effort.
/** In classes of activity under these, the neighbours' signs and the prediction's fraction are worth a context. */
export const QUIET_CLASSES: i32 = 7;
export const FRACTION_CLASSES: i32 = 10;
/** Bends beyond the sum of this, the activity and a share of the slopes make a pixel rough, which is the slow way. */
export const LEAST_BEND_LIMIT: i32 = 8;
export const BEND_PER_SLOPE: f32 = f32(0.25);
/** The regression learns from one smooth pixel in so many, a power of two. */
export const SMOOTH_LEARNING_INTERVAL: i32 = 8;
/** Smooth neighbours lie within this of each other, which keeps the prediction inside 32 bits. */
export const MAX_SPREAD: f32 = f32(2097152);

// Best effort.
/** A residual's context is its prediction, since sensors favour some ranks. Holes and jumps go by the neighbours. */
export const BEST_CONTEXTS: i32 = 1024;
/** The regression learns from one rank in so many. */
export const BEST_LEARNING_INTERVAL: i32 = 4;
/** A context's terms are logits in 1/65,536. They move by 1/32 of each error, and stay within this. */
export const MAX_TERM: i32 = 4 << 16;
/** A deviation as large as the scale gives an input of one half. */
export const LEAST_SCALE: f32 = f32(0.75);
export const SCALE_PER_ACTIVITY: f32 = f32(0.15625);
/** The input for a tap that is far or a hole. */
export const ABSENT_TAP: f32 = f32(0.75);
/** features.ts lays the inputs out. */
export const INPUTS: i32 = 215;
export const FIRST_UNITS: i32 = 64;
export const SECOND_UNITS: i32 = 32;
/** Units saturate here and steps at MAX_STEP, so that weights stay finite whatever the data. */
export const MAX_ACTIVATION: f32 = f32(16);
export const MAX_STEP: f32 = f32(0.125);
export const MAX_OUTPUT: f32 = f32(12);
/** Pixels whose errors sum to less, in 1/65,536, teach only the outputs. */
export const LEAST_ERROR: i32 = 64;
