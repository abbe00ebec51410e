// One level of the wavelet pyramid. Each row holds its even samples and then, from half the stride on, its odd ones,
// so that lifting reads whole vectors along both axes. A cell is the 2×2 samples at one even position.

import { LinkMask } from '../../runtime/grid';
import { getF32, getI32, Pointer } from '../../runtime/mem';

/** A record of the fields below. The next coarser level's record follows it. */
export type Level = Pointer;
/** An f32 for each sample of every level. One index serves these and the link mask. */
export type Coefficients = Pointer;
/** A count, then that many entries: twice a sample's index, plus 1 if its reference comes after it. */
export type Orphans = Pointer;

export const WIDTH: i32 = 0;
export const HEIGHT: i32 = 1;
/** A multiple of 32. Each half of a row ends in 3 or more holes, and 5 rows of holes lie above and below. */
export const STRIDE: i32 = 2;
/** The index of sample (0, 0). */
export const ORIGIN: i32 = 3;
export const LINKS: i32 = 4;
export const ROW_ORPHANS: i32 = 5;
export const COLUMN_ORPHANS: i32 = 6;
/** Three f32: the norm of each band's basis functions, away from contours. */
export const NORMS: i32 = 7;
export const LEVEL_BYTES: i32 = 40;

/** The details of a cell are its samples at odd x, at odd y, and at both. */
export const BANDS: i32 = 3;

/** @inline */
export function widthOf(level: Level): i32 {
  return getI32(level, WIDTH);
}

/** @inline */
export function heightOf(level: Level): i32 {
  return getI32(level, HEIGHT);
}

/** @inline */
export function strideOf(level: Level): i32 {
  return getI32(level, STRIDE);
}

/** @inline */
export function linksOf(level: Level): LinkMask {
  return getI32(level, LINKS);
}

/** @inline */
export function coarser(level: Level): Level {
  return level + LEVEL_BYTES;
}

/** The coarsest level, which is one sample. @inline */
export function isRoot(level: Level): bool {
  return widthOf(level) + heightOf(level) === 2;
}

/** @inline */
export function rowAt(level: Level, y: i32): i32 {
  return getI32(level, ORIGIN) + y * strideOf(level);
}

/** The index of a cell's even sample. The root's cell lies so that its one sample counts as a detail. @inline */
export function cellAt(level: Level, x: i32, y: i32): i32 {
  return rowAt(level, 2 * y) + x - (isRoot(level) ? strideOf(level) >> 1 : 0);
}

/** @inline */
export function detailOf(cell: i32, band: i32, stride: i32): i32 {
  return cell + (band + 1) * (stride >> 1);
}

/** What an error of 1 in a detail does to the map, as a root of a sum of squares. @inline */
export function normOf(level: Level, band: i32): f64 {
  return f64(getF32(level, NORMS + band));
}
