// Sets of pixels as bits, for the cells of a floor.

import { LinkMask, Plane } from '../../runtime/grid';
import { getI32, getWord, imul } from '../../runtime/mem';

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

/** The sum of a board's pixels in a plane. */
export function sumBoard(plane: Plane, stride: i32, board: Board): i32 {
  let sum = 0;
  for (let rest = board; rest !== 0; rest &= rest - 1)
    sum += getI32(plane, (ctz(rest) >> 3) * stride + (ctz(rest) & 7));
  return sum;
}
