// Describes a node to the detail network of revision 1.

import { Direction, EAST, NORTH, SOUTH, stepX, stepY, WEST } from '../../../runtime/grid';
import { getF64, getI32, Pointer, setF64 } from '../../../runtime/mem';
import { Network, ONE, setInput, setInputs } from '../../../runtime/network/network';
import { coarseOf, Family, fineOf, heirOf, parentOf } from '../family';
import { LEAST_AMPLITUDE } from '../format';
import {
  beyond,
  CENTER_X,
  CENTER_Y,
  centerOf,
  field,
  NO_NODE,
  Node,
  neighborOf,
  quadrantOffset,
  recordOf,
  SCALE,
  SLOPES_X,
  SLOPES_Y,
  Tier,
  VALUES,
} from '../tier';
import { describePlace, logInput, signedLogInput } from './common';

// The first inputs say how far nodes nearby lie off this node's plane. They are divided by their mean size, the
// amplitude, so that one network serves every step. A node that is not linked counts as on the plane.
/** For each direction: the neighbour, the one beyond it clockwise, and the neighbour's two slopes. */
const COARSE = 0;
/** For each quadrant: its child, the child's two outer neighbours, and the one at its outer corner. */
const FINE = 16;
/** The second row of decoded children to the north, and the second column to the west. */
const FAR = 32;
const OFFSETS = 36;
export const FIRST_BYTES: i32 = 8 * OFFSETS;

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

/**
 * Returns the amplitude. `toSteps` turns a difference of levels into the size, in steps, that a detail of this node
 * would have.
 */
export function describeFirst(network: Network, family: Family, scratch: Pointer, toSteps: f64): f64 {
  const coarse = coarseOf(family);
  const fine = fineOf(family);
  const node = parentOf(family);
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
  for (let i = 0; i < OFFSETS; i += 2)
    setInputs(network, i, i32(getF64(offsets, i) * toInput), i32(getF64(offsets, i + 1) * toInput));
  setInputs(network, OFFSETS, logInput(amplitude), signedLogInput(slopeX * toSteps) >> 1);
  setInput(network, OFFSETS + 2, signedLogInput(slopeY * toSteps) >> 1);
  setInput(network, OFFSETS + 4, i32(getI32(coarse, SCALE) === 1) * ONE);
  describePlace(network, family, 1);
  return amplitude;
}
