// The filter's last layer, and what becomes of its corrections.

import { pollDeadline } from '../../../runtime/deadline';
import { gridHeight, gridStride, isHole, Plane } from '../../../runtime/grid';
import { getF64, getI16, getI32, Pointer, setF64, setI32 } from '../../../runtime/mem';
import { applyLayer } from '../../../runtime/network/layer';
import { toValue } from '../records';
import {
  CELL_BYTES,
  CHANNELS,
  CORRECTIONS,
  cellAt,
  Filter,
  FilterField,
  gridOf,
  originOf,
  quadrantAt,
  SLOT_BYTES,
  Slots,
  TILE_SIDE,
} from './layout';

/** From each cell's channels alone, the corrections of each of its pixels in turn. */
export function projectTiles(output: Slots, input: Slots, count: i32, parameters: Pointer): void {
  for (let at = SLOT_BYTES; at < (count + 1) * SLOT_BYTES; at += CELL_BYTES) {
    pollDeadline(4);
    applyLayer(output + at, CHANNELS, input + at, CHANNELS, parameters, -32768);
  }
}

/** @inline */
function correctionsAt(outputs: Slots, slot: i32, x: i32, y: i32): Pointer {
  return cellAt(outputs, slot, x, y) + 2 * CORRECTIONS * quadrantAt(x, y);
}

/** Adds the corrections to the plane: their sum with an i32 gain each, times `toLevels`. */
export function applyTiles(filter: Filter, outputs: Slots, count: i32, gains: Pointer, toLevels: f64): void {
  const plane = getI32(filter, FilterField.plane);
  const links = getI32(filter, FilterField.uncut);
  const stride = gridStride(gridOf(filter));
  const end = gridHeight(gridOf(filter)) * stride;
  for (let slot = 1; slot <= count; slot++) {
    pollDeadline(TILE_SIDE * TILE_SIDE);
    for (let y = 0, row = originOf(filter, slot); y < TILE_SIDE && row < end; y++, row += stride) {
      for (let x = 0; x < TILE_SIDE; x++) {
        if (isHole(links, row + x)) continue;
        const own = correctionsAt(outputs, slot, x, y);
        const early = getI16(own, 0) * getI32(gains, 0) + getI16(own, 1) * getI32(gains, 1);
        const late = getI16(own, 2) * getI32(gains, 2) + getI16(own, 3) * getI32(gains, 3);
        setI32(plane, row + x, toValue(f64(getI32(plane, row + x)) + f64(early + late) * toLevels));
      }
    }
  }
}

/** @inline */
function addProducts(sums: Pointer, own: Pointer, factor: f64): void {
  setF64(sums, 0, getF64(sums, 0) + factor * f64(getI16(own, 0)));
  setF64(sums, 1, getF64(sums, 1) + factor * f64(getI16(own, 1)));
  setF64(sums, 2, getF64(sums, 2) + factor * f64(getI16(own, 2)));
  setF64(sums, 3, getF64(sums, 3) + factor * f64(getI16(own, 3)));
}

/**
 * For the encoder's least squares, over half of the pixels. It adds to rows of CORRECTIONS f64: one for each correction,
 * of its products with them all; and a last one, of their products with the error in levels.
 */
export function correlateTiles(filter: Filter, outputs: Slots, count: i32, original: Plane, sums: Pointer): void {
  const plane = getI32(filter, FilterField.plane);
  const links = getI32(filter, FilterField.uncut);
  const stride = gridStride(gridOf(filter));
  const end = gridHeight(gridOf(filter)) * stride;
  for (let slot = 1; slot <= count; slot++) {
    for (let y = 0, row = originOf(filter, slot); y < TILE_SIDE && row < end; y++, row += stride) {
      for (let x = (y + (y >> 1)) & 1; x < TILE_SIDE; x += 2) {
        if (isHole(links, row + x)) continue;
        const own = correctionsAt(outputs, slot, x, y);
        for (let i = 0; i < CORRECTIONS; i++) addProducts(sums + 8 * CORRECTIONS * i, own, f64(getI16(own, i)));
        const error = f64(getI32(original, row + x)) - f64(getI32(plane, row + x));
        addProducts(sums + 8 * CORRECTIONS * CORRECTIONS, own, error);
      }
    }
  }
}
