// Describes a node to the detail networks of revision 2. They also see what lies across its contours, which is where a
// soft one's ramp leads. A node that bulges downward is turned over, so that they need learn each shape only once.

import { Direction, EAST, HOLE, NORTH, SOUTH, stepIndex, WEST } from '../../../runtime/grid';
import { clampF64 } from '../../../runtime/math';
import { getF32, getI32, Pointer, setF32, setI32 } from '../../../runtime/mem';
import { Network, ONE, setInput, setInputs } from '../../../runtime/network/network';
import { coarseOf, Family, fineOf, heirOf, parentOf } from '../family';
import { CONTRAST_LIMIT, CONTRAST_SHARE, DENSITY_MEMORY, LEAST_AMPLITUDE } from '../format';
import {
  BORDERS,
  beyond,
  CELL,
  field,
  flagsOf,
  NEIGHBORS,
  NODE,
  Node,
  neighborOf,
  PIECES,
  RECORD_BYTES,
  Record,
  recordOf,
  SCALE,
  SLOPES_X,
  SLOPES_Y,
  STRIDE,
  Tier,
  VALUES,
} from '../tier';
import { describePlace, logInput, signedLogInput } from './common';
import {
  JUMP_COUNT,
  JUMPS,
  measureOffsets,
  NODES,
  OFFSET_COUNT,
  OFFSETS,
  PLACES_X,
  PLACES_Y,
  PROBES_WORDS,
  Probes,
  scaleToInputs,
  sumMagnitudes,
} from './probes';

/** After the probes: how many of the plain nodes, and of the others, have lately had a detail, in 1/65,536. */
const DENSITIES = PROBES_WORDS;
export const SECOND_BYTES: i32 = 4 * (DENSITIES + 2);

// Inputs. The offsets and the jumps come first, and the last jump makes way for the contrast.
const CONTRAST = OFFSET_COUNT + JUMP_COUNT - 1;
const AMPLITUDE = CONTRAST + 1;
const DENSITY = 40;

/** In quarters of a cell. */
function place(probes: Probes, probe: i32, x: i32, y: i32): void {
  setF32(probes, PLACES_X + probe, f32(f64(x) / 4));
  setF32(probes, PLACES_Y + probe, f32(f64(y) / 4));
}

/** Places the probes as `listCoarse` and `listFine` order them. */
export function startSecond(probes: Probes): void {
  for (let side = 0, x = 4, y = 0; side < 4; side++) {
    place(probes, side, x, y);
    place(probes, 4 + side, x - y, y + x);
    const turned = -y;
    y = x;
    x = turned;
  }
  for (let half = 0; half < 2; half++) {
    const first = 8 + 6 * half;
    const near = 2 * half - 1;
    place(probes, first, near, -3);
    place(probes, first + 1, near, -5);
    place(probes, first + 2, 3 * near, -3);
    place(probes, first + 3, 5 * near, -3);
    place(probes, first + 4, -3, near);
    place(probes, first + 5, -5, near);
    setI32(probes, DENSITIES + half, 1 << 15);
  }
}

/** A neighbour, and the one beyond it clockwise. @inline */
function listCoarse(probes: Probes, coarse: Tier, node: Node, direction: Direction): void {
  const neighbor = neighborOf(coarse, node, direction);
  setI32(probes, NODES + direction, neighbor);
  setI32(probes, NODES + 4 + direction, beyond(coarse, neighbor, (direction + 1) & 3));
}

/** Decoded nodes of the tier below: four above a northern child, and two to the west of a western one. @inline */
function listFine(nodes: Pointer, fine: Tier, northern: Node, western: Node, outward: Direction): void {
  const above = beyond(fine, northern, NORTH);
  const corner = beyond(fine, above, outward);
  const beside = beyond(fine, western, WEST);
  setI32(nodes, 0, above);
  setI32(nodes, 1, beyond(fine, above, NORTH));
  setI32(nodes, 2, corner);
  setI32(nodes, 3, beyond(fine, corner, outward));
  setI32(nodes, 4, beside);
  setI32(nodes, 5, beyond(fine, beside, WEST));
}

/** The level of a cell's first node that is not `except`, less `own`; or 0 if there is none. @inline */
function jumpInto(tier: Tier, cell: i32, except: Node, own: i32): f32 {
  if ((flagsOf(tier, cell) & HOLE) !== 0) return 0;
  if (cell !== except) return f32(i32(field(tier, VALUES, cell) - own));
  const first = recordOf(tier, cell);
  return getI32(first, PIECES) > 1 ? f32(i32(field(tier, VALUES, getI32(first + RECORD_BYTES, NODE)) - own)) : 0;
}

