// Finds the pixels that have a jump to their east or south, where tracing may start.

import { CUT_EAST, CUT_SOUTH, Grid, gridHeight, gridStride, LinkMask, Plane } from '../runtime/grid';
import { getI32, getU8, Pointer, setU8 } from '../runtime/mem';

/** Writes a byte for each pixel: its larger linked jump >> `shift`, at most 255, or 0 if under `least`. */
export function measureJumps(
  strengths: Pointer,
  plane: Plane,
  links: LinkMask,
  grid: Grid,
  least: i32,
  shift: i32,
): void {
  const stride = gridStride(grid);
  const count = gridHeight(grid) * stride;
  for (let pixel = 0; pixel < count; pixel++) {
    const cuts = getU8(links, pixel);
    const level = getI32(plane, pixel);
    const east = (cuts & CUT_EAST) === 0 ? abs(getI32(plane, pixel + 1) - level) : 0;
    const south = (cuts & CUT_SOUTH) === 0 ? abs(getI32(plane, pixel + stride) - level) : 0;
    const strength = min(max(east, south) >> shift, 255);
    setU8(strengths, pixel, strength >= least ? strength : 0);
  }
}
