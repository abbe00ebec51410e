// The exchange of pixels: those between a contour and its approximation take the values of their new side.

import { isCut, LinkMask, NORTH, Plane, SOUTH, stepIndex } from '../../runtime/grid';
import { getI32, getU8, Pointer, setI32 } from '../../runtime/mem';
import { Chains, chainCount, chainLength, chainStart, chainSteps } from '../chains';

/** Adds `sign` to the pixel east of each crack that goes down, and takes it from those east of cracks that go up. */
function addCrossings(chains: Chains, sign: i32, crossings: Pointer, stride: i32): void {
  for (let chain = 0; chain < chainCount(chains); chain++) {
    for (let i = 0, corner = chainStart(chains, chain); i < chainLength(chains, chain); i++) {
      const direction = getU8(chainSteps(chains, chain), i);
      if (direction === SOUTH) setI32(crossings, corner, getI32(crossings, corner) + sign);
      corner += stepIndex(direction, stride);
      if (direction === NORTH) setI32(crossings, corner, getI32(crossings, corner) - sign);
    }
  }
}

/** Gives a moved pixel the level of a linked neighbour that is settled, if it has one. */
function settle(plane: Plane, links: LinkMask, moved: Pointer, pixel: i32, stride: i32): bool {
  for (let direction = 0; direction < 4; direction++) {
    const neighbor = pixel + stepIndex(direction, stride);
    if (isCut(links, pixel, direction) || getI32(moved, neighbor) !== 0) continue;
    setI32(plane, pixel, getI32(plane, neighbor));
    setI32(moved, pixel, 0);
    return true;
  }
  return false;
}

/** Makes a plane of zeros other than 0 at the pixels that changed side. */
export function findMoved(before: Chains, after: Chains, moved: Pointer, length: i32, stride: i32): void {
  // The old chains and the new ones form closed loops, which wind around just the pixels that changed side.
  addCrossings(before, 1, moved, stride);
  addCrossings(after, -1, moved, stride);
  for (let pixel = 1; pixel < length; pixel++) setI32(moved, pixel, getI32(moved, pixel) + getI32(moved, pixel - 1));
}

/** `links` has the new chains cut. `queue` has an i32 for each of the `length` pixels. */
export function exchangePixels(
  plane: Plane,
  links: LinkMask,
  moved: Pointer,
  queue: Pointer,
  length: i32,
  stride: i32,
): void {
  let queued = 0;
  for (let pixel = 0; pixel < length; pixel++) {
    if (getI32(moved, pixel) !== 0 && settle(plane, links, moved, pixel, stride)) setI32(queue, queued++, pixel);
  }
  for (let next = 0; next < queued; next++) {
    for (let direction = 0; direction < 4; direction++) {
      const neighbor = getI32(queue, next) + stepIndex(direction, stride);
      if (getI32(moved, neighbor) !== 0 && settle(plane, links, moved, neighbor, stride))
        setI32(queue, queued++, neighbor);
    }
  }
}
