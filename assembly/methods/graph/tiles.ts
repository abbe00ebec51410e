// Moves between a block's tiles and the frame's planes.

import { MAX_LEVEL, Plane } from '../../runtime/grid';
import { clampF64 } from '../../runtime/math';
import { getF32, getI32, setF32, setI32 } from '../../runtime/mem';
import { corner, height, SIDE, stride, width } from './block';
import { Tile } from './predict';

/** Writes source minus prediction. Both are 0 in the holes. */
export function subtractPrediction(source: Plane, prediction: Tile, residual: Tile): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      setF32(
        residual,
        y * SIDE + x,
        f32(f32(getI32(source, corner + y * stride + x)) - getF32(prediction, y * SIDE + x)),
      );
    }
  }
}

/** The sum of the squared differences between two tiles. */
export function squaredError(first: Tile, second: Tile): f64 {
  let sum: f64 = 0;
  for (let y = 0; y < height; y++) {
    for (let at = y * SIDE; at < y * SIDE + width; at++) {
      const error = f64(getF32(first, at)) - f64(getF32(second, at));
      sum += error * error;
    }
  }
  return sum;
}

/** Rounds prediction plus residual into a block of levels, whose rows lie `pitch` apart. */
export function reconstruct(prediction: Tile, residual: Tile, levels: Plane, pitch: i32): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const sum = f64(getF32(prediction, y * SIDE + x)) + f64(getF32(residual, y * SIDE + x));
      setI32(levels, y * pitch + x, i32(clampF64(sum, 0, f64(MAX_LEVEL)) + 0.5));
    }
  }
}
