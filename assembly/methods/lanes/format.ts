// The constants of the lane coder's format. docs/format/lanes.md uses the same names.

/** Steps that share a mode. */
export const SPAN: i32 = 16;
export const MODE_MEMORY: i32 = 255;

/** A slope is believed within this, plus the activity shifted by REACH_SHIFT. */
export const LEAST_REACH: i32 = 2;
export const REACH_SHIFT: i32 = 3;
/** A neighbour lies on another surface if it is this much further off than the reach and the slopes. */
export const FAR_MARGIN: i32 = 2;
/** In quarters of a rank. */
export const MAX_MISS: i32 = 2047;
/** What a change of slope can add to a class's measure, before doubling. */
export const MAX_BEND: i32 = 8;
/** From this class on, every second one adds a raw bit to the residual. */
export const FIRST_RAW_CLASS: i32 = 12;

/** What a symbol adds to its count. The counts are halved when their sum is over MAX_TOTAL. */
export const INCREMENT: i32 = 16;
export const MAX_TOTAL: i32 = 32768;
/** A table is built again when a token has come as often as its count or the total, each shifted by these. */
export const GROWTH_SHIFT: i32 = 6;
export const PATIENCE_SHIFT: i32 = 9;

/** The same roles in a plane of words, whose misses are in ranks. */
export const WORD_LEAST_REACH: f64 = 2;
export const WORD_REACH_SHARE: f64 = 1;
