// The constants of the corrections' format.

/** A bend under this share of the bound has class 0. Each doubling from there adds 1. */
export const LEAST_BEND: f64 = 0.5;
export const MAX_BEND_CLASS: i32 = 6;
/** How many bits a counter remembers. */
export const FLAG_MEMORY: i32 = 1023;
export const VALUE_MEMORY: i32 = 255;
/** A step is that of the bound this many bounds nearer to 0, where it may be tighter. */
export const STEP_REACH: f64 = 3;
/** A float's step, in bounds. The rest is room for rounding. */
export const FLOAT_STEP: f64 = 1.96875;
/** The mixers' learning rate, and the weight that each counter starts with, of 65,536. */
export const MIXER_RATE: i32 = 12;
export const FIRST_WEIGHT: i32 = 26000;
