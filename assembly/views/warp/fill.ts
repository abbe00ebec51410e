// Fills gaps from the background: holes in a source's depth, and the areas of the target that no source covers.

import { round } from '../../runtime/math';
import { copyBytes, fillBytes, getF32, getI32, getU8, Pointer, setF32, setI32, setU8 } from '../../runtime/mem';
import { View } from './layout';
import { nextGap } from './nearness';
import { EMPTY, heightOf, jumpOf, NearnessPlane, strideOf, widthOf } from './view';

/** Scratch: the four pixels that bound a gap and their distances, as i32, then a weight for each, as f32. */
const PIXELS = 0;
const DISTANCES = 4;
const WEIGHTS = 8;
/** Then two rows of i32: for each column, the rows above and below its current gap. */
const COLUMNS = 12;

let bounds: i32 = 0;

/** @inline */
function addBound(scratch: Pointer, pixel: i32, distance: i32): void {
  setI32(scratch, PIXELS + bounds, pixel);
  setI32(scratch, DISTANCES + bounds, distance);
  bounds++;
}

/** Mixes the bounds' colours by their closeness, with little weight on those in front of the farthest. */
function paint(view: View, known: NearnessPlane, colors: Pointer, pixel: i32, farthest: f32, scratch: Pointer): void {
  let total: f64 = 0;
  for (let i = 0; i < bounds; i++) {
    const ahead = (f64(getF32(known, getI32(scratch, PIXELS + i))) - f64(farthest)) / f64(jumpOf(view));
    const weight = f32(1 / (f64(getI32(scratch, DISTANCES + i)) * (1 + ahead * ahead)));
    setF32(scratch, WEIGHTS + i, weight);
    total += f64(weight);
  }
  for (let channel = 0; channel < 4; channel++) {
    let sum: f64 = 0;
    for (let i = 0; i < bounds; i++) {
      sum += f64(getF32(scratch, WEIGHTS + i)) * f64(getU8(colors, 4 * getI32(scratch, PIXELS + i) + channel));
    }
    setU8(colors, 4 * pixel + channel, round(sum / total));
  }
}

/** Fills the gaps that have a known pixel in their row or column, and returns the number of the others. */
function fillInSight(view: View, plane: NearnessPlane, colors: Pointer, known: NearnessPlane, scratch: Pointer): i32 {
  const width = widthOf(view);
  const height = heightOf(view);
  const stride = strideOf(view);
  const above = scratch + 4 * COLUMNS;
  const below = above + 4 * stride;
  let unseen = 0;
  fillBytes(below, 0, 4 * width);
  for (let y = 0; y < height; y++) {
    const row = y * stride;
    for (let start = nextGap(known + 4 * row, 0, width); start < width; ) {
      let end = start;
      while (end < width && getF32(known, row + end) === EMPTY) end++;
      for (let x = start; x < end; x++) {
        if (getI32(below, x) <= y) {
          let next = y + 1;
          while (next < height && getF32(known, next * stride + x) === EMPTY) next++;
          setI32(above, x, y - 1);
          setI32(below, x, next);
        }
        bounds = 0;
        if (start > 0) addBound(scratch, row + start - 1, x - start + 1);
        if (end < width) addBound(scratch, row + end, end - x);
        if (getI32(above, x) >= 0) addBound(scratch, getI32(above, x) * stride + x, y - getI32(above, x));
        if (getI32(below, x) < height) addBound(scratch, getI32(below, x) * stride + x, getI32(below, x) - y);
        if (bounds === 0) {
          unseen++;
          continue;
        }
        let farthest = getF32(known, getI32(scratch, PIXELS));
        for (let i = 1; i < bounds; i++) farthest = min(farthest, getF32(known, getI32(scratch, PIXELS + i)));
        setF32(plane, row + x, farthest);
        if (colors !== 0) paint(view, known, colors, row + x, farthest, scratch);
      }
      start = nextGap(known + 4 * row, end, width);
    }
  }
  return unseen;
}

/** Fills `plane`, and `colors` unless that is 0. `spare` is another plane. Returns 0 if there was nothing to fill from. */
export function fillGaps(view: View, plane: NearnessPlane, colors: Pointer, spare: Pointer, scratch: Pointer): i32 {
  // One round completes the row and the column of any known pixel, and every pixel is in sight of those.
  for (let rounds = 0; rounds < 2; rounds++) {
    copyBytes(spare, plane, 4 * heightOf(view) * strideOf(view));
    if (fillInSight(view, plane, colors, spare, scratch) === 0) return 1;
  }
  return 0;
}
