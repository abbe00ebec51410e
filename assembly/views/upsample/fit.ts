// The convex fit of equation 4: on each piece of a block, the lowest graph frequencies that best agree with both the
// reduced map and the other picture. It corrects the interpolated disparities, by iteratively reweighted least squares.

import { basisOf, openCache, startBases } from '../../methods/graph/bases';
import {
  BLOCK_BYTES,
  height as blockHeight,
  width as blockWidth,
  buildGraph,
  firstSlotOf,
  left,
  NO_NODE,
  nodeAt,
  nodeIn,
  openBlocks,
  pieceCount,
  selectBlock,
  sizeOf,
  top,
} from '../../methods/graph/block';
import { pitchOf } from '../../methods/graph/eigen';
import { MAX_NODES } from '../../methods/graph/format';
import { LinkMask } from '../../runtime/grid';
import { clampF64 } from '../../runtime/math';
import { fillBytes, getF32, getF64, getI32, getU8, Pointer, setF64, setI32 } from '../../runtime/mem';
import { nearnessOf, sampleOf } from '../warp/units';
import { cellAt, cellValue, height, Owners, ownerValue, sameSurface, stride, unit, Values, width } from './maps';
import { matchingError, NO_MATCH } from './matching';

const BLOCK_SIDE = 8;
/** L: a constant and the two slopes of a square piece. More would fit the noise of the matching error. */
const FREQUENCIES = 3;
/** λ: the worth of a unit of matching error, in squared pixels of disparity. */
const MATCHING_WEIGHT: f64 = 0.05;
/** The domain of the two-piece model reaches this many steps either side of the interpolated disparity. */
const STEPS = 4;
const STEP: f64 = 0.25;
/** The corner of the two-piece model is rounded off over this many pixels, which bounds the weights. */
const ROUNDING: f64 = 0.1;
const ROUNDS = 6;

// For each node: its pixel, then f64s: what the reduced map asks of its correction, and its two-piece model.
const PIXELS = 0;
const WANTED = 4 * MAX_NODES;
const TURNING_POINTS = WANTED + 8 * MAX_NODES;
const LOW_SLOPES = TURNING_POINTS + 8 * MAX_NODES;
const HIGH_SLOPES = LOW_SLOPES + 8 * MAX_NODES;
const CORRECTIONS = HIGH_SLOPES + 8 * MAX_NODES;
const WEIGHTS = CORRECTIONS + 8 * MAX_NODES;
const ERRORS = WEIGHTS + 8 * MAX_NODES;
const GRAPH = ERRORS + 16 * (STEPS + 1);

let memory: Pointer = 0;

export function fitBytes(): i32 {
  return GRAPH + BLOCK_BYTES;
}

/** Equation 2: lines from the least error in the domain to the errors at its ends. With no match, both are flat. */
function modelError(node: i32, x: i32, y: i32, disparity: f64, isHidden: bool): void {
  let least = STEPS;
  let matched = !isHidden;
  for (let i = 0; matched && i <= 2 * STEPS; i++) {
    setF64(memory + ERRORS, i, matchingError(x, y, disparity + f64(i - STEPS) * STEP));
    matched = getF64(memory + ERRORS, i) !== NO_MATCH;
  }
  for (let i = 0; matched && i <= 2 * STEPS; i++)
    if (getF64(memory + ERRORS, i) < getF64(memory + ERRORS, least)) least = i;
  const lowest = matched ? getF64(memory + ERRORS, least) : 0;
  const lowRise = matched ? getF64(memory + ERRORS, 0) - lowest : 0;
  const highRise = matched ? getF64(memory + ERRORS, 2 * STEPS) - lowest : 0;
  setF64(memory + TURNING_POINTS, node, f64(least - STEPS) * STEP);
  setF64(memory + LOW_SLOPES, node, lowRise / (f64(max(least, 1)) * STEP));
  setF64(memory + HIGH_SLOPES, node, highRise / (f64(max(2 * STEPS - least, 1)) * STEP));
}

