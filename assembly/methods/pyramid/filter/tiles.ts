// Chooses the tiles to filter, and makes their inputs.

import { pollDeadline } from '../../../runtime/deadline';
import { Direction, EAST, gridHeight, gridStride, gridWidth, NORTH, Plane, SOUTH, WEST } from '../../../runtime/grid';
import { clamp, clampF64 } from '../../../runtime/math';
import { fillBytes, getI32, getU8, setI16, setI32 } from '../../../runtime/mem';
import { FILTER_KNEE, FILTER_LIMIT } from '../format';
import { bendOf } from './bends';
import {
  cellAt,
  Filter,
  FilterField,
  gridOf,
  originOf,
  quadrantAt,
  SLOT_BYTES,
  Slots,
  STEP_UNITS,
  slotEntry,
  TILE_SIDE,
} from './layout';

/** Gives a slot to each tile that bends by `least` levels or more, in zeroed `slots`. Returns how many there are. */
export function markTiles(filter: Filter, least: i32): i32 {
  const plane = getI32(filter, FilterField.plane);
  const uncut = getI32(filter, FilterField.uncut);
  const width = gridWidth(gridOf(filter));
  const height = gridHeight(gridOf(filter));
  const stride = gridStride(gridOf(filter));
  let count = 0;
  for (let top = 0; top < height; top += TILE_SIDE) {
    pollDeadline(width);
    for (let origin = top * stride; origin < top * stride + width; origin += TILE_SIDE) {
      if (bendOf(plane + 4 * origin, uncut + origin, stride, min(height - top, TILE_SIDE)) < least) continue;
      setI32(slotEntry(filter, origin), 0, ++count);
      setI32(getI32(filter, FilterField.origins), count, origin);
    }
  }
  return count;
}

/** The rise to a neighbour, if `cuts` has that direction's bit. @inline */
function riseIf(plane: Plane, offset: i32, cuts: i32, direction: Direction): i32 {
  return i32(getI32(plane, offset) - getI32(plane, 0)) & -((cuts >> direction) & 1);
}

/** Errors stay under a step however tall a ramp is, so tall ones are compressed. @inline */
function inputOf(rise: i32, toUnits: f64): i32 {
  const units = i32(clampF64(f64(rise) * toUnits, -f64(FILTER_LIMIT), f64(FILTER_LIMIT)));
  return (3 * clamp(units, -FILTER_KNEE, FILTER_KNEE) + units) >> 2;
}

/**
 * Each pixel's inputs are its rises to the east and to the south, and the sum of those across contours. If the filter
 * `keepsContours`, the first two stop at them, and the third tells no more than the sign of a large jump.
 */
export function readTiles(filter: Filter, inputs: Slots, count: i32, step: f64, keepsContours: i32): void {
  const plane = getI32(filter, FilterField.plane);
  const uncut = getI32(filter, FilterField.uncut);
  const cut = getI32(filter, FilterField.cut);
  const followed = keepsContours !== 0 ? cut : uncut;
  const limit = keepsContours !== 0 ? STEP_UNITS >> 1 : FILTER_LIMIT;
  const stride = gridStride(gridOf(filter));
  const end = gridHeight(gridOf(filter)) * stride;
  const toUnits = f64(STEP_UNITS) / step;
  for (let slot = 1; slot <= count; slot++) {
    pollDeadline(TILE_SIDE * TILE_SIDE);
    fillBytes(inputs + slot * SLOT_BYTES, 0, SLOT_BYTES);
    for (let y = 0, row = originOf(filter, slot); y < TILE_SIDE && row < end; y++, row += stride) {
      for (let x = 0; x < TILE_SIDE; x++) {
        const at = plane + 4 * (row + x);
        const channels = cellAt(inputs, slot, x, y) + 2 * quadrantAt(x, y);
        const linked = ~getU8(followed, row + x);
        setI16(channels, 0, inputOf(riseIf(at, 1, linked, EAST), toUnits));
        setI16(channels, 4, inputOf(riseIf(at, stride, linked, SOUTH), toUnits));
        const contours = getU8(cut, row + x) & ~getU8(uncut, row + x);
        if (contours === 0) continue;
        const level = i32(riseIf(at, 1, contours, EAST) + riseIf(at, -1, contours, WEST));
        const upright = i32(riseIf(at, stride, contours, SOUTH) + riseIf(at, -stride, contours, NORTH));
        setI16(channels, 8, clamp(inputOf(i32(level + upright), toUnits), -limit, limit));
      }
    }
  }
}
