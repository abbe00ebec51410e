// How the lossy methods lay out a frame. Pixel (x, y) has the index y * stride + x in every plane.
// The stride is a multiple of 16 and more than the width, and planes have spare rows above and below.

import { getI32, getU8, Pointer, setU8 } from './mem';

/** A record of the fields below. */
export type Grid = Pointer;
export enum GridField {
  width,
  height,
  stride,
}

/** @inline */
export function gridWidth(grid: Grid): i32 {
  return getI32(grid, GridField.width);
}

/** @inline */
export function gridHeight(grid: Grid): i32 {
  return getI32(grid, GridField.height);
}

/** @inline */
export function gridStride(grid: Grid): i32 {
  return getI32(grid, GridField.stride);
}

/** An i32 for each pixel. Samples are scaled to levels from 0 to MAX_LEVEL; what a hole or the padding holds is unspecified. */
export type Plane = Pointer;
export const MAX_LEVEL: i32 = 1 << 22;

/**
 * A byte for each pixel. Bit d is set where the pixel is cut from its neighbour in direction d: by a contour, a hole
 * or the frame's border. Both pixels of a crack have their bit. The padding counts as holes.
 */
export type LinkMask = Pointer;

/** Directions go clockwise, with y downward. */
export type Direction = i32;
export const EAST: Direction = 0;
export const SOUTH: Direction = 1;
export const WEST: Direction = 2;
export const NORTH: Direction = 3;

export const CUT_EAST: i32 = 1;
export const CUT_SOUTH: i32 = 2;
export const CUT_WEST: i32 = 4;
export const CUT_NORTH: i32 = 8;
export const ALL_CUT: i32 = 15;
/** A hole is also cut on all sides. */
export const HOLE: i32 = 16;

/** @inline */
export function stepX(direction: Direction): i32 {
  return (direction & 1) === 0 ? 1 - direction : 0;
}

/** @inline */
export function stepY(direction: Direction): i32 {
  return (direction & 1) === 0 ? 0 : 2 - direction;
}

/** What a step in this direction adds to an index. @inline */
export function stepIndex(direction: Direction, stride: i32): i32 {
  return (direction & 1) === 0 ? 1 - direction : (2 - direction) * stride;
}

/** @inline */
export function isCut(links: LinkMask, pixel: i32, direction: Direction): bool {
  return ((getU8(links, pixel) >> direction) & 1) !== 0;
}

/** @inline */
export function isHole(links: LinkMask, pixel: i32): bool {
  return (getU8(links, pixel) & HOLE) !== 0;
}

/** Cuts a pixel and its neighbour from each other. @inline */
export function cutLink(links: LinkMask, stride: i32, pixel: i32, direction: Direction): void {
  const neighbor = pixel + stepIndex(direction, stride);
  setU8(links, pixel, getU8(links, pixel) | (1 << direction));
  setU8(links, neighbor, getU8(links, neighbor) | (1 << (direction ^ 2)));
}
