// The rest of a residual: a transform of some of the tiles. A prediction errs most where it is steep, and mostly by
// having its edges a little out of place. So the same transform of its gradient tells which coefficients to expect.

import { pollDeadline } from '../../runtime/deadline';
import { HOLE, Plane } from '../../runtime/grid';
import { fillBytes, getF32, getI32, getU8, getWord, Pointer, setF32, setI32, setU8 } from '../../runtime/mem';
import { ACTIVITY_GAIN, GRADIENT_GAIN } from './format';
import {
  BASES,
  columns,
  height,
  links,
  putTile,
  rows,
  spareTile,
  step,
  stride,
  windowAt,
  windowPitch,
  work,
} from './frame';
import {
  BANDS,
  CLASSES,
  classOf,
  codeFlag,
  codeIndex,
  HAS_RESIDUAL,
  LATER_TRANSFORM,
  SIGN_DIFFERS,
  TRANSFORMS,
} from './model';
import {
  addPrediction,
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
const LONG = 0;
const NONE = 1;
const SHORT = 2;

/** A tile's transform. The first three are the same both ways, then come LONG across alone and LONG down alone. */
export type Transform = i32;
export const NO_RESIDUAL: Transform = -1;
const ROWS_ONLY = 3;
const COLUMNS_ONLY = 4;

/** A byte for each tile, with a spare before each row and a spare row on top: 1 if it has a residual. */
export type Coded = Pointer;

/** A tile's indices lie in rows of this many i32, behind two columns and two rows of zeros. */
const INDEX_PITCH = TILE + 2;
export const INDICES_BYTES: i32 = 4 * INDEX_PITCH * INDEX_PITCH;
export type Indices = Pointer;

/** The spare tiles that this file takes. */
export const RESIDUAL_TILES: i32 = 4;
const GRADIENTS = 1;
const EXPECTED = 2;
const COEFFICIENTS = 3;

// The tile in hand, as `openTile` left it.
export let left: i32 = 0;
export let top: i32 = 0;
export let window: Pointer = 0;
export let pitch: i32 = 0;
/** The context of its flag, and the first of its transform. */
export let flagContext: i32 = 0;
let transformContext: i32 = 0;
let gradientGap: i32 = 0;

/** @inline */
function acrossOf(transform: Transform): i32 {
  return transform === ROWS_ONLY ? LONG : transform === COLUMNS_ONLY ? NONE : transform;
}

/** @inline */
function downOf(transform: Transform): i32 {
  return transform === ROWS_ONLY ? NONE : transform === COLUMNS_ONLY ? LONG : transform;
}

/** `isInverse` is 0 or 1. */
export function transformTile(output: Tile, input: Tile, transform: Transform, isInverse: i32): void {
  multiplyTiles(spareTile(0), input, work + BASES + TILE_BYTES * (2 * acrossOf(transform) + 1 - isInverse));
  multiplyTiles(output, work + BASES + TILE_BYTES * (2 * downOf(transform) + isInverse), spareTile(0));
}

/** @inline */
export function codedAt(coded: Coded, column: i32, row: i32): Pointer {
  return coded + (row + 1) * (columns + 1) + column + 1;
}

/** Takes a tile in hand. False if it has nothing but holes. */
export function openTile(plane: Plane, coded: Coded, column: i32, row: i32): bool {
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
  const activity = classOf(i32(min((f64(across + down) * ACTIVITY_GAIN) / step, 255)));
  const flag = codedAt(coded, column, row);
  flagContext = HAS_RESIDUAL + 3 * activity + getU8(flag, -1) + getU8(flag, -columns - 1);
  const slant = across > 2 * down ? 1 : down > 2 * across ? 2 : 0;
  transformContext = LATER_TRANSFORM + TRANSFORMS * (slant + (activity >= CLASSES - 2 ? 3 : 0));
  gradientGap = across > down ? 4 : pitch;
  return true;
}

/** Comes before the contexts of a transform's indices. */
export function expectCoefficients(transform: Transform): void {
  takeGradients(spareTile(GRADIENTS), window, pitch, gradientGap);
  transformTile(spareTile(EXPECTED), spareTile(GRADIENTS), transform, 0);
}

/** @inline */
export function indexAt(indices: Indices, x: i32, y: i32): Pointer {
  return indices + 4 * ((y + 2) * INDEX_PITCH + x + 2);
}

/** Holes have no index, where an index is a pixel's. @inline */
export function isLeftOut(transform: Transform, x: i32, y: i32): bool {
  return transform === NONE && (top + y >= height || (getU8(links, (top + y) * stride + left + x) & HOLE) !== 0);
}

/** In eighths of the highest. @inline */
function frequencyOf(axis: i32, position: i32): i32 {
  return axis === LONG ? position : axis === SHORT ? 2 * (position & 3) : 0;
}

/** @inline */
function sizeAt(tile: Tile, index: i32): f64 {
  return f64(abs(getF32(tile, index)));
}

/** `at` is the index's address. */
export function contextOf(transform: Transform, at: Pointer, x: i32, y: i32): i32 {
  const expected = spareTile(EXPECTED) + 4 * (y * TILE + x);
  let size = 3 * sizeAt(expected, 0);
  size += sizeAt(expected, -i32(x > 0)) + sizeAt(expected, i32(x < TILE - 1));
  size += sizeAt(expected, y > 0 ? -TILE : 0) + sizeAt(expected, y < TILE - 1 ? TILE : 0);
  const gradient = classOf(i32(min((size * GRADIENT_GAIN) / step + 0.5, 255)));
  const frequency = frequencyOf(acrossOf(transform), x) + frequencyOf(downOf(transform), y);
  const band = min((transform < ROWS_ONLY ? frequency + 1 : 2 * frequency) >> 2, BANDS - 1);
  const near = abs(getI32(at, -1)) + abs(getI32(at, -INDEX_PITCH));
  const diagonal = abs(getI32(at, -INDEX_PITCH - 1)) + abs(getI32(at, 1 - INDEX_PITCH));
  const far = abs(getI32(at, -2)) + abs(getI32(at, -2 * INDEX_PITCH));
  return ((transform * BANDS + band) * CLASSES + gradient) * CLASSES + classOf(2 * near + diagonal + far);
}

/** The indices that come before one along the axes that have no transform: its sign tends to be theirs. @inline */
export function likeOf(transform: Transform, at: Pointer): i32 {
  return (
    (acrossOf(transform) === NONE ? getI32(at, -1) : 0) + (downOf(transform) === NONE ? getI32(at, -INDEX_PITCH) : 0)
  );
}

/** Codes the residual of the tile in hand, and adds it to the plane. Returns 1 if there is one. */
export function codeTile(plane: Plane, wanted: Transform, indices: Indices): i32 {
  if (!codeFlag(wanted !== NO_RESIDUAL, flagContext)) return 0;
  pollDeadline(TILE_PIXELS);
  let transform = 0;
  while (transform < TRANSFORMS - 1 && codeFlag(transform < wanted, transformContext + transform)) transform++;
  expectCoefficients(transform);
  const tile = spareTile(COEFFICIENTS);
  for (let y = 0; y < TILE; y++) {
    for (let x = 0; x < TILE; x++) {
      const at = indexAt(indices, x, y);
      const index = isLeftOut(transform, x, y)
        ? 0
        : codeIndex(getI32(at, 0), contextOf(transform, at, x, y), likeOf(transform, at), SIGN_DIFFERS + transform);
      setI32(at, 0, index);
      setF32(tile, y * TILE + x, f32(f64(index) * step));
    }
  }
  transformTile(tile, tile, transform, 1);
  addPrediction(tile, window, pitch);
  putTile(plane, left, top, tile);
  return 1;
}

/** `coded` is zeroed. */
export function decodeResiduals(plane: Plane, coded: Coded): void {
  const indices = spareTile(RESIDUAL_TILES);
  fillBytes(indices, 0, INDICES_BYTES);
  for (let row = 0; row < rows; row++) {
    pollDeadline(columns);
    for (let column = 0; column < columns; column++) {
      if (openTile(plane, coded, column, row))
        setU8(codedAt(coded, column, row), 0, codeTile(plane, NO_RESIDUAL, indices));
    }
  }
}
