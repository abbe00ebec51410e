// Contours as chains of cracks, walked on the grid of pixel corners.

import {
  CUT_EAST,
  CUT_NORTH,
  CUT_SOUTH,
  CUT_WEST,
  cutLink,
  Direction,
  EAST,
  LinkMask,
  NORTH,
  SOUTH,
  stepIndex,
  WEST,
} from '../runtime/grid';
import { getI32, getU8, Pointer, setI32, setU8 } from '../runtime/mem';

/** The top-left corner of pixel (x, y), for x up to the width and y up to the height. It has that pixel's index. */
export type Corner = i32;

/**
 * A list of chains. Four i32 (the count, the most chains, the edgels in all, the most edgels) are followed by three
 * for each chain (its first corner, its first edgel, its length), and then by a Direction byte for each edgel.
 */
export type Chains = Pointer;

const COUNT = 0;
const MAX_COUNT = 1;
const EDGELS = 2;
const MAX_EDGELS = 3;
export const CHAINS_HEADER_WORDS: i32 = 4;
export const CHAIN_WORDS: i32 = 3;

/** @inline */
export function chainCount(chains: Chains): i32 {
  return getI32(chains, COUNT);
}

/** @inline */
function edgelCount(chains: Chains): i32 {
  return getI32(chains, EDGELS);
}

/** @inline */
export function chainStart(chains: Chains, chain: i32): Corner {
  return getI32(chains, CHAINS_HEADER_WORDS + CHAIN_WORDS * chain);
}

/** @inline */
export function chainLength(chains: Chains, chain: i32): i32 {
  return getI32(chains, CHAINS_HEADER_WORDS + CHAIN_WORDS * chain + 2);
}

/** @inline */
function allSteps(chains: Chains): Pointer {
  return chains + 4 * (CHAINS_HEADER_WORDS + CHAIN_WORDS * getI32(chains, MAX_COUNT));
}

/** The address of the chain's Direction bytes. @inline */
export function chainSteps(chains: Chains, chain: i32): Pointer {
  return allSteps(chains) + getI32(chains, CHAINS_HEADER_WORDS + CHAIN_WORDS * chain + 1);
}

export function chainEnd(chains: Chains, chain: i32, stride: i32): Corner {
  const steps = chainSteps(chains, chain);
  let corner = chainStart(chains, chain);
  for (let i = 0; i < chainLength(chains, chain); i++) corner += stepIndex(getU8(steps, i), stride);
  return corner;
}

/** Whether the list has room for this many more chains and edgels. @inline */
export function hasRoom(chains: Chains, moreChains: i32, moreEdgels: i32): bool {
  return (
    chainCount(chains) + moreChains <= getI32(chains, MAX_COUNT) &&
    edgelCount(chains) + moreEdgels <= getI32(chains, MAX_EDGELS)
  );
}

/** Adds an empty chain. The caller has checked for room, and gives it at least one edgel. */
export function beginChain(chains: Chains, start: Corner): void {
  const entry = CHAINS_HEADER_WORDS + CHAIN_WORDS * chainCount(chains);
  setI32(chains, entry, start);
  setI32(chains, entry + 1, edgelCount(chains));
  setI32(chains, entry + 2, 0);
  setI32(chains, COUNT, chainCount(chains) + 1);
}

/** Lengthens the last chain. The caller has checked for room. @inline */
export function addEdgel(chains: Chains, direction: Direction): void {
  const length = CHAINS_HEADER_WORDS + CHAIN_WORDS * chainCount(chains) - 1;
  setU8(allSteps(chains), edgelCount(chains), direction);
  setI32(chains, length, getI32(chains, length) + 1);
  setI32(chains, EDGELS, edgelCount(chains) + 1);
}

/** The pixel on the right of the crack that leaves a corner in this direction. @inline */
export function rightPixel(corner: Corner, direction: Direction, stride: i32): i32 {
  return corner - (((direction + 1) >> 1) & 1) - (stride & -(direction >> 1));
}

/** @inline */
export function leftPixel(corner: Corner, direction: Direction, stride: i32): i32 {
  return rightPixel(corner, (direction + 3) & 3, stride);
}

/** Bit d is set if the crack that leaves the corner in direction d is cut. Outside the frame, all are. @inline */
export function cracksAt(links: LinkMask, corner: Corner, stride: i32): i32 {
  const here = getU8(links, corner);
  const before = getU8(links, corner - stride - 1);
  const east = i32((here & CUT_NORTH) !== 0) << EAST;
  const south = i32((here & CUT_WEST) !== 0) << SOUTH;
  const west = i32((before & CUT_SOUTH) !== 0) << WEST;
  const north = i32((before & CUT_EAST) !== 0) << NORTH;
  return east | south | west | north;
}

/** Not 0 if any crack at the corner is cut. @inline */
export function touchesOf(links: LinkMask, corner: Corner, stride: i32): i32 {
  return (getU8(links, corner) & (CUT_NORTH | CUT_WEST)) | (getU8(links, corner - stride - 1) & (CUT_SOUTH | CUT_EAST));
}

/** @inline */
export function isTouched(links: LinkMask, corner: Corner, stride: i32): bool {
  return touchesOf(links, corner, stride) !== 0;
}

/** @inline */
export function cutCrack(links: LinkMask, corner: Corner, direction: Direction, stride: i32): void {
  cutLink(links, stride, rightPixel(corner, direction, stride), (direction + 3) & 3);
}

export function cutChain(links: LinkMask, chains: Chains, chain: i32, stride: i32): void {
  const steps = chainSteps(chains, chain);
  let corner = chainStart(chains, chain);
  for (let i = 0; i < chainLength(chains, chain); i++) {
    cutCrack(links, corner, getU8(steps, i), stride);
    corner += stepIndex(getU8(steps, i), stride);
  }
}

export function cutChains(links: LinkMask, chains: Chains, stride: i32): void {
  for (let chain = 0; chain < chainCount(chains); chain++) cutChain(links, chains, chain, stride);
}
