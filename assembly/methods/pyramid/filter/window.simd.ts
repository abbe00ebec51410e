import { Pointer } from '../../../runtime/mem';
import { WEIGHT_SHIFT } from '../../../runtime/network/layer';
import { CELL_BYTES, TILE_CELLS, WINDOW_CELLS } from './layout';

/** @inline */
export function copyCell(to: Pointer, from: Pointer): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/** @inline */
function rectified(low: v128, high: v128): v128 {
  const eight = i16x8.narrow_i32x4_s(i32x4.shr_s(low, WEIGHT_SHIFT), i32x4.shr_s(high, WEIGHT_SHIFT));
  return i16x8.max_s(eight, i16x8.splat(0));
}

/** Two cells side by side share each load of weights. More would not fit the registers. @inline */
function convolveTwo(output: Pointer, corner: Pointer, parameters: Pointer, channels: i32): void {
  let left0 = v128.load(parameters);
  let left1 = v128.load(parameters, 16);
  let left2 = v128.load(parameters, 32);
  let left3 = v128.load(parameters, 48);
  let right0 = left0;
  let right1 = left1;
  let right2 = left2;
  let right3 = left3;
  let weights = parameters;
  for (let row = corner; row < corner + 3 * WINDOW_CELLS * CELL_BYTES; row += WINDOW_CELLS * CELL_BYTES) {
    for (let cell = row; cell < row + 3 * CELL_BYTES; cell += CELL_BYTES) {
      const end = cell + 2 * channels;
      let from = cell;
      do {
        const left = v128.load32_splat(from);
        const right = v128.load32_splat(from, CELL_BYTES);
        let four = v128.load(weights, 64);
        left0 = i32x4.add(left0, i32x4.dot_i16x8_s(left, four));
        right0 = i32x4.add(right0, i32x4.dot_i16x8_s(right, four));
        four = v128.load(weights, 80);
        left1 = i32x4.add(left1, i32x4.dot_i16x8_s(left, four));
        right1 = i32x4.add(right1, i32x4.dot_i16x8_s(right, four));
        four = v128.load(weights, 96);
        left2 = i32x4.add(left2, i32x4.dot_i16x8_s(left, four));
        right2 = i32x4.add(right2, i32x4.dot_i16x8_s(right, four));
        four = v128.load(weights, 112);
        left3 = i32x4.add(left3, i32x4.dot_i16x8_s(left, four));
        right3 = i32x4.add(right3, i32x4.dot_i16x8_s(right, four));
        weights += 64;
        from += 4;
      } while (from < end);
    }
  }
  v128.store(output, rectified(left0, left1));
  v128.store(output, rectified(left2, left3), 16);
  v128.store(output, rectified(right0, right1), 32);
  v128.store(output, rectified(right2, right3), 48);
}

export function convolveWindow(output: Pointer, window: Pointer, parameters: Pointer, channels: i32): void {
  for (let y = 0; y < TILE_CELLS; y++) {
    for (let x = 0; x < TILE_CELLS; x += 2) {
      const to = output + (y * TILE_CELLS + x) * CELL_BYTES;
      convolveTwo(to, window + (y * WINDOW_CELLS + x) * CELL_BYTES, parameters, channels);
    }
  }
}
