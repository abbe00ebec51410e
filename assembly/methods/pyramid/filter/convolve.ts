// One 3×3 layer of the filter, tile by tile. The cells of a tile without a slot count as zeros.

import { pollDeadline } from '../../../runtime/deadline';
import { getI32, Pointer } from '../../../runtime/mem';
import {
  CELL_BYTES,
  Filter,
  originOf,
  SLOT_BYTES,
  Slots,
  slotColumns,
  slotEntry,
  TILE_CELLS,
  TILE_SIDE,
  WINDOW_CELLS,
} from './layout';
import { convolveWindow, copyCell } from './window';

export enum LayerField {
  /** As for `applyLayer`, with the inputs in the order of rows, columns and channels. */
  parameters,
  /** How many of a cell's channels it reads. */
  channels,
  /** WINDOW_BYTES. */
  window,
}

/** @inline */
function fillWindow(window: Pointer, input: Slots, entry: Pointer, columns: i32): void {
  for (let y = -1, to = window; y <= TILE_CELLS; y++, to += WINDOW_CELLS * CELL_BYTES) {
    const entries = entry + 4 * (y >> ctz(TILE_CELLS)) * columns;
    const row = input + (y & (TILE_CELLS - 1)) * TILE_CELLS * CELL_BYTES;
    const own = row + getI32(entries, 0) * SLOT_BYTES;
    copyCell(to, row + getI32(entries, -1) * SLOT_BYTES + (TILE_CELLS - 1) * CELL_BYTES);
    for (let x = 0; x < TILE_CELLS; x++) copyCell(to + (x + 1) * CELL_BYTES, own + x * CELL_BYTES);
    copyCell(to + (TILE_CELLS + 1) * CELL_BYTES, row + getI32(entries, 1) * SLOT_BYTES);
  }
}

export function convolveTiles(filter: Filter, output: Slots, input: Slots, count: i32, layer: Pointer): void {
  const window = getI32(layer, LayerField.window);
  for (let slot = 1; slot <= count; slot++) {
    pollDeadline(TILE_SIDE * TILE_SIDE);
    fillWindow(window, input, slotEntry(filter, originOf(filter, slot)), slotColumns(filter));
    convolveWindow(
      output + slot * SLOT_BYTES,
      window,
      getI32(layer, LayerField.parameters),
      getI32(layer, LayerField.channels),
    );
  }
}
