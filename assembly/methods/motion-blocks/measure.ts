// Measures how a prediction misses the source, a tile at a time.

import { Plane } from '../../runtime/grid';
import { bitLength } from '../../runtime/math';
import { getF64, getI32, Pointer, setF64 } from '../../runtime/mem';
import { columns, rows, spareTile, step, stride, windowAt, windowPitch } from './frame';
import { analyzeMeans, Means } from './means';
import { COUNT, compareTile, SQUARES, SUM } from './mismatch';
import { TILE } from './tile';

export let source: Plane = 0;
/** Differences count 2^shift levels, which is `unit` steps: fine enough, with room for over 30 steps. */
let shift: i32 = 0;
let unit: f64 = 1;

export function useSource(plane: Plane): void {
  source = plane;
  shift = max(bitLength(i32(min(step, 1e9))) - 7, 0);
  unit = f64(1 << shift) / step;
}

// What `measureTile` found, in steps: over the measured pixels, their count, mean difference and squared error.
export let measured: f64 = 0;
export let meanError: f64 = 0;
export let squaredError: f64 = 0;

/** @inline */
export function measureTile(left: i32, top: i32, window: Pointer, pitch: i32): void {
  const sums = spareTile(0);
  compareTile(sums, source, top * stride + left, window, pitch, shift);
  measured = f64(getI32(sums, COUNT));
  meanError = (f64(getI32(sums, SUM)) * unit) / max(measured, 1);
  squaredError = f64(getI32(sums, SQUARES)) * unit * unit;
}

/** A plane's squared error, in steps. */
export function measurePlane(plane: Plane): f64 {
  let sum: f64 = 0;
  for (let top = 0; top < TILE * rows; top += TILE) {
    for (let left = 0; left < TILE * columns; left += TILE) {
      const window = windowAt(plane, left, top, 0);
      measureTile(left, top, window, windowPitch);
      sum += squaredError;
    }
  }
  return sum;
}

/** A tile whose differences vary by this much, in squared steps a pixel, has its mean count half. */
const EDGE_VARIANCE: f64 = 0.02;
/** How many pixels' worth each tile leans towards the tiles around it. */
const LEANING: f64 = 6;
const SWEEPS = 3;

export function meanScratchBytes(): i32 {
  return 16 * columns * rows;
}

/**
 * Writes the coefficients of the means that a prediction lacks. A tile with an edge out of place or with many holes
 * says little about them, and follows its neighbours.
 */
export function measureMeans(means: Means, prediction: Plane, scratch: Pointer): void {
  for (let row = 0, tile = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, tile++) {
      const window = windowAt(prediction, TILE * column, TILE * row, 0);
      measureTile(TILE * column, TILE * row, window, windowPitch);
      const variance = (squaredError / max(measured, 1) - meanError * meanError) / EDGE_VARIANCE;
      // Differences are rounded down, unless the tile is a copy. That one must not drift.
      const mean = squaredError > 0 ? f64(TILE) * (meanError + 0.5 * unit) : 0;
      const weight = measured / (1 + variance * variance);
      setF64(scratch, 2 * tile, weight);
      setF64(scratch, 2 * tile + 1, weight * mean);
      setF64(means, tile, (weight * mean) / (weight + LEANING));
    }
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let row = 0, tile = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, tile++) {
        const across = getF64(means, tile - i32(column > 0)) + getF64(means, tile + i32(column < columns - 1));
        const down =
          getF64(means, row > 0 ? tile - columns : tile) + getF64(means, row < rows - 1 ? tile + columns : tile);
        const sum = getF64(scratch, 2 * tile + 1) + 0.25 * LEANING * (across + down);
        setF64(means, tile, sum / (getF64(scratch, 2 * tile) + LEANING));
      }
    }
  }
  analyzeMeans(means);
}
