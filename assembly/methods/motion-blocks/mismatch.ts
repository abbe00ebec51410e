// The encoder's inner loops, which compare a tile of the source with a prediction of it.

import { HOLE, Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, getU8, Pointer, setF32, setI32 } from '../../runtime/mem';
import { height, links, stride } from './frame';
import { TILE, Tile } from './tile';

/** Differences are cut off here, so that the squares of a tile's sum within an i32. */
export const MAX_DIFFERENCE: i32 = 4095;

/** What `compareTile` writes, as i32: over the measured pixels, their count, and the sums of differences and of squares. */
export type Sums = Pointer;
export const COUNT: i32 = 0;
export const SUM: i32 = 1;
export const SQUARES: i32 = 2;

/** `corner` is the index of the tile's first pixel. Differences count 2^shift levels. */
export function compareTile(sums: Sums, source: Plane, corner: i32, window: Pointer, pitch: i32, shift: i32): void {
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (let y = 0, row = corner; y < TILE && row < height * stride; y++, row += stride) {
    for (let x = 0; x < TILE; x++) {
      if ((getU8(links, row + x) & HOLE) !== 0) continue;
      const difference = (getI32(source, row + x) - getI32(window + y * pitch, x)) >> shift;
      const limited = clamp(difference, -MAX_DIFFERENCE, MAX_DIFFERENCE);
      count++;
      sum += limited;
      squares += limited * limited;
    }
  }
  setI32(sums, COUNT, count);
  setI32(sums, SUM, sum);
  setI32(sums, SQUARES, squares);
}

/** Writes the differences times `gain` as f32, and 0 for holes. */
export function takeResidual(residual: Tile, source: Plane, corner: i32, window: Pointer, pitch: i32, gain: f32): void {
  for (let y = 0, row = corner; y < TILE; y++, row += stride) {
    for (let x = 0; x < TILE; x++) {
      const isMeasured = row < height * stride && (getU8(links, row + x) & HOLE) === 0;
      const difference = isMeasured ? getI32(source, row + x) - getI32(window + y * pitch, x) : 0;
      setF32(residual, y * TILE + x, f32(f32(difference) * gain));
    }
  }
}
