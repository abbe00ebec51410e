// Canny's edge detector on cracks: non-maximum suppression and hysteresis, which here yield chains and not pixels.

import {
  addEdgel,
  beginChain,
  Chains,
  Corner,
  chainLength,
  chainStart,
  chainSteps,
  cracksAt,
  cutCrack,
  hasRoom,
  leftPixel,
  rightPixel,
} from '../../contours/chains';
import { cutLink, Direction, EAST, isCut, LinkMask, Plane, SOUTH, stepIndex } from '../../runtime/grid';
import { getI32, getU8, Pointer, setU8 } from '../../runtime/mem';

/** The longest walk from a seed, either way. A longer edge becomes several chains. */
const MAX_WALK = 4096;
export const DETECTOR_BYTES: i32 = 2 * MAX_WALK;
/** Shorter edges do not pay for their start and their levels. */
const LEAST_LENGTH = 20;

let plane: Plane = 0;
let links: LinkMask = 0;
/** The frame's links, with every crack that was taken or suppressed. */
let spent: LinkMask = 0;
let stride = 0;
let lowThreshold = 0;
let scratch: Pointer = 0;
/** Where the last walk ended. */
let tip: Corner = 0;

/** `spentLinks` starts as a copy of `frameLinks`, and `memory` holds DETECTOR_BYTES. */
export function useDetector(
  levels: Plane,
  frameLinks: LinkMask,
  spentLinks: LinkMask,
  frameStride: i32,
  low: i32,
  memory: Pointer,
): void {
  plane = levels;
  links = frameLinks;
  spent = spentLinks;
  stride = frameStride;
  lowThreshold = low;
  scratch = memory;
}

/** The rise from a pixel to its neighbour, or 0 where they are not linked. @inline */
function rise(pixel: i32, direction: Direction): i32 {
  return isCut(links, pixel, direction)
    ? 0
    : getI32(plane, pixel + stepIndex(direction, stride)) - getI32(plane, pixel);
}

// The gradient across a crack and across its two parallel neighbours. A `polarity` of 1 says that its left is higher.

/** @inline */
function gradient(corner: Corner, direction: Direction, polarity: i32): i32 {
  return polarity * rise(rightPixel(corner, direction, stride), (direction + 3) & 3);
}

/** @inline */
function leftGradient(corner: Corner, direction: Direction, polarity: i32): i32 {
  return polarity * rise(leftPixel(corner, direction, stride), (direction + 3) & 3);
}

/** @inline */
function rightGradient(corner: Corner, direction: Direction, polarity: i32): i32 {
  return -polarity * rise(rightPixel(corner, direction, stride), (direction + 1) & 3);
}

/** What the thresholds apply to: the gradient less the slope that goes on at both sides, so a steep plane has none. */
function strength(corner: Corner, direction: Direction, polarity: i32): i32 {
  const slope = min(leftGradient(corner, direction, polarity), rightGradient(corner, direction, polarity));
  return gradient(corner, direction, polarity) - max(slope, 0);
}

/** Takes a crack, and suppresses its neighbours where they are the flanks of the same edge. */
function take(corner: Corner, direction: Direction, polarity: i32): void {
  cutCrack(spent, corner, direction, stride);
  if (leftGradient(corner, direction, polarity) > 0) {
    cutLink(spent, stride, leftPixel(corner, direction, stride), (direction + 3) & 3);
  }
  if (rightGradient(corner, direction, polarity) > 0) {
    cutLink(spent, stride, rightPixel(corner, direction, stride), (direction + 1) & 3);
  }
}

/** Follows the ridge of the gradient while it is over the low threshold. Writes the steps, and returns their count. */
function walk(steps: Pointer, from: Corner, heading: Direction, polarity: i32): i32 {
  let direction = heading;
  let length = 0;
  for (tip = from; length < MAX_WALK; length++) {
    const taken = cracksAt(spent, tip, stride);
    let steepest = 0;
    let next = -1;
    for (let turn = 0; turn < 4; turn++) {
      const candidate = (direction + turn) & 3;
      const slope = ((taken >> candidate) & 1) === 0 ? gradient(tip, candidate, polarity) : 0;
      if (slope <= steepest) continue;
      steepest = slope;
      next = candidate;
    }
    if (next < 0 || strength(tip, next, polarity) < lowThreshold) break;
    direction = next;
    take(tip, direction, polarity);
    setU8(steps, length, direction);
    tip += stepIndex(direction, stride);
  }
  return length;
}

function followEdge(chains: Chains, corner: Corner, direction: Direction, highThreshold: i32): void {
  if (((cracksAt(spent, corner, stride) >> direction) & 1) !== 0) return;
  const polarity = gradient(corner, direction, 1) > 0 ? 1 : -1;
  const flank = max(leftGradient(corner, direction, polarity), rightGradient(corner, direction, polarity));
  if (gradient(corner, direction, polarity) < flank || strength(corner, direction, polarity) < highThreshold) return;

  take(corner, direction, polarity);
  const ahead = walk(scratch, corner + stepIndex(direction, stride), direction, polarity);
  const behind = walk(scratch + MAX_WALK, corner, direction ^ 2, -polarity);
  const length = behind + 1 + ahead;
  if (length < LEAST_LENGTH || !hasRoom(chains, 1, length)) return;
  beginChain(chains, tip);
  for (let i = behind - 1; i >= 0; i--) addEdgel(chains, getU8(scratch + MAX_WALK, i) ^ 2);
  addEdgel(chains, direction);
  for (let i = 0; i < ahead; i++) addEdgel(chains, getU8(scratch, i));
}

/** One rung of the ladder: adds the new edges that pass `highThreshold` at the east or south of a seed pixel. */
export function detectEdges(chains: Chains, seeds: Pointer, seedCount: i32, highThreshold: i32): void {
  for (let i = 0; i < seedCount; i++) {
    followEdge(chains, getI32(seeds, i) + 1, SOUTH, highThreshold);
    followEdge(chains, getI32(seeds, i) + stride, EAST, highThreshold);
  }
}

/** Appends the chains from `first` up to `end` to a list with room for them. */
export function copyChains(to: Chains, from: Chains, first: i32, end: i32): void {
  for (let chain = first; chain < end; chain++) {
    beginChain(to, chainStart(from, chain));
    for (let i = 0; i < chainLength(from, chain); i++) addEdgel(to, getU8(chainSteps(from, chain), i));
  }
}
