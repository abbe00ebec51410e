// The kinds of hole, which lossy methods keep apart.

import { Pointer } from '../../../runtime/mem';

/** A byte for each pixel of a grid: one of the kinds below. The padding and the margins hold MEASURED. */
export type Kinds = Pointer;

export const MEASURED: i32 = 0;
/** The map's `invalid` value. */
export const MARKED: i32 = 1;
export const NOT_A_NUMBER: i32 = 2;
export const PLUS_INFINITY: i32 = 3;
export const MINUS_INFINITY: i32 = 4;
/** Where `invalid` is 0. */
export const MINUS_ZERO: i32 = 5;
/** Not a hole, but set aside like one: a float far beyond all the others, such as a renderer's sky. */
export const FAR: i32 = 6;
export const KIND_COUNT: i32 = 7;
