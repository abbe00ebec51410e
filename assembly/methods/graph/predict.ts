// Predicts each piece of a block from decoded pixels on its own side of the contours: a plane through them, plus what
// the plane misses at the block's border, carried inward.

import { Direction, EAST, isCut, NORTH, Plane, SOUTH, stepX, stepY, WEST } from '../../runtime/grid';
import { fillBytes, getF64, getI32, Pointer, setF32, setF64 } from '../../runtime/mem';
import { corner, height, left, links, NO_NODE, nodeAt, pieceCount, pieceOf, SIDE, stride, top, width } from './block';
import { CARRY, DETOUR_SLACK, DOWNWARD, FLAT, MAX_NODES, RAY_LENGTH, RIDGE, RIGHTWARD, SIDE_BITS } from './format';

/** An f32 for each pixel of a block, in rows of SIDE. */
export type Tile = Pointer;
export const TILE_BYTES: i32 = 4 * SIDE * SIDE;

export const MODE_COUNT: i32 = 4;

// For each piece, f64s: sums over its reference pixels, then the plane that they give.
const COUNT = 0;
const X = 1;
const Y = 2;
const VALUE = 3;
const XX = 4;
const XY = 5;
const YY = 6;
const X_VALUE = 7;
const Y_VALUE = 8;
const MEAN = 9;
const AT_CORNER = 10;
const SLOPE_X = 11;
const SLOPE_Y = 12;
const FIT_BYTES = 128;
/** After the fits comes a row of f64 misses. */
export const PREDICTOR_BYTES: i32 = FIT_BYTES * MAX_NODES + 8 * SIDE;

let memory: Pointer = 0;
let decoded: Plane = 0;

export function openPredictor(scratch: Pointer, plane: Plane): void {
  memory = scratch;
  decoded = plane;
}

/** @inline */
function fitOf(piece: i32): Pointer {
  return memory + FIT_BYTES * piece;
}

/** Whether any decoded pixel was found for the piece. @inline */
export function hasReferences(piece: i32): bool {
  return getF64(fitOf(piece), COUNT) > 0;
}

/** @inline */
function accumulate(fit: Pointer, sum: i32, value: f64): void {
  setF64(fit, sum, getF64(fit, sum) + value);
}

/** Whether a pixel of the frame comes before the block, in rows of the largest blocks and in Z order inside them. */
function isDecoded(x: i32, y: i32): bool {
  const rowGap = y ^ top;
  const columnGap = x ^ left;
  return rowGap >= SIDE || clz(rowGap) <= clz(columnGap) ? y < top : x < left;
}

/** Adds up to RAY_LENGTH decoded pixels that are linked in a straight line, after (x, y) in the frame. */
function addRay(fit: Pointer, fromX: i32, fromY: i32, direction: Direction): void {
  for (let x = fromX, y = fromY, taken = 0; taken < RAY_LENGTH && !isCut(links, y * stride + x, direction); taken++) {
    x += stepX(direction);
    y += stepY(direction);
    const across = f64(x - left);
    const down = f64(y - top);
    const value = f64(getI32(decoded, y * stride + x));
    accumulate(fit, COUNT, 1);
    accumulate(fit, X, across);
    accumulate(fit, Y, down);
    accumulate(fit, VALUE, value);
    accumulate(fit, XX, across * across);
    accumulate(fit, XY, across * down);
    accumulate(fit, YY, down * down);
    accumulate(fit, X_VALUE, across * value);
    accumulate(fit, Y_VALUE, down * value);
  }
}

/** Follows links out of the block, going `back` where it can and `around` where it cannot, to a decoded pixel. */
function addDetour(fit: Pointer, fromX: i32, fromY: i32, back: Direction, around: Direction): void {
  for (let x = fromX, y = fromY, taken = 0; taken < width + height + DETOUR_SLACK; taken++) {
    const direction = isCut(links, y * stride + x, back) ? around : back;
    if (isCut(links, y * stride + x, direction)) return;
    if (direction === back && isDecoded(x + stepX(back), y + stepY(back))) {
      addRay(fit, x, y, back);
      return;
    }
    x += stepX(direction);
    y += stepY(direction);
  }
}

