// The constants that a decoder of hinted contours depends on.

/** The largest shift each way. Time goes with its square. */
export const REACH: i32 = 3;
/** Scores count 1/64 of an octave of a shift's weight. They lose 1/8 at each edgel, so they stay under 8 gains. */
export const MATCH_GAIN: i32 = 96;
export const SHIFT_PENALTY: i32 = 24;
/** The most steps for which the hint's network follows the prediction's contour. */
export const SIGHT: i32 = 16;
/** Steps of that contour that are inputs one by one, ahead and behind. The rest are summed. */
export const STEPS_AHEAD: i32 = 7;
export const STEPS_BEHIND: i32 = 6;
/** The context that stands for an output of 0. */
export const EVEN_CONTEXT: i32 = 37;

/** The light hint's shifts reach this far each way, and one further to the east. */
export const SPAN: i32 = 3;
/** What a shift's nearness loses for each pixel, and a move's favour for each unit of rank. */
export const NEARNESS_FALL: i32 = 24;
export const FAVOR_FALL: i32 = 6;
/** Its agreement follows the last 2^this moves. */
export const AGREEMENT_MEMORY: i32 = 4;
/** One input grows by SURE_GAIN for each unit by which the best rank is over SURE_RANK. */
export const SURE_RANK: i32 = 224;
export const SURE_GAIN: i32 = 8;
