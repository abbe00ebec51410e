// The restoration filter: a small convolutional network that takes the quantiser's error out of the decoded plane.
// It works on cells of 2×2 pixels, and only in the tiles where the plane bends.

import { Grid, gridStride, gridWidth } from '../../../runtime/grid';
import { getI32, Pointer } from '../../../runtime/mem';

/** A record of the fields below. */
export type Filter = Pointer;
export enum FilterField {
  grid,
  plane,
  /** The links before the contours were cut, and after. */
  uncut,
  cut,
  /** An i32 for each tile, and for a ring of tiles around the frame: its slot, or 0 if it is not filtered. */
  slots,
  /** An i32 for each slot from 1 on: its tile's first pixel. */
  origins,
}

/** SLOT_BYTES for each slot: CHANNELS activations for each cell, in raster order. Slot 0 holds zeros. */
export type Slots = Pointer;

/** In pixels, and in cells. */
export const TILE_SIDE: i32 = 8;
export const TILE_CELLS: i32 = 4;
export const CHANNELS: i32 = 16;
/** Those that the first layer reads: three for each of a cell's pixels. */
export const INPUT_CHANNELS: i32 = 12;
export const CELL_BYTES: i32 = 2 * CHANNELS;
export const SLOT_BYTES: i32 = TILE_CELLS * TILE_CELLS * CELL_BYTES;
/** A tile's cells and the ring around them. */
export const WINDOW_CELLS: i32 = TILE_CELLS + 2;
export const WINDOW_BYTES: i32 = WINDOW_CELLS * WINDOW_CELLS * CELL_BYTES;
/** The last layer gives each pixel this many corrections, which the stream's gains mix. */
export const CORRECTIONS: i32 = 4;
/** A step, in the units of the inputs and the corrections. */
export const STEP_UNITS: i32 = 1024;

/** @inline */
export function gridOf(filter: Filter): Grid {
  return getI32(filter, FilterField.grid);
}

/** @inline */
export function originOf(filter: Filter, slot: i32): i32 {
  return getI32(getI32(filter, FilterField.origins), slot);
}

/** The length of a row of `slots`. @inline */
export function slotColumns(filter: Filter): i32 {
  return ((gridWidth(gridOf(filter)) + TILE_SIDE - 1) >> ctz(TILE_SIDE)) + 2;
}

/** The address of the entry in `slots` for the tile that starts at a pixel. @inline */
export function slotEntry(filter: Filter, origin: i32): Pointer {
  const y = i32(origin / gridStride(gridOf(filter)));
  const x = origin - y * gridStride(gridOf(filter));
  const tile = ((y >> ctz(TILE_SIDE)) + 1) * slotColumns(filter) + (x >> ctz(TILE_SIDE)) + 1;
  return getI32(filter, FilterField.slots) + 4 * tile;
}

/** The activations of the cell that holds pixel (x, y) of a tile. @inline */
export function cellAt(slots: Slots, slot: i32, x: i32, y: i32): Pointer {
  return slots + slot * SLOT_BYTES + ((y >> 1) * TILE_CELLS + (x >> 1)) * CELL_BYTES;
}

/** Which of its cell's four pixels that is. @inline */
export function quadrantAt(x: i32, y: i32): i32 {
  return 2 * (y & 1) + (x & 1);
}
