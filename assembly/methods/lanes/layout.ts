// The lane coder's memory. A frame is coded in bands of eight rows, one in each lane. Each lane runs SKEW pixels behind
// the one above, so at every step the eight pixels have all their neighbours above, and none depends on another.

import { Pointer } from '../../runtime/mem';
import { SPAN } from './format';

export const LANES: i32 = 8;
export const SKEW: i32 = 4;
/** An i16 for each lane. */
export const VECTOR: i32 = 16;

/** @inline */
export function stepsOf(width: i32): i32 {
  return (width + SKEW * (LANES - 1) + SPAN - 1) & -SPAN;
}

/**
 * What the pixels of each step leave for later ones. A field is two vectors: that of the band above, then this band's.
 * So the row above is the same field two bytes earlier, and every neighbour is one load.
 */
export type Trail = Pointer;
/** The rank; for a hole, its prediction. */
export const VALUE: i32 = 0;
/** The rise from the west and from the north. Across a contour, that of the neighbour on this side. */
export const SLOPE_X: i32 = 2 * VECTOR;
export const SLOPE_Y: i32 = 4 * VECTOR;
/** How far the prediction was off, in quarters. */
export const MISS: i32 = 6 * VECTOR;
/** The top four bits: whether this pixel and the three to its west are measured. Bit 0: whether it was unchanged. */
export const FLAGS: i32 = 8 * VECTOR;
export const STEP_BYTES: i32 = 10 * VECTOR;

/** Offsets from a step's cursor, which trails it so that they are all positive. */
export const FOR_NEXT_BAND: i32 = 0;
export const HERE: i32 = SKEW * LANES * STEP_BYTES + VECTOR;
export const W: i32 = HERE - STEP_BYTES;
export const WW: i32 = W - STEP_BYTES;
export const N: i32 = HERE - SKEW * STEP_BYTES - 2;
export const NW: i32 = N - STEP_BYTES;
export const NE: i32 = N + STEP_BYTES;
export const NEE: i32 = NE + STEP_BYTES;
export const NN: i32 = N - SKEW * STEP_BYTES - 2;
export const NNE: i32 = NN + STEP_BYTES;

export function trailBytes(width: i32): i32 {
  return (stepsOf(width) + SKEW * LANES) * STEP_BYTES;
}

/** Slopes, then the reference at the pixel and to its east. */
export const SLOPE_TAPS: i32 = 14;
export const TAPS: i32 = SLOPE_TAPS + 2;

export const TOKENS: i32 = 16;
/** By the reference, the neighbours that equal the guess, the class and the guess's fraction. */
export const SMOOTH_CONTEXTS: i32 = 512;
const REFERENCE_KINDS: i32 = 7;
/** Beside a contour, or where the surface is rough. */
export const FIRST_COARSE_CONTEXT: i32 = REFERENCE_KINDS * SMOOTH_CONTEXTS;
/** Beside a hole. */
export const FIRST_HOLE_CONTEXT: i32 = FIRST_COARSE_CONTEXT + 128;
export const ALL_MEASURED: i32 = 31;
/** A pattern that no pixel beside a hole has. */
export const OUTSIDE_CONTEXT: i32 = FIRST_HOLE_CONTEXT + ALL_MEASURED;
export const CONTEXTS: i32 = FIRST_HOLE_CONTEXT + 3 * 128;

/** Registers, small tables and the adaptive model, at fixed offsets so that one pointer reaches them all. */
export type Coder = Pointer;
/** A vector for each tap. */
export const WEIGHTS: i32 = 0;
/** An i32 for each lane. */
export const STATES: i32 = WEIGHTS + TAPS * VECTOR;
/** Vectors by which a step hands its lanes to scalar code. An entry is a context times TOKENS, plus a token. */
export const ENTRIES: i32 = STATES + 2 * VECTOR;
export const BASES: i32 = ENTRIES + VECTOR;
export const CORRECTIONS: i32 = BASES + VECTOR;
export const GUESSES: i32 = CORRECTIONS + VECTOR;
/** The neighbour on another surface, or the base. */
export const OTHERS: i32 = GUESSES + VECTOR;
export const CLASSES: i32 = OTHERS + VECTOR;
/** -1 where residuals are negated. */
export const FLIPS: i32 = CLASSES + VECTOR;
export const RANKS: i32 = FLIPS + VECTOR;
/** i32: where the next word and the next raw bit are, and where the encoder logs its next symbols. */
export const NEXT_WORD: i32 = RANKS + VECTOR;
export const NEXT_RAW_BYTE: i32 = NEXT_WORD + 4;
export const NEXT_RAW_BIT: i32 = NEXT_RAW_BYTE + 4;
export const NEXT_SYMBOL: i32 = NEXT_RAW_BIT + 4;
/** Bytes: the class of a measure, shifted by 1, 4 and 8. */
export const CLASS_TABLES: i32 = NEXT_WORD + VECTOR;
/** Signed bytes for each token: the least residual that it covers, and its raw bits. */
export const TOKEN_FIRSTS: i32 = CLASS_TABLES + 3 * VECTOR;
export const TOKEN_BITS: i32 = TOKEN_FIRSTS + TOKENS;
/** Byte shuffles, by the set of four lanes that take a word or give one. */
export const SPREADS: i32 = TOKEN_BITS + TOKENS;
export const GATHERS: i32 = SPREADS + 16 * VECTOR;
/** From here on it passes from frame to frame. */
export const MODEL: i32 = 2048;
/** A u16 for each entry: where its slots start, of 2^15. A row of zeros follows. */
export const STARTS: i32 = MODEL;
/** An i32 for each entry: its count, and in the high half a countdown. Below 0, its context's table is due. */
export const COUNTS: i32 = STARTS + 2 * TOKENS * (CONTEXTS + 1);
export const MODE_COUNTERS: i32 = COUNTS + 4 * TOKENS * CONTEXTS;
export const CODER_BYTES: i32 = MODE_COUNTERS + 4 * 32;

export const SLOT_BITS: i32 = 15;
export const SLOT_MASK: i32 = (1 << SLOT_BITS) - 1;
/** A state is from this to 2^31 - 1, and moves by 16-bit words. */
export const LEAST_STATE: i32 = 1 << SLOT_BITS;
