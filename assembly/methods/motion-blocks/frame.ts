// The frame that the library is working on, divided into tiles of 8×8 pixels, and the library's working memory.

import { Grid, gridHeight, gridStride, gridWidth, LinkMask, Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { TRANSFORMS } from './format';
import { copyClamped, copyTile, TAPS, TILE, TILE_BYTES, TILE_PIXELS, TILE_SHIFT, Tile, WINDOW_SIDE } from './tile';

/** An i32 for each tap of each quarter of a pixel. */
export const FILTERS: i32 = 0;
/** For each transform along one axis, a Tile of f32 with a basis vector in each row, and then its transpose. */
export const BASES: i32 = FILTERS + 4 * 4 * TAPS;
/** For each transform of a tile, a byte for each coefficient: its set of contexts, but for the class of its gradient. */
export const SETS: i32 = BASES + 3 * 2 * TILE_BYTES;
export const TABLE_BYTES: i32 = SETS + TRANSFORMS * TILE_PIXELS;
const WINDOW = TABLE_BYTES;
const SPARE_TILES = WINDOW + 4 * WINDOW_SIDE * WINDOW_SIDE;
export const WORK_BYTES: i32 = SPARE_TILES + 12 * TILE_BYTES;

export let width: i32 = 0;
export let height: i32 = 0;
export let stride: i32 = 0;
export let links: LinkMask = 0;
/** In tiles. */
export let columns: i32 = 0;
export let rows: i32 = 0;
/** The quantiser step, in levels. */
export let step: f64 = 1;
export let perStep: f64 = 1;
/** WORK_BYTES, which start with the tables. */
export let work: Pointer = 0;

export function openTiles(grid: Grid, frameLinks: LinkMask, frameStep: f64, memory: Pointer): void {
  width = gridWidth(grid);
  height = gridHeight(grid);
  stride = gridStride(grid);
  links = frameLinks;
  columns = (width + TILE - 1) >> TILE_SHIFT;
  rows = (height + TILE - 1) >> TILE_SHIFT;
  step = frameStep;
  perStep = 1 / step;
  work = memory;
}

/** Room for a stage's tiles, which follow each other. @inline */
export function spareTile(index: i32): Tile {
  return work + SPARE_TILES + index * TILE_BYTES;
}

/** The bytes from row to row of the last window. */
export let windowPitch: i32 = 0;

function gatherWindow(plane: Plane, left: i32, top: i32, reach: i32): Pointer {
  windowPitch = 4 * WINDOW_SIDE;
  const corner = work + WINDOW + reach * (windowPitch + 4);
  for (let y = -reach; y < TILE + reach; y++) {
    const row = plane + 4 * clamp(top + y, 0, height - 1) * stride;
    copyClamped(corner + 4 * (y * WINDOW_SIDE - reach), row, left - reach, width - 1);
  }
  return corner;
}

/**
 * The address of a tile's first pixel, with up to 4 more on every side. Beyond its border, a plane repeats its
 * outermost pixels. It is valid until the next call. @inline
 */
export function windowAt(plane: Plane, left: i32, top: i32, reach: i32): Pointer {
  if (min(left, top) < reach || max(left - width, top - height) > -TILE - reach)
    return gatherWindow(plane, left, top, reach);
  windowPitch = 4 * stride;
  return plane + 4 * (top * stride + left);
}

/** Writes the pixels of a tile that lie in the frame. */
export function putTile(plane: Plane, left: i32, top: i32, tile: Tile): void {
  const corner = plane + 4 * (top * stride + left);
  if (min(left, top) >= 0 && max(left - width, top - height) <= -TILE) {
    copyTile(corner, 4 * stride, tile, 4 * TILE);
    return;
  }
  for (let y = max(-top, 0); y < min(height - top, TILE); y++) {
    for (let x = max(-left, 0); x < min(width - left, TILE); x++)
      setI32(corner, y * stride + x, getI32(tile, y * TILE + x));
  }
}
