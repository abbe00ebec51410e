// The paper's choice of contours: Canny's detector with a ladder of thresholds that halve until the bits run out.
// Edgels are chosen into a link mask, where chains merge by meeting, and are then read out of it as chains.

import {
  addEdgel,
  beginChain,
  Chains,
  Corner,
  cracksAt,
  cutCrack,
  hasRoom,
  leftPixel,
  rightPixel,
} from '../../contours/chains';
import { Direction, EAST, isCut, LinkMask, Plane, SOUTH, stepIndex } from '../../runtime/grid';
import { getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';

/** What the budget counts. The caller corrects it by the coded size. */
const EDGEL_BITS = 1;
const CHAIN_BITS = 16;
/** Shorter chains are taken for noise. */
const LEAST_LENGTH = 6;
const NONE = -1;

let plane: Plane = 0;
let links: LinkMask = 0;
/** The frame's links, with the edgels chosen so far cut. */
let chosen: LinkMask = 0;
let stride = 0;
let bitsLeft = 0;

/** The rise from a pixel to its neighbour, or 0 across a hole or the border. @inline */
function rise(pixel: i32, direction: Direction): i32 {
  if (isCut(links, pixel, direction)) return 0;
  return getI32(plane, pixel + stepIndex(direction, stride)) - getI32(plane, pixel);
}

/** The size of the jump across a crack, or 0 if the crack is taken or a parallel one beside it has a larger jump. */
function strengthOf(corner: Corner, direction: Direction): i32 {
  const pixel = leftPixel(corner, direction, stride);
  const across = (direction + 1) & 3;
  if (isCut(chosen, pixel, across)) return 0;
  const jump = rise(pixel, across);
  const sign = jump < 0 ? -1 : 1;
  const rival = max(-sign * rise(pixel, across ^ 2), sign * rise(rightPixel(corner, direction, stride), across));
  return abs(jump) >= rival ? abs(jump) : 0;
}

/** Bit d is set if a chosen edgel leaves the corner in direction d. @inline */
function edgelsAt(corner: Corner): i32 {
  return cracksAt(chosen, corner, stride) & ~cracksAt(links, corner, stride);
}

/** Lengthens a chain from its end. Returns the new end, or NONE if it has met another chain. */
function propagate(end: Corner, threshold: i32): Corner {
  let corner = end;
  while (bitsLeft > 0 && popcnt(edgelsAt(corner)) === 1) {
    let strongest = threshold - 1;
    let heading = NONE;
    for (let direction = 0; direction < 4; direction++) {
      const strength = strengthOf(corner, direction);
      if (strength <= strongest) continue;
      strongest = strength;
      heading = direction;
    }
    if (heading === NONE) return corner;
    cutCrack(chosen, corner, heading, stride);
    corner += stepIndex(heading, stride);
    bitsLeft -= EDGEL_BITS - (popcnt(edgelsAt(corner)) === 2 ? CHAIN_BITS : 0);
  }
  return NONE;
}

/** `ends` has room for `maxEnds` corners. */
function chooseEdgels(corners: i32, leastJump: i32, ends: Pointer, maxEnds: i32): void {
  let threshold = 0;
  for (let pixel = 0; pixel < corners; pixel++)
    threshold = max(threshold, max(abs(rise(pixel, EAST)), abs(rise(pixel, SOUTH))));
  let count = 0;
  for (; threshold >= leastJump && bitsLeft > 0; threshold >>= 1) {
    const weaker = max(threshold >> 1, leastJump);
    for (let i = 0; i < count; i++) if (getI32(ends, i) !== NONE) setI32(ends, i, propagate(getI32(ends, i), weaker));
    for (let corner = 0; corner < corners; corner++) {
      for (let direction = EAST; direction <= SOUTH; direction++) {
        if (bitsLeft <= 0 || count + 2 > maxEnds) return;
        if (strengthOf(corner, direction) < threshold) continue;
        cutCrack(chosen, corner, direction, stride);
        bitsLeft -= CHAIN_BITS + EDGEL_BITS;
        setI32(ends, count++, propagate(corner, weaker));
        setI32(ends, count++, propagate(corner + stepIndex(direction, stride), weaker));
      }
    }
  }
}

function relink(pixel: i32, direction: Direction): void {
  setU8(chosen, pixel, getU8(chosen, pixel) & ~(1 << direction));
}

/** Moves the chain that starts at a corner from the mask to the list. It goes straight on at a junction. */
function readChain(chains: Chains, start: Corner, steps: Pointer): void {
  let length = 0;
  let heading = EAST;
  for (let corner = start; edgelsAt(corner) !== 0; corner += stepIndex(heading, stride)) {
    if (((edgelsAt(corner) >> heading) & 1) === 0) heading = ctz(edgelsAt(corner));
    relink(leftPixel(corner, heading, stride), (heading + 1) & 3);
    relink(rightPixel(corner, heading, stride), (heading + 3) & 3);
    setU8(steps, length++, heading);
  }
  if (length < LEAST_LENGTH || !hasRoom(chains, 1, length)) return;
  beginChain(chains, start);
  for (let i = 0; i < length; i++) addEdgel(chains, getU8(steps, i));
}

/** `copy` is a copy of the links. */
export function useChooser(levels: Plane, frameLinks: LinkMask, copy: LinkMask, rowStride: i32): void {
  plane = levels;
  links = frameLinks;
  chosen = copy;
  stride = rowStride;
}

export function chooserBytes(height: i32): i32 {
  return 2 * height * stride;
}

/** Fills an empty list with chains of about `bits`. */
export function chooseChains(chains: Chains, height: i32, leastJump: i32, bits: i32, scratch: Pointer): void {
  bitsLeft = bits;
  chooseEdgels(height * stride, leastJump, scratch, (height * stride) >> 1);
  // Open chains are read from an end. What is left after them is loops.
  const corners = (height + 1) * stride;
  for (let corner = 0; corner < corners; corner++)
    if ((popcnt(edgelsAt(corner)) & 1) !== 0) readChain(chains, corner, scratch);
  for (let corner = 0; corner < corners; corner++) if (edgelsAt(corner) !== 0) readChain(chains, corner, scratch);
}
