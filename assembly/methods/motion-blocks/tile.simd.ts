import { MAX_LEVEL } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { DERING_WEIGHT } from './format';
import { TAPS, TILE, TILE_BYTES, TILE_PIXELS, TILE_SHIFT, Tile, WINDOW_SIDE } from './tile';

export { TAPS, TILE, TILE_BYTES, TILE_PIXELS, TILE_SHIFT, Tile, WINDOW_SIDE };

const ROW_BYTES = 4 * TILE;

/** @inline */
function clampLevels(levels: v128): v128 {
  return i32x4.min_s(i32x4.max_s(levels, i32x4.splat(0)), i32x4.splat(MAX_LEVEL));
}

/** Where a vector of a tile lies in a window. @inline */
function placeOf(window: Pointer, pitch: i32, offset: i32): Pointer {
  return window + (offset >> 5) * pitch + (offset & 16);
}

/** @inline */
export function copyClamped(output: Pointer, row: Pointer, first: i32, last: i32): void {
  const west = v128.load32_splat(row);
  const east = v128.load32_splat(row + 4 * last);
  for (let x = 0; x < WINDOW_SIDE; x += 4) {
    const places = i32x4.add(i32x4.splat(first + x), i32x4(0, 1, 2, 3));
    const levels = v128.load(row + 4 * min(max(first + x, -4), last));
    const inside = v128.bitselect(east, levels, i32x4.gt_s(places, i32x4.splat(last)));
    v128.store(output + 4 * x, v128.bitselect(west, inside, i32x4.shr_s(places, 31)));
  }
}

export function copyTile(to: Pointer, toPitch: i32, from: Pointer, fromPitch: i32): void {
  for (let y = 0; y < TILE; y++, to += toPitch, from += fromPitch) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
  }
}

export function filterRows(output: Tile, input: Pointer, pitch: i32, gap: i32, taps: Pointer, count: i32): void {
  const a = v128.load32_splat(taps);
  const b = v128.load32_splat(taps, 4);
  const c = v128.load32_splat(taps, 8);
  const d = v128.load32_splat(taps, 12);
  const e = v128.load32_splat(taps, 16);
  const f = v128.load32_splat(taps, 20);
  const half = i32x4.splat(32);
  for (let offset = 0; offset < count * ROW_BYTES; offset += 16) {
    const at = placeOf(input, pitch, offset);
    const before = i32x4.add(i32x4.mul(a, v128.load(at - 2 * gap)), i32x4.mul(b, v128.load(at - gap)));
    const middle = i32x4.add(i32x4.mul(c, v128.load(at)), i32x4.mul(d, v128.load(at + gap)));
    const after = i32x4.add(i32x4.mul(e, v128.load(at + 2 * gap)), i32x4.mul(f, v128.load(at + 3 * gap)));
    v128.store(output + offset, i32x4.shr_s(i32x4.add(i32x4.add(before, middle), i32x4.add(after, half)), 6));
  }
}

/** @inline */
function fade(at: Pointer, other: Pointer, weights: v128): void {
  const own = v128.load(at);
  v128.store(at, i32x4.add(own, i32x4.shr_s(i32x4.mul(i32x4.sub(v128.load(other), own), weights), 4)));
}

export function fadeTile(tile: Tile, other: Tile, isDownward: i32): void {
  let left = isDownward !== 0 ? i32x4.splat(1) : i32x4(1, 3, 5, 7);
  const across = i32x4.splat(TILE - TILE * isDownward);
  const down = i32x4.splat(2 * isDownward);
  for (let offset = 0; offset < TILE_BYTES; offset += ROW_BYTES, left = i32x4.add(left, down)) {
    fade(tile + offset, other + offset, left);
    fade(tile + offset + 16, other + offset + 16, i32x4.add(left, across));
  }
}

/** `count` is a multiple of 4. */
export function addLines(row: Pointer, upper: Pointer, lower: Pointer, weight: i32, count: i32): void {
  const upperWeight = i32x4.splat(16 - weight);
  const lowerWeight = i32x4.splat(weight);
  const half = i32x4.splat(128);
  const most = i32x4.splat(MAX_LEVEL);
  for (let at = 0; at < 4 * count; at += 16) {
    const sum = i32x4.add(i32x4.mul(upperWeight, v128.load(upper + at)), i32x4.mul(lowerWeight, v128.load(lower + at)));
    const levels = i32x4.add(v128.load(row + at), i32x4.shr_s(i32x4.add(sum, half), 8));
    v128.store(row + at, i32x4.min_s(i32x4.max_s(levels, i32x4.splat(0)), most));
  }
}

/** @inline */
function gradientsAt(at: Pointer, gap: i32): v128 {
  return i32x4.sub(v128.load(at + gap), v128.load(at - gap));
}

/** @inline */
export function sumGradients(window: Pointer, pitch: i32, gap: i32): i32 {
  let sums = i32x4.splat(0);
  for (let y = 1, at = window + pitch; y < TILE; y += 2, at += 2 * pitch) {
    sums = i32x4.add(sums, i32x4.add(i32x4.abs(gradientsAt(at, gap)), i32x4.abs(gradientsAt(at + 16, gap))));
  }
  sums = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}