/** The jumps into the next cell on each side that is not wholly linked, and to another node of the same cell. */
function measureJumps(probes: Probes, coarse: Tier, record: Record): void {
  const node = getI32(record, NODE);
  const cell = getI32(record, CELL);
  const own = field(coarse, VALUES, node);
  for (let direction = 0; direction < 4; direction++) {
    if (getI32(record, BORDERS + direction) === 1 << getI32(coarse, SCALE)) continue;
    const beside = cell + stepIndex(direction, getI32(coarse, STRIDE));
    setF32(probes, JUMPS + direction, jumpInto(coarse, beside, getI32(record, NEIGHBORS + direction), own));
  }
  setF32(probes, JUMPS + 4, jumpInto(coarse, cell, node, own));
}

/** @inline */
function sumOfFour(probes: Probes, first: i32): f64 {
  const early = f64(getF32(probes, first)) + f64(getF32(probes, first + 1));
  return early + f64(getF32(probes, first + 2)) + f64(getF32(probes, first + 3));
}

/** @inline */
function densityIndex(family: Family): i32 {
  return DENSITIES + i32(recordOf(coarseOf(family), parentOf(family)) !== 0);
}

/** @inline */
export function noteDensity(family: Family, probes: Probes, hasDetail: bool): void {
  const density = getI32(probes, densityIndex(family));
  setI32(probes, densityIndex(family), density + (((i32(hasDetail) << 16) - density) >> DENSITY_MEMORY));
}

/**
 * Returns the amplitude, negated if the node is turned over. `toSteps` turns a difference of levels into the size, in
 * steps, that a detail of this node would have.
 */
export function describeSecond(network: Network, family: Family, probes: Probes, toSteps: f64): f64 {
  const coarse = coarseOf(family);
  const fine = fineOf(family);
  const node = parentOf(family);
  const record = recordOf(coarse, node);
  const slopeX = field(coarse, SLOPES_X, node);
  const slopeY = field(coarse, SLOPES_Y, node);
  for (let i = 0; i < JUMP_COUNT; i++) setI32(probes, JUMPS + i, 0);
  if (record !== 0) measureJumps(probes, coarse, record);
  setF32(probes, JUMPS + 5, f32(slopeX));
  setF32(probes, JUMPS + 6, f32(slopeY));
  listCoarse(probes, coarse, node, EAST);
  listCoarse(probes, coarse, node, SOUTH);
  listCoarse(probes, coarse, node, WEST);
  listCoarse(probes, coarse, node, NORTH);
  listFine(probes + 4 * (NODES + 8), fine, heirOf(family, 0), heirOf(family, 0), WEST);
  listFine(probes + 4 * (NODES + 14), fine, heirOf(family, 1), heirOf(family, 2), EAST);
  measureOffsets(probes, coarse, fine, node);

  const contrast = (sumMagnitudes(probes + 4 * JUMPS, JUMP_COUNT) * toSteps) / 4;
  const roughness = (sumMagnitudes(probes + 4 * OFFSETS, OFFSET_COUNT) * toSteps) / 32;
  const amplitude = roughness + clampF64(contrast, 0, CONTRAST_LIMIT) * CONTRAST_SHARE + LEAST_AMPLITUDE;
  const bulge = sumOfFour(probes, OFFSETS) + sumOfFour(probes, JUMPS) + f64(getF32(probes, JUMPS + 4));
  const sign = 1 - 2 * i32(bulge < 0);
  const turned = f64(sign) * toSteps;
  const toInput = turned * f64(ONE >> 1);
  scaleToInputs(network, probes + 4 * OFFSETS, OFFSET_COUNT, f32(toInput / amplitude));
  scaleToInputs(
    network + 2 * OFFSET_COUNT,
    probes + 4 * JUMPS,
    JUMP_COUNT,
    f32(toInput / (contrast + LEAST_AMPLITUDE)),
  );
  setInput(network, CONTRAST, logInput(contrast));
  setInputs(network, AMPLITUDE, logInput(amplitude), signedLogInput(f64(slopeX) * turned) >> 1);
  setInput(network, AMPLITUDE + 2, signedLogInput(f64(slopeY) * turned) >> 1);
  setInput(network, DENSITY, getI32(probes, densityIndex(family)) >> 7);
  describePlace(network, family, sign);
  return f64(sign) * amplitude;
}
