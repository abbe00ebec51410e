// One block that is not split further: predicted, transformed, quantised, coded and rebuilt.

import { pollDeadline } from '../../runtime/deadline';
import { Plane } from '../../runtime/grid';
import { fillBytes, getI32, Pointer, setF32, setI32 } from '../../runtime/mem';
import { startBases } from './bases';
import {
  buildGraph,
  firstSlotOf,
  isPlain,
  MAX_SLOTS,
  makeOnePiece,
  pieceArea,
  pieceCount,
  selectBlock,
  sizeOf,
} from './block';
import { dctCoefficients, forwardDct, inverseDct } from './dct';
import { CELLS_BITS, EXACT_BITS, MAX_NODES } from './format';
import { hasReferences, predict, TILE_BYTES, Tile } from './predict';
import { quantize } from './quantize';
import { codeMode, codePiece, pieceKind } from './syntax';
import { reconstruct, squaredError, subtractPrediction } from './tiles';
import { forwardPiece, gatherNodes, inversePiece, pieceEnergy, scatterNodes } from './transform';

/** A piece with less energy, in squared steps, could not pay for a coefficient, and needs no basis. */
const LEAST_ENERGY: f64 = 0.6;

// Four tiles, the last of zeros; f32 coefficients of one piece; i32 indices for each slot, and counts for each piece.
const PREDICTION = 0;
const WANTED = TILE_BYTES;
const RESIDUAL = 2 * TILE_BYTES;
const ZEROS = 3 * TILE_BYTES;
const COEFFICIENTS = 4 * TILE_BYTES;
const INDICES = COEFFICIENTS + 4 * MAX_NODES;
const COUNTS = INDICES + 4 * MAX_SLOTS;
export const LEAF_BYTES: i32 = COUNTS + 4 * MAX_NODES;

let memory: Pointer = 0;
let step: f64 = 0;
let side = 0;
/** Whether the current block has no contour, hole or border in it. */
export let plain: bool = false;

export function openLeaves(scratch: Pointer, quantizerStep: f64): void {
  memory = scratch;
  step = quantizerStep;
  fillBytes(memory + ZEROS, 0, TILE_BYTES);
}

/** Makes a block the current one. Returns false if it has too many nodes to be a leaf. */
export function openLeaf(x: i32, y: i32, sideBits: i32): bool {
  side = 1 << sideBits;
  selectBlock(x, y, side);
  pollDeadline(side * side);
  plain = isPlain(side);
  if (plain) {
    makeOnePiece();
    return true;
  }
  startBases();
  return buildGraph(sideBits <= EXACT_BITS ? 0 : sideBits - CELLS_BITS);
}

/** @inline */
function coefficientsIn(piece: i32): i32 {
  return plain ? dctCoefficients(side) : sizeOf(piece);
}

/** @inline */
function kindOf(piece: i32): i32 {
  return pieceKind(pieceArea(piece), hasReferences(piece));
}

/** @inline */
function indicesOf(piece: i32): Pointer {
  return memory + INDICES + 4 * firstSlotOf(piece);
}

export function predictLeaf(mode: i32): void {
  predict(mode, memory + PREDICTION);
}

/** Finds what the prediction leaves to code. */
export function findResidual(source: Plane): void {
  subtractPrediction(source, memory + PREDICTION, memory + WANTED);
}

export function quantizeLeaf(): void {
  const coefficients = memory + COEFFICIENTS;
  if (plain) forwardDct(side, memory + WANTED, coefficients);
  else gatherNodes(memory + WANTED);
  for (let piece = 0; piece < pieceCount; piece++) {
    setI32(memory + COUNTS, piece, 0);
    if (!plain && pieceEnergy(piece) < LEAST_ENERGY * step * step) continue;
    if (!plain) forwardPiece(piece, coefficients);
    setI32(
      memory + COUNTS,
      piece,
      quantize(coefficients, coefficientsIn(piece), step, kindOf(piece), indicesOf(piece)),
    );
  }
}

/** Codes the mode, which is returned, and the coefficients. A decoder's counts are not `known`. */
export function codeLeaf(mode: i32, known: bool): i32 {
  const coded = codeMode(mode, plain);
  for (let piece = 0; piece < pieceCount; piece++) {
    const count = known ? getI32(memory + COUNTS, piece) : 0;
    setI32(memory + COUNTS, piece, codePiece(indicesOf(piece), count, coefficientsIn(piece), kindOf(piece)));
  }
  return coded;
}

/** The residual that the coefficients stand for. */
export function restoreResidual(): Tile {
  const coefficients = memory + COEFFICIENTS;
  let total = 0;
  for (let piece = 0; piece < pieceCount; piece++) {
    const count = getI32(memory + COUNTS, piece);
    for (let i = 0; i < count; i++) setF32(coefficients, i, f32(f64(getI32(indicesOf(piece), i)) * step));
    if (!plain) inversePiece(piece, coefficients, count);
    total += count;
  }
  if (total === 0) return memory + ZEROS;
  if (plain) inverseDct(side, coefficients, total, memory + RESIDUAL);
  else scatterNodes(memory + RESIDUAL);
  return memory + RESIDUAL;
}

/** In squared steps. */
export function leafError(residual: Tile): f64 {
  return squaredError(memory + WANTED, residual) / (step * step);
}

export function writeLeaf(residual: Tile, levels: Plane, pitch: i32): void {
  reconstruct(memory + PREDICTION, residual, levels, pitch);
}
