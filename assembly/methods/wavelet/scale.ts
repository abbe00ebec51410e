// One scale of the wavelet pyramid. Each row holds its even samples and then, from half the stride on, its odd ones,
// so that lifting reads whole vectors along both axes. A cell is the 2×2 samples at one even position.

import { LinkMask } from '../../runtime/grid';
import { getF32, getI32, Pointer } from '../../runtime/mem';

/** A record of the fields below. The next coarser scale's record follows it. */
export type Scale = Pointer;
/** An f32 for each sample of every scale. One index serves these and the link mask. */
export type Coefficients = Pointer;
/** A count, then that many entries: twice a sample's index, plus 1 if its reference comes after it. */
export type Orphans = Pointer;

export const WIDTH: i32 = 0;
export const HEIGHT: i32 = 1;
/** A multiple of 32. Each half of a row ends in 3 or more holes. */
export const STRIDE: i32 = 2;
/** The index of sample (0, 0). */
export const ORIGIN: i32 = 3;
export const LINKS: i32 = 4;
export const ROW_ORPHANS: i32 = 5;
export const COLUMN_ORPHANS: i32 = 6;
/** Three f32: the norm of each band's basis functions, away from contours. */
export const NORMS: i32 = 7;
export const SCALE_BYTES: i32 = 40;

/** Rows of holes above and below a scale. */
export const MARGIN_ROWS: i32 = 5;

/** The stride for a width. @inline */
export function strideFor(width: i32): i32 {
  return 2 * ((((width + 1) >> 1) + 18) & ~15);
}

/** @inline */
export function orphansBytes(capacity: i32): i32 {
  return 4 + 4 * capacity;
}

/** The details of a cell are its samples at odd x, at odd y, and at both. */
export const BANDS: i32 = 3;

/** @inline */
export function widthOf(scale: Scale): i32 {
  return getI32(scale, WIDTH);
}

/** @inline */
export function heightOf(scale: Scale): i32 {
  return getI32(scale, HEIGHT);
}

/** @inline */
export function strideOf(scale: Scale): i32 {
  return getI32(scale, STRIDE);
}

/** @inline */
export function linksOf(scale: Scale): LinkMask {
  return getI32(scale, LINKS);
}

/** @inline */
export function coarser(scale: Scale): Scale {
  return scale + SCALE_BYTES;
}

/** The coarsest scale, which is one sample. @inline */
export function isRoot(scale: Scale): bool {
  return widthOf(scale) + heightOf(scale) === 2;
}

/** @inline */
export function rowAt(scale: Scale, y: i32): i32 {
  return getI32(scale, ORIGIN) + y * strideOf(scale);
}

/** The index of a cell's even sample. The root's cell lies so that its one sample counts as a detail. @inline */
export function cellAt(scale: Scale, x: i32, y: i32): i32 {
  return rowAt(scale, 2 * y) + x - (isRoot(scale) ? strideOf(scale) >> 1 : 0);
}

/** @inline */
export function detailOf(cell: i32, band: i32, stride: i32): i32 {
  return cell + (band + 1) * (stride >> 1);
}

/** What an error of 1 in a detail does to the map, as a root of a sum of squares. @inline */
export function normOf(scale: Scale, band: i32): f64 {
  return f64(getF32(scale, NORMS + band));
}
