// The plane of 16-bit ranks that is being coded.

import { getI32, Pointer, setI16 } from '../../runtime/mem';
import { Coder, LANES, stepsOf, Trail, VECTOR, WEIGHTS } from './layout';

export enum PlaneField {
  coder,
  trail,
  /** `bandBytes` of zeros. */
  band,
  width,
  height,
  ranks,
  /** The previous frame's ranks, or 0. */
  reference,
  /** The bits of an escaped rank. */
  rankBits,
  /** The bits of a weight's fraction, from 4 to 8. */
  precision,
  /** In the bands from row `thinFrom` on, the model learns from one step in 2 to this power. */
  thinning,
  thinFrom,
}

export let coder: Coder = 0;
export let trail: Trail = 0;
export let width: i32 = 0;
export let height: i32 = 0;
export let steps: i32 = 0;
export let ranks: Pointer = 0;
export let reference: Pointer = 0;
export let rankBits: i32 = 0;
export let precision: i32 = 0;
let thinning: i32 = 0;
let thinFrom: i32 = 0;
/** A vector for each step of the band, with 0 outside the frame, before the first step and after the last. */
export let bandRanks: Pointer = 0;
export let bandReference: Pointer = 0;
/** The band's rows, each shifted by its lane's skew. */
export let strip: Pointer = 0;
/** A byte for each span. */
export let modes: Pointer = 0;

export function bandBytes(columns: i32): i32 {
  return (stepsOf(columns) + 2) * (3 * VECTOR + 1);
}

export function openPlane(plane: Pointer): void {
  coder = getI32(plane, PlaneField.coder);
  trail = getI32(plane, PlaneField.trail);
  width = getI32(plane, PlaneField.width);
  height = getI32(plane, PlaneField.height);
  steps = stepsOf(width);
  ranks = getI32(plane, PlaneField.ranks);
  reference = getI32(plane, PlaneField.reference);
  rankBits = getI32(plane, PlaneField.rankBits);
  precision = getI32(plane, PlaneField.precision);
  thinning = getI32(plane, PlaneField.thinning);
  thinFrom = getI32(plane, PlaneField.thinFrom);
  bandRanks = getI32(plane, PlaneField.band) + VECTOR;
  bandReference = bandRanks + (steps + 1) * VECTOR;
  strip = bandReference + (steps + 1) * VECTOR;
  modes = strip + steps * VECTOR;
}

/** The model learns from the steps of a band that have none of these bits. @inline */
export function learningMask(top: i32): i32 {
  return top < thinFrom ? 0 : (1 << thinning) - 1;
}

/** How many lanes of a band are inside the frame. @inline */
export function rowsOf(top: i32): i32 {
  return min(height - top, LANES);
}

export function setWeight(tap: i32, weight: i32): void {
  for (let lane = 0; lane < LANES; lane++) setI16(coder + WEIGHTS, tap * LANES + lane, weight);
}
