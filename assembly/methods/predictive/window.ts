// What the neighbours say about a pixel: a plane through them, and how well predictions have done nearby.
// The window is made of quads: four neighbours side by side. Each neighbour is a tap.
// Ranks may fill all 32 bits, so their sums and differences wrap.

import { bitLength, clamp } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { LEAST_REACH, MAX_MISS } from './format';

/** For each quad, 16 bytes: its distance from the pixel in bytes, then the x and y of its first tap. */
export type Quads = Pointer;
export const MAX_TAPS: i32 = 44;

/** The taps, by number. The first quad holds no neighbours, but the slopes and the previous frame's offset. */
export const TAP_EARLIER: i32 = 2;
export const FIRST_TAP: i32 = 4;
export const TAP_WEST: i32 = 7;
export const TAP_NORTH_WEST: i32 = 8;
export const TAP_NORTH: i32 = 9;
export const TAP_NORTH_EAST: i32 = 10;

export const WINDOW_BYTES: i32 = 12 * MAX_TAPS;

/** The bytes from one row to the next, and from a pixel's rank to its miss and to its rank in the previous frame. */
export let rowBytes: i32 = 0;
export let toMiss: i32 = 0;
export let toEarlier: i32 = 0;

export let quads: Quads = 0;
/** Quads up to here lie in this frame, and the rest in the previous one. */
export let spatialQuads: i32 = 0;
export let quadCount: i32 = 0;
export let taps: Pointer = 0;

export let activity: i32 = 0;
/** A tap that deviates further than this is taken to lie on another surface. */
export let reach: i32 = 0;
/** 1 if a hole is among the pixels to the west, north-west and north-east, plus 2 if one is to the north. */
export let nearHoles: i32 = 0;
export let base: i32 = 0;
export let slopeX: i32 = 0;
export let slopeY: i32 = 0;

function addQuad(frame: i32, x: i32, y: i32): void {
  const quad = quads + 16 * quadCount++;
  setI32(quad, 0, frame + 4 * x + rowBytes * y);
  setI32(quad, 1, x);
  setI32(quad, 2, y);
}

/** `memory` is zeros. `earlier` is 0 where there is no previous frame. */
export function startWindow(memory: Pointer, stride: i32, misses: i32, earlier: i32, wide: bool): void {
  rowBytes = 4 * stride;
  toMiss = misses;
  toEarlier = earlier;
  quads = memory;
  taps = quads + 4 * MAX_TAPS;
  quadCount = 1;
  addQuad(0, -4, 0);
  addQuad(0, -1, -1);
  addQuad(0, -1, -2);
  if (wide) {
    addQuad(0, -5, -1);
    addQuad(0, 3, -1);
    addQuad(0, -5, -2);
    addQuad(0, -1, -3);
  }
  spatialQuads = quadCount;
  if (earlier !== 0) {
    addQuad(earlier, -1, 0);
    addQuad(earlier, -1, -1);
    if (wide) addQuad(earlier, -1, 1);
  }
}

/** @inline */
function median(a: i32, b: i32, c: i32): i32 {
  return max(min(a, b), min(max(a, b), c));
}

/** A slope of 1 is more often noise than a slope. @inline */
function slopeOf(a: i32, b: i32, c: i32): i32 {
  const slope = clamp(median(a, b, c), -MAX_MISS, MAX_MISS);
  return slope >= -1 && slope <= 1 ? 0 : slope;
}

/** @inline */
export function orElse(rank: i32, fallback: i32): i32 {
  return rank !== 0 ? rank : fallback;
}

/** Eight times the mean miss of the nearest pixels. @inline */
export function activityAt(pixel: Pointer): i32 {
  const here = pixel + toMiss;
  const above = here - rowBytes;
  const nearest = getI32(here, -1) + getI32(above, 0);
  return 2 * nearest + getI32(above, -1) + getI32(above, 1) + getI32(here, -2) + getI32(above - rowBytes, 0);
}

/** About four mean misses. More lets contours into the prediction; less takes noise for contours. @inline */
export function reachFor(activity: i32): i32 {
  return LEAST_REACH + (activity >> 1);
}

/** Fits the plane by medians, so that it follows the surface that most neighbours lie on. */
export function fitPlane(pixel: Pointer, lastRank: i32): void {
  const above = pixel - rowBytes;
  const twoAbove = above - rowBytes;
  let west = getI32(pixel, -1);
  let west2 = getI32(pixel, -2);
  let north = getI32(above, 0);
  let northWest = getI32(above, -1);
  let northEast = getI32(above, 1);
  let north2 = getI32(twoAbove, 0);
  let north2East = getI32(twoAbove, 1);
  nearHoles = 0;
  if (
    west === 0 ||
    north === 0 ||
    northWest === 0 ||
    northEast === 0 ||
    west2 === 0 ||
    north2 === 0 ||
    north2East === 0
  ) {
    nearHoles = i32(west === 0 || northWest === 0 || northEast === 0) + 2 * i32(north === 0);
    const earlier = toEarlier !== 0 ? getI32(pixel + toEarlier, 0) : 0;
    const distant = orElse(getI32(above, 2), orElse(north2East, orElse(earlier, lastRank)));
    north = orElse(north, orElse(west, orElse(northEast, orElse(northWest, orElse(west2, orElse(north2, distant))))));
    west = orElse(west, north);
    northWest = orElse(northWest, west);
    northEast = orElse(northEast, north);
    west2 = orElse(west2, west);
    north2 = orElse(north2, north);
    north2East = orElse(north2East, northEast);
  }
  const alongX = slopeOf(i32(west - west2), i32(north - northWest), i32(northEast - north));
  const alongY = slopeOf(i32(north - north2), i32(west - northWest), i32(northEast - north2East));
  const fromWest = i32(west - north + alongX - alongY);
  slopeX = alongX;
  slopeY = alongY;
  base = i32(north + alongY + median(0, fromWest, i32(west - northWest - alongY)));

  activity = activityAt(pixel);
  reach = reachFor(activity) + ((abs(alongX) + abs(alongY)) >> 2);
}

/** Moves to the surface that a far tap lies on. Its slopes are unknown. */
export function jumpTo(rank: i32): void {
  base = rank;
  slopeX = 0;
  slopeY = 0;
}

/** The rank of a tap; 0 for a hole. @inline */
export function rankOfTap(pixel: Pointer, tap: i32): i32 {
  return getI32(pixel + getI32(quads, tap & -4), tap & 3);
}

/** A miss counts only up to a limit, so that one outlier does not blunt the pixels after it. @inline */
export function limitedMiss(residual: i32, limit: i32): i32 {
  const top = min(limit, MAX_MISS);
  return abs(clamp(residual, -top, top));
}

/** Residuals are expected to have about this many bits more than small ones. @inline */
export function residualShift(activity: i32): i32 {
  return max(bitLength(activity) - 5, 0);
}

/** The activity in half octaves, from 0 to 15. Higher octaves share the last two classes. @inline */
export function activityClass(activity: i32): i32 {
  const bits = bitLength(activity | 2);
  return 2 * min(bits, 8) - 4 + ((activity >> (bits - 2)) & 3);
}
