// Describes a node's surroundings to the network that predicts its details.

import { Direction, EAST, NORTH, SOUTH, stepX, stepY, WEST } from '../../runtime/grid';
import { clamp, clampF64 } from '../../runtime/math';
import { getF64, getI8, getI32, getU8, Pointer, setF64 } from '../../runtime/mem';
import { Network, ONE, setInput } from '../../runtime/network/network';
import { AREAS, Family, heirOf } from './family';
import {
  BORDERS,
  CENTER_X,
  CENTER_Y,
  centerOf,
  field,
  NO_NODE,
  NOTES,
  Node,
  neighborOf,
  quadrantOffset,
  Record,
  recordOf,
  SCALE,
  SLOPES_X,
  SLOPES_Y,
  Tier,
  VALUES,
} from './tier';

// The first inputs say how far nodes nearby lie off this node's plane. They are divided by their mean size, the
// amplitude, so that one network serves every step. A node that is not linked counts as on the plane.
/** For each direction: the neighbour, the one beyond it clockwise, and the neighbour's two slopes. */
const COARSE = 0;
/** For each quadrant: its child, the child's two outer neighbours, and the one at its outer corner. */
const FINE = 16;
/** The second row of decoded children to the north, and the second column to the west. */
const FAR = 32;
const OFFSETS = 36;
export const OFFSETS_BYTES: i32 = 8 * OFFSETS;

/** Keeps the amplitude, in steps, from 0 on a perfect plane. */
const LEAST_AMPLITUDE: f64 = 0.05;

let offsets: Pointer = 0;
let total: f64 = 0;
// The node's plane: its level at the cell's centre, and its slopes.
let middle: f64 = 0;
let slopeX: f64 = 0;
let slopeY: f64 = 0;

/** @inline */
function setOffset(index: i32, offset: f64): void {
  setF64(offsets, index, offset);
  total += abs(offset);
}

/** (x, y) is the centre of the other node's cell, and `size` that cell's side, in cells of the node being coded. @inline */
function probe(index: i32, tier: Tier, other: Node, x: f64, y: f64, size: f64): void {
  let offset: f64 = 0;
  if (other !== NO_NODE) {
    const record = recordOf(tier, other);
    offset = f64(field(tier, VALUES, other)) - middle - slopeX * x - slopeY * y;
    if (record !== 0) offset -= size * (slopeX * centerOf(record, CENTER_X) + slopeY * centerOf(record, CENTER_Y));
  }
  setOffset(index, offset);
}

/** @inline */
function beyond(tier: Tier, node: Node, direction: Direction): Node {
  return node === NO_NODE ? NO_NODE : neighborOf(tier, node, direction);
}

/** @inline */
function probeSide(coarse: Tier, node: Node, direction: Direction): void {
  const first = COARSE + 4 * direction;
  const clockwise = (direction + 1) & 3;
  const neighbor = neighborOf(coarse, node, direction);
  const x = f64(stepX(direction));
  const y = f64(stepY(direction));
  probe(first, coarse, neighbor, x, y, 1);
  probe(first + 1, coarse, beyond(coarse, neighbor, clockwise), x - y, y + x, 1);
  setOffset(first + 2, neighbor === NO_NODE ? 0 : f64(field(coarse, SLOPES_X, neighbor)) - slopeX);
  setOffset(first + 3, neighbor === NO_NODE ? 0 : f64(field(coarse, SLOPES_Y, neighbor)) - slopeY);
}

/** @inline */
function probeQuadrant(fine: Tier, child: Node, quadrant: i32): void {
  const first = FINE + 4 * quadrant;
  const x = quadrantOffset(quadrant & 1);
  const y = quadrantOffset(quadrant >> 1);
  const sideways = (quadrant & 1) === 0 ? WEST : EAST;
  const beside = beyond(fine, child, sideways);
  const past = beyond(fine, child, quadrant < 2 ? NORTH : SOUTH);
  probe(first, fine, child, x, y, 0.5);
  probe(first + 1, fine, beside, 3 * x, y, 0.5);
  probe(first + 2, fine, past, x, 3 * y, 0.5);
  probe(first + 3, fine, beyond(fine, past, sideways), 3 * x, 3 * y, 0.5);
  if (quadrant < 2) probe(FAR + quadrant, fine, beyond(fine, past, NORTH), x, 5 * y, 0.5);
  if (sideways === WEST) probe(FAR + 2 + (quadrant >> 1), fine, beyond(fine, beside, WEST), 5 * x, y, 0.5);
}

/** About log2(1 + 16 * value) / 4 as an activation, for a value from 0 up. @inline */
function logInput(value: f64): i32 {
  const fixed = i32(clampF64(value * 1024, 0, 1e6)) + 64;
  const octave = 31 - clz(fixed);
  return ((octave - 7) << 6) + ((fixed << 6) >> octave);
}

/** @inline */
function signedLogInput(value: f64): i32 {
  return value < 0 ? -logInput(-value) : logInput(value);
}

