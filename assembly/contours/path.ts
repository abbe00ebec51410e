// The one chain that the tracer is working on, with what the map says about each of its edgels.

import { Direction } from '../runtime/grid';
import { getF32, getU8, Pointer, setF32, setU8 } from '../runtime/mem';

/** A Direction byte for each of MAX_PATH edgels, then an f32 jump for each. */
export type Path = Pointer;

/** Longer contours become several chains. */
export const MAX_PATH: i32 = 8192;
export const PATH_BYTES: i32 = 5 * MAX_PATH;

/** @inline */
export function pathStep(path: Path, index: i32): Direction {
  return getU8(path, index);
}

/** The jump across an edgel, in units of the square root of the error that one bit is worth. @inline */
export function pathJump(path: Path, index: i32): f64 {
  return f64(getF32(path + MAX_PATH, index));
}

/** @inline */
export function setPathEdgel(path: Path, index: i32, direction: Direction, jump: f64): void {
  setU8(path, index, direction);
  setF32(path + MAX_PATH, index, f32(jump));
}
