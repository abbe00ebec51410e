// The fixed start of the engine's memory, which all kernel libraries share. The arena follows it.

import { Pointer } from './mem';

// The first 64 bytes stay zero, so that a missing record can be read at address 0.

/** The range coder's registers. */
export const CODER_STATE: Pointer = 64;
/** The mixer's inputs and last output. */
export const MIXER_STATE: Pointer = 128;
export const RATE_TABLE: Pointer = 1024;
export const STRETCH_TABLE: Pointer = RATE_TABLE + 2 * 1024;
export const COST_TABLE: Pointer = STRETCH_TABLE + 2 * 4096;
export const SQUASH_TABLE: Pointer = COST_TABLE + 2 * 4096;
export const ARENA_START: Pointer = 32768;
