// The encoder's choice of each tile's transform and indices, by rate and distortion.

import { BIT } from '../../runtime/entropy/probability';
import { Plane } from '../../runtime/grid';
import { copyBytes, fillBytes, getF32, getF64, Pointer, setF64, setI32, setU8 } from '../../runtime/mem';
import { columns, rows, spareTile, step, stride } from './frame';
import { measureTile, source, squaredError } from './measure';
import { takeResidual } from './mismatch';
import { flagCost, SIGN_DIFFERS, TRANSFORMS } from './model';
import { COST_PER_ERROR, chooseIndex, chosenCost, ERROR_PER_BIT } from './quantize';
import {
  Coded,
  codedAt,
  codeTile,
  contextOf,
  expectCoefficients,
  flagContext,
  INDICES_BYTES,
  Indices,
  indexAt,
  isLeftOut,
  left,
  likeOf,
  NO_RESIDUAL,
  openTile,
  pitch,
  RESIDUAL_TILES,
  Transform,
  top,
  transformTile,
  window,
} from './residual';
import { TILE, TILE_BYTES, TILE_PIXELS, Tile } from './tile';

// The working memory: the indices that are best so far and those on trial, each transform's coefficients and its guess.
const TRIAL_INDICES = INDICES_BYTES;
const COEFFICIENTS = 2 * INDICES_BYTES;
const GUESSES = COEFFICIENTS + TRANSFORMS * TILE_BYTES;
export const CHOICE_BYTES: i32 = GUESSES + 8 * TRANSFORMS;

/** No residual takes fewer bits than the first. Naming its transform takes about the second. */
const LEAST_BITS: f64 = 8;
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
function quantizeTile(indices: Indices, coefficients: Tile, transform: Transform, limit: f64): f64 {
  expectCoefficients(transform);
  let cost = f64(flagCost(true, flagContext)) + TRANSFORM_BITS * f64(BIT);
  for (let y = 0; y < TILE && cost < limit; y++) {
    for (let x = 0; x < TILE; x++) {
      const at = indexAt(indices, x, y);
      setI32(at, 0, 0);
      if (isLeftOut(transform, x, y)) continue;
      const steps = f64(getF32(coefficients, y * TILE + x));
      setI32(
        at,
        0,
        chooseIndex(steps, contextOf(transform, at, x, y), likeOf(transform, at), SIGN_DIFFERS + transform),
      );
      cost += chosenCost;
    }
  }
  return cost;
}

/** Tries the `trials` most promising transforms of the tile in hand, and leaves the best one's indices in `memory`. */
function chooseTransform(memory: Pointer, trials: i32): Transform {
  measureTile(left, top, window, pitch);
  if (squaredError < LEAST_BITS * ERROR_PER_BIT) return NO_RESIDUAL;
  const residual = spareTile(RESIDUAL_TILES);
  takeResidual(residual, source, top * stride + left, window, pitch, f32(1 / step));
  let least = f64(flagCost(false, flagContext));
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
    copyBytes(memory, memory + TRIAL_INDICES, INDICES_BYTES);
  }
  return best;
}

/** The encoder's side of `decodeResiduals`. `memory` has CHOICE_BYTES. */
export function encodeResiduals(plane: Plane, coded: Coded, memory: Pointer, trials: i32): void {
  fillBytes(memory, 0, COEFFICIENTS);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (!openTile(plane, coded, column, row)) continue;
      setU8(codedAt(coded, column, row), 0, codeTile(plane, chooseTransform(memory, trials), memory));
    }
  }
}
