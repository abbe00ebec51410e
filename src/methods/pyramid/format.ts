// Constants of the pyramid's format. Released streams depend on each.

/** The step is 2^(code / this) levels. */
export const STEP_CODES_PER_OCTAVE = 32;
export const STEP_CODE_BITS = 10;
/** The scales that the lowest tier can have instead of 0, the pixels' own. */
export const FLOORS = [2, 3];
/** For each sensitivity: the roughness, in steps, that activates a cell. Active cells cost time, and are predicted better. */
export const ROUGHNESS = [4, 2, 0.6, 0.1];
/** For each scale from 1 on: the share of that roughness that it takes. In the tiers above, every cell is active. */
export const ROUGHNESS_SHARES = [1, 1, 1, 0.5, 0.125];
/** For each softness from 1 on: the passes of diffusion, and their weight in 1/64. */
export const BLUR_PASSES = [1, 1, 1, 2, 2, 2, 4, 4, 6, 8, 10, 12, 16, 22, 30];
export const BLUR_WEIGHTS = [4, 6, 8, 6, 8, 11, 8, 11, 10, 10, 11, 12, 12, 12, 12];
/** How much coarser a tier's step is for each unit of a final blur's variance, over the area of the tier's cells. */
export const FIRST_DULLING = 12;

// From revision 2 on.
export const SECOND_DULLING = 6;
/** For the two lowest sensitivities: the amplitude, in steps, under which a node takes the light network. */
export const LIGHT_AMPLITUDES = [16, 4];
/** At the highest sensitivity: what multiplies the step at each scale from 1 on. The last holds for those above. */
export const TIER_STEPS = [1.125, 1.0625, 1, 0.9375, 0.875];
/** For each of the filter's reaches: how much a tile must bend, in steps, to be filtered. */
export const FILTER_BENDS = [2, 0.04];
/** A gain of 1. */
export const UNIT_GAIN = 8;
