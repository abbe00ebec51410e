// The numbers that a decoder of von Mises contours depends on. Changing one makes a new revision of each lossy method.

/** K: the edgels that the line is fitted to. More follows shallow slopes; fewer follows corners. */
export const WINDOW: i32 = 8;
/** ρ and κ_min: the distribution's concentration where the line lies along an axis, and the least that it gets. */
export const MAX_CONCENTRATION: f64 = 2.5;
export const MIN_CONCENTRATION: f64 = 2;