function describeNodes(owners: Owners, values: Values, hidden: Pointer): void {
  for (let y = top; y < top + blockHeight; y++) {
    for (let x = left; x < left + blockWidth; x++) {
      const node = nodeAt(x - left, y - top);
      if (node === NO_NODE) continue;
      const pixel = y * stride + x;
      const disparity = nearnessOf(unit, getF64(values, pixel));
      const received = cellValue(cellAt(x, y));
      const counts = sameSurface(received, ownerValue(owners, pixel));
      setI32(memory + PIXELS, node, pixel);
      setF64(memory + WANTED, node, counts ? nearnessOf(unit, received) - disparity : 0);
      modelError(node, x, y, disparity, getU8(hidden, pixel) !== 0);
    }
  }
}

/** Each round bounds the two-piece terms by parabolas that touch them, then descends along each basis vector in turn. */
function fitPiece(piece: i32): void {
  const size = sizeOf(piece);
  const first = firstSlotOf(piece);
  const basis = basisOf(piece);
  for (let rounds = 0; rounds < ROUNDS; rounds++) {
    for (let i = 0; i < size; i++) {
      const node = nodeIn(first + i);
      const past = getF64(memory + CORRECTIONS, node) - getF64(memory + TURNING_POINTS, node);
      const meanSlope = 0.5 * (getF64(memory + LOW_SLOPES, node) + getF64(memory + HIGH_SLOPES, node));
      setF64(memory + WEIGHTS, node, (MATCHING_WEIGHT * meanSlope) / (2 * max(abs(past), ROUNDING)));
    }
    for (let frequency = 0; frequency < min(FREQUENCIES, size); frequency++) {
      const vector = basis + 4 * frequency * pitchOf(size);
      let pull: f64 = 0;
      let stiffness: f64 = 0;
      for (let i = 0; i < size; i++) {
        const node = nodeIn(first + i);
        const entry = f64(getF32(vector, i));
        const weight = getF64(memory + WEIGHTS, node);
        const correction = getF64(memory + CORRECTIONS, node);
        const tilt = 0.25 * MATCHING_WEIGHT * (getF64(memory + HIGH_SLOPES, node) - getF64(memory + LOW_SLOPES, node));
        const toMatch = weight * (getF64(memory + TURNING_POINTS, node) - correction) - tilt;
        pull += entry * (getF64(memory + WANTED, node) - correction + toMatch);
        stiffness += entry * entry * (1 + weight);
      }
      for (let i = 0; i < size; i++) {
        const node = nodeIn(first + i);
        setF64(
          memory + CORRECTIONS,
          node,
          getF64(memory + CORRECTIONS, node) + (f64(getF32(vector, i)) * pull) / stiffness,
        );
      }
    }
  }
}

function correctPiece(piece: i32, values: Values): void {
  for (let i = 0; i < sizeOf(piece); i++) {
    const node = nodeIn(firstSlotOf(piece) + i);
    const pixel = getI32(memory + PIXELS, node);
    const value = getF64(values, pixel);
    const correction = clampF64(getF64(memory + CORRECTIONS, node), -STEP * STEPS, STEP * STEPS);
    const corrected = sampleOf(unit, nearnessOf(unit, value) + correction);
    // Far away, a small change of disparity is a wild change of distance.
    if (sameSurface(value, corrected)) setF64(values, pixel, corrected);
  }
}

export function fitSurfaces(
  owners: Owners,
  values: Values,
  hidden: Pointer,
  links: LinkMask,
  cache: Pointer,
  scratch: Pointer,
): void {
  memory = scratch;
  openBlocks(scratch + GRAPH, links, width, height, stride);
  openCache(cache);
  for (let y = 0; y < height; y += BLOCK_SIDE) {
    for (let x = 0; x < width; x += BLOCK_SIDE) {
      selectBlock(x, y, BLOCK_SIDE);
      buildGraph(0);
      startBases();
      describeNodes(owners, values, hidden);
      fillBytes(memory + CORRECTIONS, 0, 8 * MAX_NODES);
      for (let piece = 0; piece < pieceCount; piece++) {
        fitPiece(piece);
        correctPiece(piece, values);
      }
    }
  }
}