export function takeGradients(gradients: Tile, window: Pointer, pitch: i32, gap: i32): void {
  for (let offset = 0; offset < TILE_BYTES; offset += 16) {
    v128.store(gradients + offset, f32x4.convert_i32x4_s(gradientsAt(placeOf(window, pitch, offset), gap)));
  }
}

/** @inline */
function sizesAt(at: Pointer, isInside: v128): v128 {
  return v128.and(f32x4.abs(v128.load(at)), isInside);
}

export function classifyTile(classes: Tile, tile: Tile, gain: f32, most: i32): void {
  const all = i32x4.splat(-1);
  for (let offset = 0; offset < TILE_BYTES; offset += 16) {
    const at = tile + offset;
    const isEast = (offset & 16) !== 0;
    const across = f32x4.add(
      sizesAt(at - 4, isEast ? all : i32x4(0, -1, -1, -1)),
      sizesAt(at + 4, isEast ? i32x4(-1, -1, -1, 0) : all),
    );
    const above = sizesAt(at - ROW_BYTES, i32x4.splat(-i32(offset >= ROW_BYTES)));
    const down = f32x4.add(above, sizesAt(at + ROW_BYTES, i32x4.splat(-i32(offset < TILE_BYTES - ROW_BYTES))));
    const sum = f32x4.add(f32x4.add(across, down), f32x4.mul(f32x4.splat(3), sizesAt(at, all)));
    // A float's exponent, less its bias of 126, is the bit length of its whole part.
    const lengths = i32x4.sub(i32x4.shr_u(f32x4.mul(sum, f32x4.splat(gain)), 23), i32x4.splat(126));
    v128.store(classes + offset, i32x4.min_s(i32x4.max_s(lengths, i32x4.splat(0)), i32x4.splat(most)));
  }
}

export function multiplyTiles(product: Tile, left: Tile, right: Tile): void {
  for (let row = 0; row < TILE_BYTES; row += ROW_BYTES) {
    let west = f32x4.splat(0);
    let east = west;
    for (let at = right, factors = left + row; at < right + TILE_BYTES; at += ROW_BYTES, factors += 4) {
      const factor = v128.load32_splat(factors);
      west = f32x4.add(west, f32x4.mul(factor, v128.load(at)));
      east = f32x4.add(east, f32x4.mul(factor, v128.load(at, 16)));
    }
    v128.store(product + row, west);
    v128.store(product + row, east, 16);
  }
}

export function addPrediction(tile: Tile, window: Pointer, pitch: i32): void {
  for (let offset = 0; offset < TILE_BYTES; offset += 16) {
    const levels = f32x4.add(
      v128.load(tile + offset),
      f32x4.convert_i32x4_s(v128.load(placeOf(window, pitch, offset))),
    );
    v128.store(tile + offset, clampLevels(i32x4.trunc_sat_f32x4_s(f32x4.add(levels, f32x4.splat(0.5)))));
  }
}

/** @inline */
function pullOf(at: Pointer, gap: i32, twice: v128, limit: v128, zero: v128): v128 {
  const bend = i32x4.sub(i32x4.add(v128.load(at + gap), v128.load(at - gap)), twice);
  const most = i32x4.max_s(i32x4.sub(limit, i32x4.shr_s(i32x4.abs(bend), 1)), zero);
  return i32x4.max_s(i32x4.min_s(bend, most), i32x4.sub(zero, most));
}

export function deringTile(output: Tile, window: Pointer, pitch: i32, limit: i32): void {
  const limits = i32x4.splat(limit);
  const zero = i32x4.splat(0);
  for (let offset = 0; offset < TILE_BYTES; offset += 16) {
    const at = placeOf(window, pitch, offset);
    const own = v128.load(at);
    const twice = i32x4.add(own, own);
    const near = i32x4.add(pullOf(at, 4, twice, limits, zero), pullOf(at, pitch, twice, limits, zero));
    const diagonal = i32x4.add(pullOf(at, pitch + 4, twice, limits, zero), pullOf(at, pitch - 4, twice, limits, zero));
    let far = i32x4.add(pullOf(at, pitch + 8, twice, limits, zero), pullOf(at, pitch - 8, twice, limits, zero));
    far = i32x4.add(far, pullOf(at, 8, twice, limits, zero));
    for (let x = -4; x <= 4; x += 4) far = i32x4.add(far, pullOf(at, 2 * pitch + x, twice, limits, zero));
    const pull = i32x4.add(near, i32x4.add(i32x4.shr_s(diagonal, 1), i32x4.shr_s(far, 2)));
    const change = i32x4.shr_s(i32x4.add(i32x4.mul(pull, i32x4.splat(DERING_WEIGHT)), i32x4.splat(128)), 8);
    v128.store(output + offset, clampLevels(i32x4.add(own, change)));
  }
}
