// The filter that follows decoding. It evens out the seams between blocks, and never crosses a contour.

import { pollDeadline } from '../../runtime/deadline';
import {
  CUT_EAST,
  CUT_NORTH,
  CUT_SOUTH,
  CUT_WEST,
  Grid,
  gridHeight,
  gridStride,
  gridWidth,
  HOLE,
  LinkMask,
  Plane,
} from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, getU8, setI32 } from '../../runtime/mem';

/**
 * One round: a pixel moves towards its neighbours, by at most `limit` for each. Only pairs of opposite neighbours
 * count, so a plane stays as it is right up to a contour.
 */
export function smoothLevels(from: Plane, to: Plane, links: LinkMask, grid: Grid, limit: i32): void {
  const width = gridWidth(grid);
  const height = gridHeight(grid);
  const stride = gridStride(grid);
  for (let row = 0; row < height * stride; row += stride) {
    pollDeadline(width);
    for (let pixel = row; pixel < row + width; pixel++) {
      const own = getI32(from, pixel);
      const cuts = getU8(links, pixel);
      let pull = 4;
      if ((cuts & (CUT_EAST | CUT_WEST)) === 0) {
        pull +=
          clamp(getI32(from, pixel - 1) - own, -limit, limit) + clamp(getI32(from, pixel + 1) - own, -limit, limit);
      }
      if ((cuts & (CUT_NORTH | CUT_SOUTH)) === 0) {
        pull +=
          clamp(getI32(from, pixel - stride) - own, -limit, limit) +
          clamp(getI32(from, pixel + stride) - own, -limit, limit);
      }
      setI32(to, pixel, own + (pull >> 3));
    }
  }
}

/** The squared error that is left once `levels` are rounded to whole samples, `quantum` apart, or not at all for 0. */
export function roundedError(source: Plane, levels: Plane, links: LinkMask, grid: Grid, quantum: i32): f64 {
  const width = gridWidth(grid);
  const height = gridHeight(grid);
  const stride = gridStride(grid);
  const mask = -max(quantum, 1);
  let sum: f64 = 0;
  for (let row = 0; row < height * stride; row += stride) {
    for (let pixel = row; pixel < row + width; pixel++) {
      const error = f64((getI32(levels, pixel) - getI32(source, pixel) + (quantum >> 1)) & mask);
      if ((getU8(links, pixel) & HOLE) === 0) sum += error * error;
    }
  }
  return sum;
}
