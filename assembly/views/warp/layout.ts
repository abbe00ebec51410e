// What the host has to know to lay out the renderer's memory.

import { Pointer } from '../../runtime/mem';

/** The fields below, of four bytes each. The target has only the first six. */
export type View = Pointer;
export const WIDTH: i32 = 0;
export const HEIGHT: i32 = 1;
export const STRIDE: i32 = 2;
export const COLORS: i32 = 3;
export const NEARNESS: i32 = 4;
export const JUMP: i32 = 5;
export const WARPED: i32 = 6;
export const FORWARD: i32 = 8;
export const BACKWARD: i32 = 20;
export const VIEW_WORDS: i32 = 32;

/** Shares count 1/256. */
export const SHARE_BITS: i32 = 8;
export const WHOLE: i32 = 1 << SHARE_BITS;
