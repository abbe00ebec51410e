// The pyramid of contours, and what follows from it alone: each level's links and orphans.

import { pollDeadline } from '../../runtime/deadline';
import { ALL_CUT, CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, LinkMask } from '../../runtime/grid';
import { fillBytes, getU8, setU8 } from '../../runtime/mem';
import { coarser, heightOf, isRoot, Level, linksOf, rowAt, strideOf, widthOf } from './level';
import { splitLinks } from './line';
import { listOrphans } from './orphans';

function copyLinks(level: Level, source: LinkMask, sourceStride: i32): void {
  const width = widthOf(level);
  const half = strideOf(level) >> 1;
  for (let y = 0; y < heightOf(level); y++) {
    pollDeadline(width);
    const evens = linksOf(level) + rowAt(level, y);
    splitLinks(source + y * sourceStride, evens, evens + half, half);
    fillBytes(evens + ((width + 1) >> 1), HOLE | ALL_CUT, half - ((width + 1) >> 1));
    fillBytes(evens + half + (width >> 1), HOLE | ALL_CUT, half - (width >> 1));
  }
}

/** Two coarse samples are cut if either of the two links between them is. */
function coarsenLinks(fine: Level): void {
  const level = coarser(fine);
  const links = linksOf(fine);
  const stride = strideOf(fine);
  const half = stride >> 1;
  const coarseHalf = strideOf(level) >> 1;
  const width = widthOf(level);
  for (let y = 0; y < heightOf(level); y++) {
    pollDeadline(width);
    const evens = links + rowAt(fine, 2 * y);
    const row = links + rowAt(level, y);
    for (let x = 0; x < width; x++) {
      const across = (getU8(evens, x + half) & CUT_EAST) | (getU8(evens, x + half - 1) & CUT_WEST);
      const down = (getU8(evens, x + stride) & CUT_SOUTH) | (getU8(evens, x - stride) & CUT_NORTH);
      setU8(row, (x >> 1) + (x & 1) * coarseHalf, getU8(evens, x) | across | down);
    }
  }
}

/** Fills every level from a frame's links. The levels' links must start as holes. */
export function buildShape(finest: Level, links: LinkMask, stride: i32): void {
  copyLinks(finest, links, stride);
  for (let level = finest; !isRoot(level); level = coarser(level)) {
    listOrphans(level);
    coarsenLinks(level);
  }
}
