// The constants that a decoder of shaped frames depends on. Those in steps are multiples of the header's step.

/** A block of rank r is 2^r cells a side. */
export const TOP_RANK: i32 = 3;
/** The unit of depth offsets, in steps. They only keep parts in line with each other: the residual does the rest. */
export const OFFSET_UNIT: f64 = 0.125;
/** The pixels a side at which a block's depth is measured. Their 64 levels of 22 bits sum within an i32. */
export const PROBES: i32 = 8;
export const MAX_CANDIDATES: i32 = 5;
/** A part of the frame before ranks as if it were this many steps further off in depth. */
export const AGE_HANDICAP: f64 = 0.5;
/** The field's counters last from frame to frame, so they follow the scene over a few frames. */
export const FIELD_MEMORY: i32 = 120;

/** Predictions that differ by this many steps are two surfaces, and are not blended. */
export const BLEND_LIMIT: f64 = 0.5;
/** In steps. It is a little under the weakest jump that a traced chain follows. */
export const LEAST_RIDGE: f64 = 0.1;

/** The most pixels by which a contour can be off and still be refitted. More would flatten true details near it. */
export const REFIT_REACH: i32 = 8;
/** Smaller jumps, in steps, are left to the residual. */
export const LEAST_STRAY: f64 = 0.04;
/** A pixel fits its neighbour if they differ by less than about 1/8 of the stray jump. */
export const TOLERANCE_SHIFT: i32 = 3;
/** How much nearer a pixel that does not fit is queued again, so that its own surface can still get to it. */
export const DELAY: i32 = 3;
/** Sweeps that smooth the replaced pixels: thin strips at contours need fewer than inpainted tiles. */
export const CONTOUR_SWEEPS: i32 = 4;
export const INPAINT_SWEEPS: i32 = 12;

/** In a quick frame, doubt ends beyond the last jump that is over the stray one, shifted by this. */
export const NEAR_SHIFT: i32 = 3;
/** It goes this many pixels further. */
export const NEAR_MARGIN: i32 = 1;

/** A surface that ends within this many pixels is doubted to the full reach. */
export const THIN_REACH: i32 = 4;

/** A tile whose second differences are all under this many steps is smooth. */
export const LEAST_ROUGHNESS: f64 = 0.2;
export const ROUGHNESS_CLASSES: i32 = 6;
export const INPAINT_MEMORY: i32 = 255;

/** In a quick frame, a cell without motion keeps its levels unless the residual changes one by this many steps. */
export const LEAST_CHANGE: f64 = 0.015;
