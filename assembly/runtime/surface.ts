// A frame's size and links, as one argument. src/runtime/surface.ts puts one in the arena.

import { LinkMask } from './grid';
import { getI32, Pointer } from './mem';

/** Four i32: the width, the height, the stride and a LinkMask. */
export type Surface = Pointer;

/** @inline */
export function widthOf(surface: Surface): i32 {
  return getI32(surface, 0);
}

/** @inline */
export function heightOf(surface: Surface): i32 {
  return getI32(surface, 1);
}

/** @inline */
export function strideOf(surface: Surface): i32 {
  return getI32(surface, 2);
}

/** @inline */
export function linksOf(surface: Surface): LinkMask {
  return getI32(surface, 3);
}

/** The pixels of all rows, with their padding. @inline */
export function countOf(surface: Surface): i32 {
  return heightOf(surface) * strideOf(surface);
}