/** The address of a node's four notes, or 0, where the arena keeps zeros. @inline */
function notesOf(tier: Tier, node: Node): Pointer {
  return node === NO_NODE ? 0 : getI32(tier, NOTES) + 4 * node;
}

/** @inline */
function activityOf(notes: Pointer): i32 {
  return abs(getI8(notes, 0)) + abs(getI8(notes, 1)) + abs(getI8(notes, 2));
}

/** @inline */
function countInput(count: i32): i32 {
  const octave = 31 - clz(count + 1);
  return ((octave - 1) << 7) + (((count + 1) << 7) >> octave);
}

/** Twelve inputs on the details that are already coded: beside the node, and above it in the pyramid. */
function describeNotes(network: Network, first: i32, coarse: Tier, node: Node): void {
  const northNode = neighborOf(coarse, node, NORTH);
  const north = notesOf(coarse, northNode);
  const west = notesOf(coarse, neighborOf(coarse, node, WEST));
  for (let detail = 0; detail < 3; detail++) {
    setInput(network, first + detail, clamp(getI8(north, detail), -3, 3) * (ONE >> 1));
    setInput(network, first + 3 + detail, clamp(getI8(west, detail), -3, 3) * (ONE >> 1));
  }
  const corners =
    activityOf(notesOf(coarse, beyond(coarse, northNode, EAST))) +
    activityOf(notesOf(coarse, beyond(coarse, northNode, WEST)));
  const ahead =
    getU8(notesOf(coarse, neighborOf(coarse, node, EAST)), 3) +
    getU8(notesOf(coarse, neighborOf(coarse, node, SOUTH)), 3);
  setInput(network, first + 6, countInput(activityOf(north)));
  setInput(network, first + 7, countInput(activityOf(west)));
  setInput(network, first + 8, countInput(corners));
  setInput(network, first + 9, countInput(getU8(notesOf(coarse, node), 3)));
  setInput(network, first + 10, countInput(ahead));
  setInput(network, first + 11, countInput(getU8(north, 3) + getU8(west, 3)));
}

/** Eight inputs on what the node lacks: of each quadrant's area, and of each side's link. */
function describeShape(network: Network, first: i32, family: Family, record: Record, scale: i32): void {
  for (let i = 0; i < 4; i++) {
    const area =
      record === 0 ? ONE : i32((getF64(family, AREAS + i) * f64(4 * ONE)) / f64(1 << scale) / f64(1 << scale));
    const border = record === 0 ? ONE : (getI32(record, BORDERS + i) * ONE) >> scale;
    setInput(network, first + i, ONE - area);
    setInput(network, first + 4 + i, ONE - border);
  }
}

/**
 * Sets the first 64 inputs, and returns the amplitude. `toSteps` turns a difference of levels into the size, in steps, that
 * a detail of this node would have. `grain` is the spacing of integer samples, in steps.
 */
export function describeNode(
  network: Network,
  scratch: Pointer,
  family: Family,
  coarse: Tier,
  fine: Tier,
  node: Node,
  toSteps: f64,
  grain: f64,
  isSignalled: bool,
): f64 {
  const record = recordOf(coarse, node);
  offsets = scratch;
  total = 0;
  slopeX = f64(field(coarse, SLOPES_X, node));
  slopeY = f64(field(coarse, SLOPES_Y, node));
  middle = f64(field(coarse, VALUES, node)) - slopeX * centerOf(record, CENTER_X) - slopeY * centerOf(record, CENTER_Y);
  probeSide(coarse, node, EAST);
  probeSide(coarse, node, SOUTH);
  probeSide(coarse, node, WEST);
  probeSide(coarse, node, NORTH);
  probeQuadrant(fine, heirOf(family, 0), 0);
  probeQuadrant(fine, heirOf(family, 1), 1);
  probeQuadrant(fine, heirOf(family, 2), 2);
  probeQuadrant(fine, heirOf(family, 3), 3);

  const amplitude = (total * toSteps) / f64(OFFSETS) + LEAST_AMPLITUDE;
  const toInput = (toSteps * f64(ONE >> 1)) / amplitude;
  for (let i = 0; i < OFFSETS; i++) setInput(network, i, i32(getF64(offsets, i) * toInput));

  const scale = getI32(coarse, SCALE);
  setInput(network, 36, logInput(amplitude));
  setInput(network, 37, signedLogInput(slopeX * toSteps) >> 1);
  setInput(network, 38, signedLogInput(slopeY * toSteps) >> 1);
  setInput(network, 39, (min(scale, 8) - 3) * (ONE >> 1));
  setInput(network, 40, scale === 1 ? ONE : 0);
  setInput(network, 41, record !== 0 ? ONE : 0);
  setInput(network, 42, isSignalled ? ONE : 0);
  setInput(network, 43, logInput(grain));
  describeShape(network, 44, family, record, scale);
  describeNotes(network, 52, coarse, node);
  return amplitude;
}
