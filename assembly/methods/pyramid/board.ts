// Sets of pixels as bits, for the cells of a floor.

import { LinkMask, Plane } from '../../runtime/grid';
import { getWord, imul, setI32 } from '../../runtime/mem';

/** Four rows of eight pixels, in raster order from the lowest bit. */
export type Board = i32;

/** The pixels from `links` on that have the single bit `flag`. @inline */
export function boardOf(links: LinkMask, stride: i32, flag: i32): Board {
  let board = 0;
  for (let nibble = 0; nibble < 8; nibble++) {
    const four = (getWord(links + (nibble >> 1) * stride + 4 * (nibble & 1)) >> ctz(flag)) & 0x01010101;
    board |= (imul(four, 0x10204080) >>> 28) << (4 * nibble);
  }
  return board;
}

/** Where pixel `index` of a row or a column lies, in half pixels from the middle of its cell. @inline */
export function placeOf(index: i32, scale: i32): i32 {
  return 2 * index + 1 - (1 << scale);
}

/** A parabola across a cell with a mean of 0. Slopes are within 2^26 and bends within 2^27. @inline */
function profileAt(place: i32, slope: i32, bend: i32, scale: i32): i32 {
  const square = (place * place - (scale === 3 ? 21 : 5)) >> 2;
  return ((slope * place) >> (scale + 1)) + ((bend * square) >> (2 * scale + 1));
}

/** Sets the pixels of two boards, one above the other, to a quadratic surface with the mean `level` over the cell. */
export function paintBoards(
  plane: Plane,
  stride: i32,
  scale: i32,
  upper: Board,
  lower: Board,
  level: i32,
  slopeX: i32,
  slopeY: i32,
  bendX: i32,
  bendY: i32,
  twist: i32,
): void {
  for (let y = 0; y < 1 << scale; y++) {
    const row = (y < 4 ? upper : lower) >> (8 * (y & 3));
    const down = placeOf(y, scale);
    const middle = level + profileAt(down, slopeY, bendY, scale);
    for (let x = 0; x < 1 << scale; x++) {
      if (((row >> x) & 1) === 0) continue;
      const across = placeOf(x, scale);
      const turn = ((twist * across) >> (2 * scale - 2)) * down;
      setI32(plane, y * stride + x, middle + profileAt(across, slopeX, bendX, scale) + turn);
    }
  }
}
