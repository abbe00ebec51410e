// The inputs of the detail network that every revision has, from number 39 on.

import { EAST, NORTH, SOUTH, WEST } from '../../../runtime/grid';
import { clamp, clampF64 } from '../../../runtime/math';
import { getF64, getI8, getI16, getI32, getU8, Pointer } from '../../../runtime/mem';
import { Network, ONE, setInput, setInputs } from '../../../runtime/network/network';
import { AREAS, coarseOf, DETAILS, Family, parentOf } from '../family';
import { SHARE_MEMORY } from '../format';
import { BORDERS, beyond, NO_NODE, NOTES, Node, neighborOf, Record, recordOf, SCALE, Tier } from '../tier';

const TIER_SCALE = 39;
const IS_IRREGULAR = 41;
const IS_SIGNALLED = 42;
const GRAIN = 43;
const SHAPE = 44;
const NEARBY_NOTES = 52;
/** How each kind of detail has lately stood against the others. */
const SHARES = 64;
const DULLNESS = SHARES + DETAILS;
export const DETAIL_INPUTS: i32 = DULLNESS + 1;

/** About log2(1 + 16 * value) / 4 as an activation, for a value from 0 up. @inline */
export function logInput(value: f64): i32 {
  const fixed = i32(clampF64(value * 1024, 0, 1e6)) + 64;
  const octave = 31 - clz(fixed);
  return ((octave - 7) << 6) + ((fixed << 6) >> octave);
}

/** @inline */
export function signedLogInput(value: f64): i32 {
  const sign = -i32(value < 0);
  return (logInput(abs(value)) ^ sign) - sign;
}

/** `grain` is the spacing of integer samples, in steps. */
export function describeTier(network: Network, grain: f64, dullness: f64): void {
  setInput(network, GRAIN, logInput(grain));
  setInput(network, DULLNESS, i32(dullness * f64(2 * ONE)));
}

/** @inline */
export function describeSignal(network: Network, isSignalled: bool): void {
  setInput(network, IS_SIGNALLED, i32(isSignalled) * ONE);
}

export function forgetShares(network: Network): void {
  for (let detail = 0; detail < DETAILS; detail++) setInput(network, SHARES + detail, 0);
}

/** Maps from stereo matching have streaks along one axis, which these running means tell the network about. */
export function noteShares(network: Network, notes: Pointer): void {
  const count = i32(getI8(notes, 0) !== 0) + i32(getI8(notes, 1) !== 0) + i32(getI8(notes, 2) !== 0);
  for (let detail = 0; detail < DETAILS; detail++) {
    const share = getI16(network, SHARES + detail);
    const latest = (3 * i32(getI8(notes, detail) !== 0) - count) * ONE;
    setInput(network, SHARES + detail, share + ((latest - share + (1 << (SHARE_MEMORY - 1))) >> SHARE_MEMORY));
  }
}

/** The address of a node's four notes, or 0, where the arena keeps zeros. @inline */
function notesOf(tier: Tier, node: Node): Pointer {
  return (getI32(tier, NOTES) + 4 * node) & -i32(node !== NO_NODE);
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

/** @inline */
function noteInput(notes: Pointer, detail: i32, sign: i32): i32 {
  return clamp(getI8(notes, detail), -3, 3) * sign * (ONE >> 1);
}

/** Twelve inputs on the details that are already coded: beside the node, and above it in the pyramid. @inline */
function describeNotes(network: Network, coarse: Tier, node: Node, sign: i32): void {
  const northNode = neighborOf(coarse, node, NORTH);
  const north = notesOf(coarse, northNode);
  const west = notesOf(coarse, neighborOf(coarse, node, WEST));
  const northEast = notesOf(coarse, beyond(coarse, northNode, EAST));
  const northWest = notesOf(coarse, beyond(coarse, northNode, WEST));
  const ahead =
    getU8(notesOf(coarse, neighborOf(coarse, node, EAST)), 3) +
    getU8(notesOf(coarse, neighborOf(coarse, node, SOUTH)), 3);
  const inherited = countInput(getU8(notesOf(coarse, node), 3));
  setInputs(network, NEARBY_NOTES + 10, countInput(ahead), countInput(getU8(north, 3) + getU8(west, 3)));
  // Most nodes have no detail beside them.
  if (((getI32(north, 0) | getI32(west, 0) | getI32(northEast, 0) | getI32(northWest, 0)) & 0xffffff) === 0) {
    for (let i = 0; i < 8; i += 2) setInputs(network, NEARBY_NOTES + i, 0, 0);
    setInputs(network, NEARBY_NOTES + 8, 0, inherited);
    return;
  }
  setInputs(network, NEARBY_NOTES, noteInput(north, 0, sign), noteInput(north, 1, sign));
  setInputs(network, NEARBY_NOTES + 2, noteInput(north, 2, sign), noteInput(west, 0, sign));
  setInputs(network, NEARBY_NOTES + 4, noteInput(west, 1, sign), noteInput(west, 2, sign));
  setInputs(network, NEARBY_NOTES + 6, countInput(activityOf(north)), countInput(activityOf(west)));
  setInputs(network, NEARBY_NOTES + 8, countInput(activityOf(northEast) + activityOf(northWest)), inherited);
}

/** Eight inputs on what the node lacks: of each quadrant's area, and of each side's link. @inline */
function describeShape(network: Network, family: Family, record: Record, scale: i32): void {
  if (record === 0) {
    for (let i = 0; i < 8; i += 2) setInputs(network, SHAPE + i, 0, 0);
    return;
  }
  const perArea = f64(4 * ONE) / (f64(1 << scale) * f64(1 << scale));
  for (let i = 0; i < 4; i += 2) {
    const first = i32(getF64(family, AREAS + i) * perArea);
    const second = i32(getF64(family, AREAS + i + 1) * perArea);
    setInputs(network, SHAPE + i, ONE - first, ONE - second);
    const border = (getI32(record, BORDERS + i) * ONE) >> scale;
    const next = (getI32(record, BORDERS + i + 1) * ONE) >> scale;
    setInputs(network, SHAPE + 4 + i, ONE - border, ONE - next);
  }
}

/** The node's tier, its shape and the details around it. `sign` is -1 for a node that is seen upside down, or 1. */
export function describePlace(network: Network, family: Family, sign: i32): void {
  const coarse = coarseOf(family);
  const record = recordOf(coarse, parentOf(family));
  const scale = getI32(coarse, SCALE);
  setInput(network, TIER_SCALE, (min(scale, 8) - 3) * (ONE >> 1));
  setInput(network, IS_IRREGULAR, i32(record !== 0) * ONE);
  describeShape(network, family, record, scale);
  describeNotes(network, coarse, parentOf(family), sign);
}
