// The filter's inner loop: a 3×3 layer with ReLU, over the window around one tile.

import { getI16, getI32, Pointer, setI16, setI32 } from '../../../runtime/mem';
import { addPair, finishUnit } from '../../../runtime/network/layer';
import { CELL_BYTES, CHANNELS, TILE_CELLS, WINDOW_CELLS } from './layout';

/** @inline */
export function copyCell(to: Pointer, from: Pointer): void {
  for (let word = 0; word < CELL_BYTES >> 2; word++) setI32(to, word, getI32(from, word));
}

/** Four channels of one cell. `corner` is the first of the nine cells that it reads. */
function convolveFour(output: Pointer, corner: Pointer, parameters: Pointer, channels: i32): void {
  let a = getI32(parameters, 0);
  let b = getI32(parameters, 1);
  let c = getI32(parameters, 2);
  let d = getI32(parameters, 3);
  let weights = parameters;
  for (let row = corner; row < corner + 3 * WINDOW_CELLS * CELL_BYTES; row += WINDOW_CELLS * CELL_BYTES) {
    for (let cell = row; cell < row + 3 * CELL_BYTES; cell += CELL_BYTES) {
      for (let channel = 0; channel < channels; channel += 2) {
        weights += 4 * CHANNELS;
        const first = getI16(cell, channel);
        const second = getI16(cell, channel + 1);
        if ((first | second) === 0) continue;
        a = addPair(a, first, second, weights, 0);
        b = addPair(b, first, second, weights, 1);
        c = addPair(c, first, second, weights, 2);
        d = addPair(d, first, second, weights, 3);
      }
    }
  }
  setI16(output, 0, finishUnit(a, 0));
  setI16(output, 1, finishUnit(b, 0));
  setI16(output, 2, finishUnit(c, 0));
  setI16(output, 3, finishUnit(d, 0));
}

/** `channels` is a multiple of 4. */
export function convolveWindow(output: Pointer, window: Pointer, parameters: Pointer, channels: i32): void {
  for (let y = 0; y < TILE_CELLS; y++) {
    for (let x = 0; x < TILE_CELLS; x++) {
      const to = output + (y * TILE_CELLS + x) * CELL_BYTES;
      const corner = window + (y * WINDOW_CELLS + x) * CELL_BYTES;
      for (let first = 0; first < CHANNELS; first += 4)
        convolveFour(to + 2 * first, corner, parameters + 4 * first, channels);
    }
  }
}