/** A piece that touches nothing decoded looks for its surface through the block's right and lower borders. */
function addDetours(): void {
  // The plane is not solved yet, so MEAN can mark the pieces that need no detour.
  for (let piece = 0; piece < pieceCount; piece++) setF64(fitOf(piece), MEAN, getF64(fitOf(piece), COUNT));
  for (let i = 0; i < height + width; i++) {
    const x = i < height ? width - 1 : i - height;
    const y = min(i, height - 1);
    if (nodeAt(x, y) === NO_NODE) continue;
    const fit = fitOf(pieceOf(nodeAt(x, y)));
    if (getF64(fit, MEAN) === 0)
      addDetour(fit, left + x, top + y, i < height ? NORTH : WEST, i < height ? EAST : SOUTH);
  }
}

/** @inline */
function spread(fit: Pointer, product: i32, first: i32, second: i32): f64 {
  return getF64(fit, product) - (getF64(fit, first) * getF64(fit, second)) / getF64(fit, COUNT);
}

function solvePlane(fit: Pointer): void {
  const count = getF64(fit, COUNT);
  const xx = spread(fit, XX, X, X) + RIDGE;
  const xy = spread(fit, XY, X, Y);
  const yy = spread(fit, YY, Y, Y) + RIDGE;
  const xValue = spread(fit, X_VALUE, X, VALUE);
  const yValue = spread(fit, Y_VALUE, Y, VALUE);
  const slopeX = (xValue * yy - yValue * xy) / (xx * yy - xy * xy);
  const slopeY = (yValue * xx - xValue * xy) / (xx * yy - xy * xy);
  setF64(fit, MEAN, getF64(fit, VALUE) / count);
  setF64(fit, AT_CORNER, (getF64(fit, VALUE) - slopeX * getF64(fit, X) - slopeY * getF64(fit, Y)) / count);
  setF64(fit, SLOPE_X, slopeX);
  setF64(fit, SLOPE_Y, slopeY);
}

/** Fits a plane for each piece of the current block. One with no references is flat, at the level of the pixel beside the block. */
export function fitPlanes(): void {
  fillBytes(memory, 0, FIT_BYTES * pieceCount);
  for (let x = 0; x < width; x++)
    if (nodeAt(x, 0) !== NO_NODE) addRay(fitOf(pieceOf(nodeAt(x, 0))), left + x, top, NORTH);
  for (let y = 0; y < height; y++)
    if (nodeAt(0, y) !== NO_NODE) addRay(fitOf(pieceOf(nodeAt(0, y))), left, top + y, WEST);
  addDetours();
  const beside = corner === 0 ? 0 : f64(getI32(decoded, corner - (left > 0 ? 1 : stride)));
  for (let piece = 0; piece < pieceCount; piece++) {
    const fit = fitOf(piece);
    setF64(fit, MEAN, beside);
    setF64(fit, AT_CORNER, beside);
    if (hasReferences(piece)) solvePlane(fit);
  }
}

/** Holes are predicted as 0. */
export function predict(mode: i32, prediction: Tile): void {
  const misses = memory + FIT_BYTES * MAX_NODES;
  for (let y = 0; y < height; y++) {
    let node = -1;
    let rowStart: f64 = 0;
    let slopeX: f64 = 0;
    let slopeY: f64 = 0;
    let miss: f64 = 0;
    for (let x = 0, pixel = corner + y * stride; x < width; x++, pixel++) {
      if (nodeAt(x, y) === NO_NODE) {
        setF32(prediction, (y << SIDE_BITS) + x, f32(0));
        continue;
      }
      if (nodeAt(x, y) !== node) {
        node = nodeAt(x, y);
        const fit = fitOf(pieceOf(node));
        slopeX = mode === FLAT ? 0 : getF64(fit, SLOPE_X);
        slopeY = mode === FLAT ? 0 : getF64(fit, SLOPE_Y);
        rowStart = getF64(fit, mode === FLAT ? MEAN : AT_CORNER) + slopeY * f64(y);
      }
      const plane = rowStart + slopeX * f64(x);
      const fromWest = !isCut(links, pixel, WEST);
      const fromNorth = !isCut(links, pixel, NORTH);
      if (x === 0 && fromWest) miss = f64(getI32(decoded, pixel - 1)) - (plane - slopeX);
      if (y === 0 && fromNorth) setF64(misses, x, f64(getI32(decoded, pixel - stride)) - (plane - slopeY));
      if (fromWest && fromNorth && mode < DOWNWARD) miss = (CARRY / 2) * (miss + getF64(misses, x));
      else if (fromNorth && !(fromWest && mode === RIGHTWARD)) miss = CARRY * getF64(misses, x);
      else miss = fromWest ? CARRY * miss : 0;
      setF64(misses, x, miss);
      setF32(prediction, (y << SIDE_BITS) + x, f32(plane + miss));
    }
  }
}
