// The numbers that a decoder of `diffusion` depends on. Changing one makes a new revision.

/** Each takes time in proportion to the frame, however few bytes it has. */
export const MAX_LAYERS = 8;
/** Jacobi sweeps at full size. Each halving doubles them, up to the limit, so all scales cost under twice as many. */
export const SWEEPS = 4;
export const MAX_COARSE_SWEEPS = 32;
