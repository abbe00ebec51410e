// Divides a block of the source at a level, into masks for matching its two parts.

import { Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, getU8, getWord, Pointer, setU8, setWord } from '../../runtime/mem';
import { CELL, height as frameHeight, width as frameWidth, levelAt, stride } from '../motion/field';
import { blockHeight, blockWidth } from './vectors';

/** Larger blocks seldom hold just two surfaces. */
export const MAX_SPLIT_RANK: i32 = 2;
const MAX_SIDE = CELL << MAX_SPLIT_RANK;
export const MASK_BYTES: i32 = MAX_SIDE * MAX_SIDE;
/** The features of a contour reach this far into the back part, and move with the front. */
const HALO = 4;
const PITCH = MAX_SIDE + 2 * HALO;

/** A byte for each pixel of a block and its halo: 255 if it is above the level. */
export type Sides = Pointer;
export const SIDES_BYTES: i32 = PITCH * PITCH;

/** For the selected block. Returns the length of the dividing line that has no jump of `leastJump`: there, two motions would tear a surface. */
export function divideBlock(sides: Sides, source: Plane, left: i32, top: i32, level: i32, leastJump: i32): i32 {
  const width = blockWidth;
  const height = blockHeight;
  const first = max(-HALO, -left);
  const end = min(width + HALO, frameWidth - left);
  for (let y = -HALO; y < height + HALO; y++) {
    const row = source + 4 * (clamp(top + y, 0, frameHeight - 1) * stride + left);
    const output = sides + (y + HALO) * PITCH + HALO;
    for (let x = first; x < end; x++) setU8(output, x, ((level - getI32(row, x)) >> 31) & 255);
    for (let x = -HALO; x < first; x++) setU8(output, x, getU8(output, first));
    for (let x = end; x < width + HALO; x++) setU8(output, x, getU8(output, end - 1));
  }
  let torn = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 4) {
      const at = sides + (y + HALO) * PITCH + HALO + x;
      const west = (getWord(at) ^ getWord(at - 1)) & 0x01010101;
      const north = (getWord(at) ^ getWord(at - PITCH)) & 0x02020202;
      for (let cracks = west | north; cracks !== 0; cracks &= cracks - 1) {
        const column = left + x + (ctz(cracks) >> 3);
        const up = ctz(cracks) & 1;
        torn += i32(abs(levelAt(source, column, top + y) - levelAt(source, column - 1 + up, top + y - up)) < leastJump);
      }
    }
  }
  return torn;
}

/** Masks the front with its halo, and the rest. `flip` is 0 if the front is above the level, and -1 if it is below. */
export function maskParts(front: Pointer, back: Pointer, sides: Sides, width: i32, height: i32, flip: i32): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 4) {
      const at = sides + (y + HALO) * PITCH + x + HALO;
      const across = (getWord(at - HALO) ^ flip) | (getWord(at + HALO) ^ flip);
      const down = (getWord(at - HALO * PITCH) ^ flip) | (getWord(at + HALO * PITCH) ^ flip);
      const near = across | down | (getWord(at) ^ flip);
      setWord(front + y * width + x, near);
      setWord(back + y * width + x, ~near);
    }
  }
}
