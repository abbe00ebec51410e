// The rest of a residual: a transform of some of the tiles. A prediction errs most where it is steep, and mostly by
// having its edges a little out of place. So the same transform of its gradient tells which coefficients to expect.

import { pollDeadline } from '../../runtime/deadline';
import { HOLE, Plane } from '../../runtime/grid';
import { fillBytes, getI32, getU8, getWord, Pointer, setF32, setI32, setU8 } from '../../runtime/mem';
import {
  ACTIVITY_GAIN,
  CLASSES,
  DERING_ACTIVITY,
  EDGE_ACTIVITY,
  GRADIENT_GAIN,
  SLANT_RATIO,
  TRANSFORMS,
} from './format';
import {
  BASES,
  columns,
  height,
  links,
  perStep,
  putTile,
  rows,
  SETS,
  spareTile,
  step,
  stride,
  windowAt,
  windowPitch,
  work,
} from './frame';
import {
  classOf,
  codeCount,
  codeFlag,
  codeIsNonzero,
  codeNonzero,
  HAS_RESIDUAL,
  LATER_TRANSFORM,
  SIGN_DIFFERS,
  SKIPPED,
} from './model';
import {
  addPrediction,
  classifyTile,
  multiplyTiles,
  sumGradients,
  TILE,
  TILE_BYTES,
  TILE_PIXELS,
  TILE_SHIFT,
  Tile,
  takeGradients,
} from './tile';

/** Along one axis: a DCT of all eight pixels, none at all, or a DCT of each four. */
export const LONG: i32 = 0;
export const NONE: i32 = 1;
export const SHORT: i32 = 2;

/** A tile's transform. The first three are the same both ways, then come LONG across alone and LONG down alone. */
export type Transform = i32;
export const NO_RESIDUAL: Transform = -1;
const ROWS_ONLY = 3;
const COLUMNS_ONLY = 4;

/** A byte of these flags for each tile, with a spare before each row and a spare row on top. */
export type TileStates = Pointer;
export const CODED: i32 = 1;
export const STEEP: i32 = 2;

// The spare tiles that this file takes, after one for `transformTile`.
const EXPECTED = 1;
const GRADIENT_CLASSES = 2;
/** For each index, a weighted sum of the magnitudes before it, in rows with room for those that spill over. */
const AROUND = 3;
const AROUND_PITCH = TILE + 3;
const AROUND_BYTES = 4 * AROUND_PITCH * (TILE + 2);
export const RESIDUAL_TILES: i32 = 5;

// The tile in hand, as `openTile` left it.
export let left: i32 = 0;
export let top: i32 = 0;
export let window: Pointer = 0;
export let pitch: i32 = 0;
/** The context of its flag, and the first of its transform. */
export let flagContext: i32 = 0;
let transformContext: i32 = 0;
let gradientGap: i32 = 0;
let state: Pointer = 0;

/** @inline */
export function acrossOf(transform: Transform): i32 {
  return transform === ROWS_ONLY ? LONG : transform === COLUMNS_ONLY ? NONE : transform;
}

/** @inline */
export function downOf(transform: Transform): i32 {
  return transform === ROWS_ONLY ? NONE : transform === COLUMNS_ONLY ? LONG : transform;
}

/** `isInverse` is 0 or 1. */
export function transformTile(output: Tile, input: Tile, transform: Transform, isInverse: i32): void {
  multiplyTiles(spareTile(0), input, work + BASES + TILE_BYTES * (2 * acrossOf(transform) + 1 - isInverse));
  multiplyTiles(output, work + BASES + TILE_BYTES * (2 * downOf(transform) + isInverse), spareTile(0));
}

/** @inline */
export function stateAt(states: TileStates, column: i32, row: i32): Pointer {
  return states + (row + 1) * (columns + 1) + column + 1;
}

/** Takes a tile in hand. False if it has nothing but holes. */
export function openTile(plane: Plane, states: TileStates, column: i32, row: i32): bool {
  left = column << TILE_SHIFT;
  top = row << TILE_SHIFT;
  let y = top;
  for (const end = min(top + TILE, height); y < end; y++) {
    const at = links + y * stride + left;
    if ((~(getWord(at) & getWord(at + 4)) & (HOLE * 0x01010101)) !== 0) break;
  }
  if (y === min(top + TILE, height)) return false;
  window = windowAt(plane, left, top, 1);
  pitch = windowPitch;
  const across = sumGradients(window, pitch, 4);
  const down = sumGradients(window, pitch, pitch);
  const activity = classOf(i32(min(f64(across + down) * ACTIVITY_GAIN * perStep, 255)));
  state = stateAt(states, column, row);
  setU8(state, 0, activity >= DERING_ACTIVITY ? STEEP : 0);
  flagContext = HAS_RESIDUAL + 3 * activity + (getU8(state, -1) & CODED) + (getU8(state, -columns - 1) & CODED);
  const slant = across > SLANT_RATIO * down ? 1 : down > SLANT_RATIO * across ? 2 : 0;
  transformContext = LATER_TRANSFORM + TRANSFORMS * (slant + (activity >= EDGE_ACTIVITY ? 3 : 0));
  gradientGap = across > down ? 4 : pitch;
  return true;
}

