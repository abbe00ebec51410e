// The graph transform of a block with contours or holes in it. Large blocks are transformed at the resolution of their
// cells, and their residual is interpolated along the links.

import { Direction, EAST, isCut, SOUTH } from '../../runtime/grid';
import { fillBytes, getF32, getF64, Pointer, setF32, setF64 } from '../../runtime/mem';
import { basisOf, eigenvaluesOf } from './bases';
import {
  areaOf,
  cellBits,
  corner,
  firstSlotOf,
  height,
  links,
  MAX_SLOTS,
  NO_NODE,
  nodeAt,
  nodeCount,
  SIDE,
  sizeOf,
  slotOf,
  stride,
  width,
} from './block';
import { pitchOf } from './eigen';
import { SIDE_BITS } from './format';
import { Tile } from './predict';
import { combineRows, dot, Row } from './rows';

/** An f32 for each slot, then an f64 for each node or each pixel of a line. */
const SUMS = 4 * MAX_SLOTS;
export const TRANSFORM_BYTES: i32 = SUMS + 8 * SIDE;

let memory: Pointer = 0;

export function openTransform(scratch: Pointer): void {
  memory = scratch;
}

/** Brings a residual to the nodes, for forwardPiece. */
export function gatherNodes(residual: Tile): void {
  const sums = memory + SUMS;
  fillBytes(memory, 0, TRANSFORM_BYTES);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const node = nodeAt(x, y);
      if (node !== NO_NODE) setF64(sums, node, getF64(sums, node) + f64(getF32(residual, (y << SIDE_BITS) + x)));
    }
  }
  for (let node = 0; node < nodeCount; node++)
    setF32(memory, slotOf(node), f32(getF64(sums, node) / sqrt(f64(areaOf(node)))));
}

/** The sum of the squares of the piece's coefficients, which needs no basis. */
export function pieceEnergy(piece: i32): f64 {
  const nodes = memory + 4 * firstSlotOf(piece);
  return dot(nodes, nodes, pitchOf(sizeOf(piece)));
}

export function forwardPiece(piece: i32, coefficients: Row): void {
  const size = sizeOf(piece);
  const pitch = pitchOf(size);
  const basis = basisOf(piece);
  // Averaging over cells and interpolating both weaken a frequency, by about this much for each unit of its eigenvalue.
  const loss = cellBits === 0 ? 0 : f64(1 << (2 * cellBits)) / 8;
  for (let k = 0; k < size; k++) {
    const boost = min(1 + loss * f64(getF32(eigenvaluesOf(basis, size), k)), 1.5);
    setF32(coefficients, k, f32(boost * dot(basis + 4 * k * pitch, memory + 4 * firstSlotOf(piece), pitch)));
  }
}

/** From the first `count` coefficients, for scatterNodes. */
export function inversePiece(piece: i32, coefficients: Row, count: i32): void {
  const pitch = pitchOf(sizeOf(piece));
  combineRows(memory + 4 * firstSlotOf(piece), count > 0 ? basisOf(piece) : 0, pitch, coefficients, count, pitch);
}

/** A moving mean, one cell wide, over `length` linked pixels. It repeats the ends, and turns steps into ramps. */
function smoothRun(run: Pointer, pitch: i32, length: i32): void {
  const line = memory + SUMS;
  const reach = 1 << (cellBits - 1);
  const scale = 1 / f64(4 * reach);
  for (let i = 0; i < length; i++) setF64(line, i, f64(getF32(run, i * pitch)));
  let sum: f64 = 0;
  for (let i = -reach; i < reach; i++) sum += getF64(line, min(max(i, 0), length - 1));
  for (let i = 0; i < length; i++) {
    const next = sum + getF64(line, min(i + reach, length - 1)) - getF64(line, max(i - reach, 0));
    setF32(run, i * pitch, f32((sum + next) * scale));
    sum = next;
  }
}

function smoothLine(line: Pointer, pixel: i32, length: i32, direction: Direction): void {
  const pitch = direction === EAST ? 1 : SIDE;
  const step = direction === EAST ? 1 : stride;
  for (let start = 0, i = 0; i < length; i++) {
    if (i + 1 < length && !isCut(links, pixel + i * step, direction)) continue;
    smoothRun(line + 4 * start * pitch, pitch, i + 1 - start);
    start = i + 1;
  }
}

export function scatterNodes(residual: Tile): void {
  const sums = memory + SUMS;
  for (let node = 0; node < nodeCount; node++)
    setF64(sums, node, f64(getF32(memory, slotOf(node))) / sqrt(f64(areaOf(node))));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const node = nodeAt(x, y);
      setF32(residual, (y << SIDE_BITS) + x, node === NO_NODE ? f32(0) : f32(getF64(sums, node)));
    }
  }
  if (cellBits === 0) return;
  for (let y = 0; y < height; y++) smoothLine(residual + 4 * SIDE * y, corner + y * stride, width, EAST);
  for (let x = 0; x < width; x++) smoothLine(residual + 4 * x, corner + x, height, SOUTH);
}
