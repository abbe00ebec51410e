// What the host says about a plane to code. Planes hold an i32 a pixel, with zeros for PADDING columns and 3 rows all around.

import { Pointer } from '../../runtime/mem';

/** Columns of zeros between rows: the window's reach. */
export const PADDING: i32 = 6;

/** A record of the fields below. */
export type Job = Pointer;
export enum JobField {
  /** In a decoder it starts as zeros. */
  ranks,
  /** A plane of zeros. */
  misses,
  /** The previous frame's plane, or 0. */
  earlier,
  width,
  height,
  stride,
  /** 1 if each pixel first says whether it changed. */
  isStill,
  model,
  /** The network's, or 0 at normal effort. */
  weights,
}
