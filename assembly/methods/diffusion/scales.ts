// Moves the diffusion problem between scales. A coarse pixel stands on the fine pixel at twice its coordinates, and is
// linked to its neighbour only if the straight path between them is, so no scale joins what a contour separates.

import { pollDeadline } from '../../runtime/deadline';
import { ALL_CUT, CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, isCut, Plane, stepIndex } from '../../runtime/grid';
import { fillBytes, getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { ANCHOR, AnchorMask, isAnchor } from './anchors';

/** A record of the fields below: the levels at one scale, and their AnchorMask. */
export type Problem = Pointer;
export enum ProblemField {
  plane,
  mask,
  width,
  height,
  stride,
}

/** The directions in which a pixel is linked to an anchor, as bits like those of a LinkMask. */
function anchorsAround(mask: AnchorMask, stride: i32, pixel: i32): i32 {
  let directions = 0;
  for (let direction = 0; direction < 4; direction++) {
    if (!isCut(mask, pixel, direction) && isAnchor(mask, pixel + stepIndex(direction, stride))) {
      directions |= 1 << direction;
    }
  }
  return directions;
}

/** The mean, rounded down, of the neighbours in some directions, or the pixel's own level if there are none. */
function meanAround(plane: Plane, stride: i32, pixel: i32, directions: i32): i32 {
  if (directions === 0) return getI32(plane, pixel);
  let sum = 0;
  for (let rest = directions; rest !== 0; rest &= rest - 1) sum += getI32(plane, pixel + stepIndex(ctz(rest), stride));
  return i32(sum / popcnt(directions));
}

/**
 * Makes the problem of half the size. Anchors between two coarse pixels move onto them, so a pixel beside
 * a contour is an anchor at every scale.
 */
export function coarsen(problem: Problem, half: Problem): void {
  const fine = getI32(problem, ProblemField.plane);
  const fineMask = getI32(problem, ProblemField.mask);
  const width = getI32(problem, ProblemField.width);
  const height = getI32(problem, ProblemField.height);
  const stride = getI32(problem, ProblemField.stride);
  const coarse = getI32(half, ProblemField.plane);
  const coarseMask = getI32(half, ProblemField.mask);
  const coarseStride = getI32(half, ProblemField.stride);
  for (let y = 0; y < height; y += 2) {
    pollDeadline(width);
    const row = (y >> 1) * coarseStride;
    fillBytes(coarseMask + row, HOLE | ALL_CUT, coarseStride);
    for (let x = 0; x < width; x += 2) {
      const pixel = y * stride + x;
      const east = getU8(fineMask, pixel + 1);
      const south = getU8(fineMask, pixel + stride);
      const west = getU8(fineMask, pixel - 1);
      const north = getU8(fineMask, pixel - stride);
      let flags = getU8(fineMask, pixel);
      let level = getI32(fine, pixel);
      if ((flags & ANCHOR) === 0 && ((east | south | west | north) & ANCHOR) !== 0) {
        const directions = anchorsAround(fineMask, stride, pixel);
        level = meanAround(fine, stride, pixel, directions);
        if (directions !== 0) flags |= ANCHOR;
      }
      flags |= (east & CUT_EAST) | (south & CUT_SOUTH) | (west & CUT_WEST) | (north & CUT_NORTH);
      setU8(coarseMask, row + (x >> 1), flags);
      setI32(coarse, row + (x >> 1), level);
    }
  }
}

/** Gives a free pixel the mean of its linked neighbours on one axis, whose cut bits are `axis`. @inline */
function interpolate(plane: Plane, mask: AnchorMask, stride: i32, pixel: i32, axis: i32, offset: i32): void {
  const flags = getU8(mask, pixel);
  if (flags === 0) setI32(plane, pixel, (getI32(plane, pixel - offset) + getI32(plane, pixel + offset)) >> 1);
  else if ((flags & ANCHOR) === 0) setI32(plane, pixel, meanAround(plane, stride, pixel, axis & ~flags));
}

/** Starts the free pixels from the coarse solution: the even rows first, then the odd rows between them. */
export function refine(problem: Problem, half: Problem): void {
  const fine = getI32(problem, ProblemField.plane);
  const fineMask = getI32(problem, ProblemField.mask);
  const width = getI32(problem, ProblemField.width);
  const height = getI32(problem, ProblemField.height);
  const stride = getI32(problem, ProblemField.stride);
  const coarse = getI32(half, ProblemField.plane);
  const coarseStride = getI32(half, ProblemField.stride);
  for (let y = 0; y < height; y += 2) {
    pollDeadline(width);
    const row = y * stride;
    const coarseRow = (y >> 1) * coarseStride;
    for (let x = 0; x < width; x += 2) {
      if (!isAnchor(fineMask, row + x)) setI32(fine, row + x, getI32(coarse, coarseRow + (x >> 1)));
    }
    for (let x = 1; x < width; x += 2) interpolate(fine, fineMask, stride, row + x, CUT_WEST | CUT_EAST, 1);
  }
  for (let y = 1; y < height; y += 2) {
    pollDeadline(width);
    const row = y * stride;
    for (let x = 0; x < width; x++) interpolate(fine, fineMask, stride, row + x, CUT_NORTH | CUT_SOUTH, stride);
  }
}
