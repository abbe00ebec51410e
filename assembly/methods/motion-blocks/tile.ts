// The inner loops of block frames, each on one tile. A pitch is the bytes from one row to the next.

import { MAX_LEVEL } from '../../runtime/grid';
import { bitLength, clamp } from '../../runtime/math';
import { getF32, getI32, Pointer, setF32, setI32 } from '../../runtime/mem';
import { DERING_WEIGHT } from './format';

export const TILE_SHIFT: i32 = 3;
export const TILE: i32 = 1 << TILE_SHIFT;
export const TILE_PIXELS: i32 = TILE * TILE;
export const TILE_BYTES: i32 = 4 * TILE_PIXELS;
/** An i32 or an f32 for each pixel, row after row. */
export type Tile = Pointer;

/** Of an interpolation filter. They sum to 64, and the third lies on the pixel. */
export const TAPS: i32 = 6;

export const WINDOW_SIDE: i32 = 16;

/** Copies WINDOW_SIDE levels of a row from `first` on, with their places clamped from 0 to `last`. */
export function copyClamped(output: Pointer, row: Pointer, first: i32, last: i32): void {
  for (let x = 0; x < WINDOW_SIDE; x++) setI32(output, x, getI32(row, clamp(first + x, 0, last)));
}

export function copyTile(to: Pointer, toPitch: i32, from: Pointer, fromPitch: i32): void {
  for (let y = 0; y < TILE; y++) {
    for (let x = 0; x < TILE; x++) setI32(to + y * toPitch, x, getI32(from + y * fromPitch, x));
  }
}

/** Filters `count` rows into a tile's layout. The taps lie `gap` bytes apart. Levels are within ±2^24. */
export function filterRows(output: Tile, input: Pointer, pitch: i32, gap: i32, taps: Pointer, count: i32): void {
  for (let y = 0; y < count; y++) {
    for (let x = 0; x < TILE; x++) {
      let sum = 32;
      for (let tap = 0; tap < TAPS; tap++) sum += getI32(taps, tap) * getI32(input + y * pitch + (tap - 2) * gap, x);
      setI32(output, y * TILE + x, sum >> 6);
    }
  }
}

/** Fades `tile` into `other`, from top to bottom if `isDownward` is 1, and otherwise from left to right. */
export function fadeTile(tile: Tile, other: Tile, isDownward: i32): void {
  for (let i = 0; i < TILE_PIXELS; i++) {
    const weight = 2 * (isDownward !== 0 ? i >> TILE_SHIFT : i % TILE) + 1;
    setI32(tile, i, getI32(tile, i) + (((getI32(other, i) - getI32(tile, i)) * weight) >> 4));
  }
}

/** Adds `weight` sixteenths of `lower` and the rest of `upper`, which count sixteenths of a level, to a row of levels. */
export function addLines(row: Pointer, upper: Pointer, lower: Pointer, weight: i32, count: i32): void {
  for (let x = 0; x < count; x++) {
    const change = ((16 - weight) * getI32(upper, x) + weight * getI32(lower, x) + 128) >> 8;
    setI32(row, x, clamp(getI32(row, x) + change, 0, MAX_LEVEL));
  }
}

/** Over a tile's odd rows, the sum of the sizes of its gradients: the pixels `gap` bytes after less those before. */
export function sumGradients(window: Pointer, pitch: i32, gap: i32): i32 {
  let sum = 0;
  for (let at = window + pitch; at < window + TILE * pitch; at += 2 * pitch) {
    for (let x = 0; x < TILE; x++) sum += abs(getI32(at + gap, x) - getI32(at - gap, x));
  }
  return sum;
}

/** Writes the gradients of all rows as f32. */
export function takeGradients(gradients: Tile, window: Pointer, pitch: i32, gap: i32): void {
  for (let y = 0, at = window; y < TILE; y++, at += pitch) {
    for (let x = 0; x < TILE; x++) setF32(gradients, y * TILE + x, f32(getI32(at + gap, x) - getI32(at - gap, x)));
  }
}

/** @inline */
function sizeAt(tile: Tile, index: i32, isInside: bool): f32 {
  return isInside ? abs(getF32(tile, index)) : f32(0);
}

/** Writes the bit length, up to `most`, of `gain` times a sum of sizes: three times each f32's, and its neighbours'. */
export function classifyTile(classes: Tile, tile: Tile, gain: f32, most: i32): void {
  for (let i = 0; i < TILE_PIXELS; i++) {
    const across = f32(sizeAt(tile, i - 1, i % TILE > 0) + sizeAt(tile, i + 1, i % TILE < TILE - 1));
    const down = f32(sizeAt(tile, i - TILE, i >= TILE) + sizeAt(tile, i + TILE, i < TILE_PIXELS - TILE));
    const size = f32(f32(f32(across + down) + f32(f32(3) * sizeAt(tile, i, true))) * gain);
    setI32(classes, i, min(bitLength(i32(min(size, f32(1024)))), most));
  }
}

/** The product of two matrices of f32. */
export function multiplyTiles(product: Tile, left: Tile, right: Tile): void {
  for (let row = 0; row < TILE_PIXELS; row += TILE) {
    for (let x = 0; x < TILE; x++) {
      let sum = f32(0);
      for (let k = 0; k < TILE; k++) sum = f32(sum + f32(getF32(left, row + k) * getF32(right, k * TILE + x)));
      setF32(product, row + x, sum);
    }
  }
}

/** Turns a residual of f32 into the levels that it makes of a prediction. */
export function addPrediction(tile: Tile, window: Pointer, pitch: i32): void {
  for (let i = 0; i < TILE_PIXELS; i++) {
    const level = f32(getF32(tile, i) + f32(getI32(window + (i >> TILE_SHIFT) * pitch, i % TILE)));
    setI32(tile, i, i32(min(max(f32(level + f32(0.5)), f32(0)), f32(MAX_LEVEL))));
  }
}

/** A second difference, which fades to nothing as it grows: a large one crosses an edge. @inline */
function pullOf(at: Pointer, gap: i32, limit: i32): i32 {
  const bend = getI32(at + gap, 0) + getI32(at - gap, 0) - 2 * getI32(at, 0);
  const most = max(limit - (abs(bend) >> 1), 0);
  return clamp(bend, -most, most);
}

/** Smooths each pixel along those of ten lines through it that cross no edge. `limit` is at most 2^22. */
export function deringTile(output: Tile, window: Pointer, pitch: i32, limit: i32): void {
  for (let i = 0; i < TILE_PIXELS; i++) {
    const at = window + (i >> TILE_SHIFT) * pitch + 4 * (i % TILE);
    const near = pullOf(at, 4, limit) + pullOf(at, pitch, limit);
    const diagonal = pullOf(at, pitch + 4, limit) + pullOf(at, pitch - 4, limit);
    let far = pullOf(at, 8, limit) + pullOf(at, pitch + 8, limit) + pullOf(at, pitch - 8, limit);
    for (let x = -4; x <= 4; x += 4) far += pullOf(at, 2 * pitch + x, limit);
    const pull = near + (diagonal >> 1) + (far >> 2);
    setI32(output, i, clamp(getI32(at, 0) + ((pull * DERING_WEIGHT + 128) >> 8), 0, MAX_LEVEL));
  }
}
