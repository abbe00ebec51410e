// The greedy search for full-size contours (equation 5). Moving a contour by one pixel gives that pixel a new owner.

import { ALL_CUT, cutLink, EAST, HOLE, LinkMask, SOUTH } from '../../runtime/grid';
import { getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { nearnessOf } from '../warp/units';
import { nearbyCell } from './guide';
import {
  cellAt,
  cellValue,
  colorDistance,
  height,
  isHoleCell,
  Owners,
  ownerValue,
  sameSurface,
  stride,
  unit,
  width,
} from './maps';
import { matchingError, NO_MATCH } from './matching';

/** μ: the cost of one turn of a contour, in units of matching error. More gives straighter contours. */
const TURN_COST: f64 = 6;
/** The cost of a unit of colour distance to the owner's cell, which decides where the other view says nothing. */
const COLOR_COST: f64 = 0.25;
/** Taken as the error of a pixel with no match. It is about that of a good match at a contour. */
const UNMATCHED_ERROR: f64 = 24;
/** The search nearly always settles sooner. */
const MAX_SWEEPS = 6;

/** The turns that contours make at the pixel's four corners, if it had this value. */
function turnsAround(owners: Owners, x: i32, y: i32, value: f64): i32 {
  let turns = 0;
  for (let corner = 0; corner < 4; corner++) {
    const otherX = x + 2 * (corner & 1) - 1;
    const otherY = y + (corner & 2) - 1;
    if (otherX < 0 || otherY < 0 || otherX >= width || otherY >= height) continue;
    const beside = ownerValue(owners, y * stride + otherX);
    const across = ownerValue(owners, otherY * stride + x);
    const opposite = ownerValue(owners, otherY * stride + otherX);
    const vertical = i32(!sameSurface(value, beside)) + i32(!sameSurface(across, opposite));
    const horizontal = i32(!sameSurface(value, across)) + i32(!sameSurface(beside, opposite));
    turns += min(vertical, horizontal);
  }
  return turns;
}

/** Being hidden explains a bad match only for the farther of the surfaces that the pixel could be on. */
function penalty(owners: Owners, x: i32, y: i32, cell: i32, mayBeHidden: bool, colorGap: i32): f64 {
  const value = cellValue(cell);
  let error = matchingError(x, y, nearnessOf(unit, value));
  if (error === NO_MATCH || (mayBeHidden && error > UNMATCHED_ERROR)) error = UNMATCHED_ERROR;
  return error + TURN_COST * f64(turnsAround(owners, x, y, value)) + COLOR_COST * f64(colorGap);
}

/** Gives the pixel to the best of its four nearest cells, and returns whether that moved a contour. */
function improve(owners: Owners, x: i32, y: i32, hidden: Pointer, color: Pointer, cellColors: Pointer): bool {
  const pixel = y * stride + x;
  const first = getI32(owners, pixel);
  const own = color + 4 * (y * width + x);
  const beside = getU8(hidden, pixel) | getU8(hidden, pixel - i32(x > 0)) | getU8(hidden, pixel + i32(x + 1 < width));
  let moved = false;
  for (let corner = isHoleCell(first) ? 4 : 0; corner < 4; corner++) {
    const cell = nearbyCell(x, y, corner);
    const owner = getI32(owners, pixel);
    if (sameSurface(cellValue(cell), cellValue(owner)) || isHoleCell(cell)) continue;
    const isFarther = nearnessOf(unit, cellValue(cell)) < nearnessOf(unit, cellValue(owner));
    const kept = penalty(owners, x, y, owner, beside !== 0 && !isFarther, colorDistance(own, cellColors + 4 * owner));
    if (penalty(owners, x, y, cell, beside !== 0 && isFarther, colorDistance(own, cellColors + 4 * cell)) >= kept)
      continue;
    setI32(owners, pixel, cell);
    moved = true;
  }
  return moved;
}

export function searchEdges(owners: Owners, hidden: Pointer, color: Pointer, cellColors: Pointer): void {
  for (let sweeps = 0, moved = true; moved && sweeps < MAX_SWEEPS; sweeps++) {
    moved = false;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) if (improve(owners, x, y, hidden, color, cellColors)) moved = true;
    }
  }
}

/** Cuts a mask of zeros wherever the owners change surface, and along the border. */
export function cutEdges(owners: Owners, links: LinkMask): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const pixel = y * stride + x;
      const value = ownerValue(owners, pixel);
      if (x + 1 === width || !sameSurface(value, ownerValue(owners, pixel + 1))) cutLink(links, stride, pixel, EAST);
      if (y + 1 === height || !sameSurface(value, ownerValue(owners, pixel + stride)))
        cutLink(links, stride, pixel, SOUTH);
      if (x === 0) cutLink(links, stride, pixel - 1, EAST);
      if (y === 0) cutLink(links, stride, pixel - stride, SOUTH);
      if (isHoleCell(cellAt(x, y))) setU8(links, pixel, HOLE | ALL_CUT);
    }
  }
}
