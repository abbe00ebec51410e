// The encoder's choice of each tile's transform and indices, by rate and distortion.

import { BIT } from '../../runtime/entropy/probability';
import { Plane } from '../../runtime/grid';
import { bitLength } from '../../runtime/math';
import { copyBytes, getF32, getF64, getI32, Pointer, setF64, setI32 } from '../../runtime/mem';
import { TRANSFORMS } from './format';
import { columns, rows, spareTile, step, stride } from './frame';
import { measureTile, source, squaredError } from './measure';
import { takeResidual } from './mismatch';
import { codeCount, flagCost, SIGN_DIFFERS, SKIPPED, zeroCost } from './model';
import { COST_PER_ERROR, chooseIndex, chosenCost, ERROR_PER_BIT } from './quantize';
import {
  codeResidual,
  codeTile,
  contextOf,
  expectCoefficients,
  flagContext,
  isLeftOut,
  left,
  likeOf,
  NO_RESIDUAL,
  noteIndex,
  openTile,
  pitch,
  RESIDUAL_TILES,
  TileStates,
  Transform,
  top,
  transformTile,
  window,
} from './residual';
import { TILE_BYTES, TILE_PIXELS, Tile } from './tile';

// The working memory: the indices that are best so far and those on trial, each transform's coefficients and its guess.
const TRIAL_INDICES = TILE_BYTES;
const COEFFICIENTS = 2 * TILE_BYTES;
const GUESSES = COEFFICIENTS + TRANSFORMS * TILE_BYTES;
export const CHOICE_BYTES: i32 = GUESSES + 8 * TRANSFORMS;

/** No residual takes fewer bits than the first. Naming its transform takes about the second. */
const LEAST_BITS: f64 = 6;
const TRANSFORM_BITS: f64 = 2.2;
/** To guess at a transform's cost: the bits of an index that is not 0, and more for each step of it. */
const INDEX_BITS: f64 = 5.5;
const STEP_BITS: f64 = 1;
const NEVER: f64 = 1e300;

/** What coding the large coefficients would save, as a negative number of bits. */
function guessCost(coefficients: Tile): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < TILE_PIXELS; i++) {
    const size = f64(abs(getF32(coefficients, i)));
    if (size > 0.6) sum += min(INDEX_BITS + STEP_BITS * size - (size * size) / ERROR_PER_BIT, -0.01);
  }
  return sum;
}

/** Chooses a transform's indices, and returns their cost. It may stop at `limit`. */
function quantizeTile(indices: Tile, coefficients: Tile, transform: Transform, limit: f64): f64 {
  expectCoefficients(transform);
  let cost = TRANSFORM_BITS * f64(BIT);
  for (let i = 0; i < TILE_PIXELS && cost < limit; i++) {
    setI32(indices, i, 0);
    if (isLeftOut(transform, i)) continue;
    const steps = f64(getF32(coefficients, i));
    const context = contextOf(transform, i);
    if (abs(steps) < 0.5) {
      cost += COST_PER_ERROR * steps * steps + f64(zeroCost(context));
      continue;
    }
    setI32(indices, i, chooseIndex(steps, context, likeOf(transform, indices, i), SIGN_DIFFERS + transform));
    noteIndex(i, getI32(indices, i));
    cost += chosenCost;
  }
  return cost;
}

/** Tries the `trials` most promising transforms of the tile in hand, and leaves the best one's indices in `memory`. `price` is what it costs to say that the tile has a residual. */
function chooseTransform(memory: Pointer, trials: i32, price: i32): Transform {
  measureTile(left, top, window, pitch);
  if (COST_PER_ERROR * squaredError < f64(price) + LEAST_BITS * f64(BIT)) return NO_RESIDUAL;
  const residual = spareTile(RESIDUAL_TILES);
  takeResidual(residual, source, top * stride + left, window, pitch, f32(1 / step));
  let least = f64(-price);
  for (let i = 0; i < TILE_PIXELS; i++) least += COST_PER_ERROR * f64(getF32(residual, i)) * f64(getF32(residual, i));
  for (let transform = 0; transform < TRANSFORMS; transform++) {
    const coefficients = memory + COEFFICIENTS + transform * TILE_BYTES;
    transformTile(coefficients, residual, transform, 0);
    setF64(memory + GUESSES, transform, guessCost(coefficients));
  }
  let best = NO_RESIDUAL;
  for (let trial = 0; trial < trials; trial++) {
    let transform = 0;
    for (let other = 1; other < TRANSFORMS; other++) {
      if (getF64(memory + GUESSES, other) < getF64(memory + GUESSES, transform)) transform = other;
    }
    if (getF64(memory + GUESSES, transform) >= 0) break;
    setF64(memory + GUESSES, transform, NEVER);
    const cost = quantizeTile(memory + TRIAL_INDICES, memory + COEFFICIENTS + transform * TILE_BYTES, transform, least);
    if (cost >= least) continue;
    least = cost;
    best = transform;
    copyBytes(memory, memory + TRIAL_INDICES, TILE_BYTES);
  }
  return best;
}

/** The encoder's side of `decodeResiduals`. `memory` has CHOICE_BYTES. */
export function encodeResiduals(plane: Plane, states: TileStates, memory: Pointer, trials: i32): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (!openTile(plane, states, column, row)) continue;
      codeTile(
        plane,
        chooseTransform(memory, trials, flagCost(true, flagContext) - flagCost(false, flagContext)),
        memory,
      );
    }
  }
}

/** The encoder's side of `decodePatches`. */
export function encodePatches(plane: Plane, states: TileStates, memory: Pointer, trials: i32): void {
  let distance = 1;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, distance++) {
      if (!openTile(plane, states, column, row)) continue;
      const transform = chooseTransform(memory, trials, BIT * (3 + bitLength(distance)));
      if (transform === NO_RESIDUAL) continue;
      codeCount(distance, SKIPPED);
      codeResidual(plane, transform, memory);
      distance = 0;
    }
  }
  codeCount(0, SKIPPED);
}