/** Comes before the contexts of a transform's indices. */
export function expectCoefficients(transform: Transform): void {
  const expected = spareTile(EXPECTED);
  takeGradients(expected, window, pitch, gradientGap);
  transformTile(expected, expected, transform, 0);
  classifyTile(spareTile(GRADIENT_CLASSES), expected, f32(GRADIENT_GAIN * perStep), CLASSES - 1);
  fillBytes(spareTile(AROUND), 0, AROUND_BYTES);
}

/** Holes have no index, where an index is a pixel's. @inline */
export function isLeftOut(transform: Transform, i: i32): bool {
  if (transform !== NONE) return false;
  const y = top + (i >> TILE_SHIFT);
  return y >= height || (getU8(links, y * stride + left + (i & (TILE - 1))) & HOLE) !== 0;
}

/** @inline */
function aroundAt(i: i32): Pointer {
  return spareTile(AROUND) + 4 * (1 + (i >> TILE_SHIFT) * AROUND_PITCH + (i & (TILE - 1)));
}

/** @inline */
export function contextOf(transform: Transform, i: i32): i32 {
  const set = getU8(work + SETS, transform * TILE_PIXELS + i) + getI32(spareTile(GRADIENT_CLASSES), i);
  return set * CLASSES + classOf(getI32(aroundAt(i), 0));
}

/** @inline */
function addAround(at: Pointer, offset: i32, size: i32): void {
  setI32(at, offset, getI32(at, offset) + size);
}

/** Tells the indices that follow about one that is not 0. */
export function noteIndex(i: i32, index: i32): void {
  const at = aroundAt(i);
  const size = abs(index);
  addAround(at, 1, 2 * size);
  addAround(at, 2, size);
  addAround(at, AROUND_PITCH - 1, size);
  addAround(at, AROUND_PITCH, 2 * size);
  addAround(at, AROUND_PITCH + 1, size);
  addAround(at, 2 * AROUND_PITCH, size);
}

/** The indices that come before one along the axes that have no transform: its sign tends to be theirs. */
export function likeOf(transform: Transform, indices: Tile, i: i32): i32 {
  const west = acrossOf(transform) === NONE && (i & (TILE - 1)) > 0 ? getI32(indices, i - 1) : 0;
  return west + (downOf(transform) === NONE && i >= TILE ? getI32(indices, i - TILE) : 0);
}

/** Codes the residual of the tile in hand, and adds it to the plane. */
export function codeResidual(plane: Plane, wanted: Transform, indices: Tile): void {
  pollDeadline(TILE_PIXELS);
  let transform = 0;
  while (transform < TRANSFORMS - 1 && codeFlag(transform < wanted, transformContext + transform)) transform++;
  expectCoefficients(transform);
  const tile = spareTile(EXPECTED);
  for (let i = 0; i < TILE_PIXELS; i++) {
    const context = contextOf(transform, i);
    let index = 0;
    if (!isLeftOut(transform, i) && codeIsNonzero(getI32(indices, i), context)) {
      index = codeNonzero(getI32(indices, i), context, likeOf(transform, indices, i), SIGN_DIFFERS + transform);
      noteIndex(i, index);
    }
    setI32(indices, i, index);
    setF32(tile, i, f32(f64(index) * step));
  }
  transformTile(tile, tile, transform, 1);
  addPrediction(tile, window, pitch);
  putTile(plane, left, top, tile);
}

/** Codes the tile in hand. `indices` are the encoder's, for the `wanted` transform. @inline */
export function codeTile(plane: Plane, wanted: Transform, indices: Tile): void {
  const hasResidual = codeFlag(wanted !== NO_RESIDUAL, flagContext);
  setU8(state, 0, getU8(state, 0) | (hasResidual ? CODED : 0));
  if (hasResidual) codeResidual(plane, wanted, indices);
}

/** `states` is zeroed. */
export function decodeResiduals(plane: Plane, states: TileStates): void {
  for (let row = 0; row < rows; row++) {
    pollDeadline(columns);
    for (let column = 0; column < columns; column++) {
      if (openTile(plane, states, column, row)) codeTile(plane, NO_RESIDUAL, spareTile(RESIDUAL_TILES));
    }
  }
}

/** For a frame in which few tiles have a residual: each comes after 1 plus the number of tiles to skip, and 0 ends them. */
export function decodePatches(plane: Plane, states: TileStates): void {
  for (let tile = -1; ; ) {
    const distance = codeCount(0, SKIPPED);
    tile += distance;
    if (distance === 0 || tile >= columns * rows) return;
    pollDeadline(1);
    if (openTile(plane, states, tile % columns, i32(tile / columns))) codeResidual(plane, 0, spareTile(RESIDUAL_TILES));
  }
}
