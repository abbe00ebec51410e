// How wide a map's ramps are, which tells the encoder how soft its contours are.

import { Grid, gridHeight, gridStride, gridWidth, LinkMask, Plane } from '../../runtime/grid';
import { getI32, getU8, Pointer, setI32 } from '../../runtime/mem';
import { skipGentle } from './jumps';

/** A ramp is measured over this many pixels on each side of its steepest crack. */
const REACH = 5;
const ROW_PITCH = 3;
const MAX_WEIGHT = 1024;
export const WINDOW_SIDE: i32 = 64;

/** Whether the 2 * REACH + 2 pixels around a crack have no cut. */
function isClear(links: LinkMask, pixel: i32, along: i32): bool {
  for (let i = 0; i <= REACH; i++)
    if (getU8(links, pixel + (i + 1) * along) !== 0 || getU8(links, pixel - i * along) !== 0) return false;
  return true;
}

/**
 * The mean width, in pixels, of the ramps that are steeper than `least`: a ramp's height over its steepest jump. It is
 * 1 for a sharp step, and 2.5 sigma for one under a Gaussian blur. Taller ramps count for more. Each also adds its
 * steepness to the zeroed i32 of its window, in `weights`: too much blur costs most where the ramps are steep.
 */
export function rampWidth(weights: Pointer, plane: Plane, links: LinkMask, grid: Grid, least: i32): f64 {
  const stride = gridStride(grid);
  const columns = (gridWidth(grid) + WINDOW_SIDE - 1) >> ctz(WINDOW_SIDE);
  let heights: f64 = 0;
  let jumps: f64 = 0;
  for (let y = 1; y < gridHeight(grid); y += ROW_PITCH) {
    const end = y * stride + gridWidth(grid);
    for (
      let pixel = skipGentle(plane, y * stride, end, stride, least);
      pixel < end;
      pixel = skipGentle(plane, pixel + 1, end, stride, least)
    ) {
      const level = getI32(plane, pixel);
      const east = abs(getI32(plane, pixel + 1) - level);
      const south = abs(getI32(plane, pixel + stride) - level);
      const jump = max(east, south);
      const along = east > south ? 1 : stride;
      const isPeak =
        jump > abs(level - getI32(plane, pixel - along)) &&
        jump >= abs(getI32(plane, pixel + 2 * along) - getI32(plane, pixel + along));
      if (!isPeak || !isClear(links, pixel, along)) continue;
      // The ramp ends where it turns back, or is less than an eighth as steep.
      const sign = getI32(plane, pixel + along) > level ? 1 : -1;
      let rise = jump;
      for (let side = -along; side <= along; side += 2 * along) {
        for (let i = 1; i <= REACH; i++) {
          const next = sign * (getI32(plane, pixel + i * side + along) - getI32(plane, pixel + i * side));
          if (8 * next < jump) break;
          rise += next;
        }
      }
      const window = (y >> ctz(WINDOW_SIDE)) * columns + ((pixel - y * stride) >> ctz(WINDOW_SIDE));
      setI32(weights, window, getI32(weights, window) + min(i32(jump / least), MAX_WEIGHT));
      heights += f64(rise) * f64(rise);
      jumps += f64(rise) * f64(jump);
    }
  }
  return jumps > 0 ? heights / jumps : 1;
}
