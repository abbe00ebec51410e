// The pyramid of contours, and what follows from it alone: each scale's links and orphans.

import { pollDeadline } from '../../runtime/deadline';
import { ALL_CUT, CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, LinkMask } from '../../runtime/grid';
import { fillBytes, getU8, setU8 } from '../../runtime/mem';
import { splitLinks } from './line';
import { listOrphans } from './orphans';
import { coarser, heightOf, isRoot, linksOf, rowAt, Scale, strideOf, widthOf } from './scale';

function copyLinks(scale: Scale, source: LinkMask, sourceStride: i32): void {
  const width = widthOf(scale);
  const half = strideOf(scale) >> 1;
  for (let y = 0; y < heightOf(scale); y++) {
    pollDeadline(width);
    const evens = linksOf(scale) + rowAt(scale, y);
    splitLinks(source + y * sourceStride, evens, evens + half, half);
    fillBytes(evens + ((width + 1) >> 1), HOLE | ALL_CUT, half - ((width + 1) >> 1));
    fillBytes(evens + half + (width >> 1), HOLE | ALL_CUT, half - (width >> 1));
  }
}

/** Two coarse samples are cut if either of the two links between them is. */
function coarsenLinks(fine: Scale): void {
  const scale = coarser(fine);
  const links = linksOf(fine);
  const stride = strideOf(fine);
  const half = stride >> 1;
  const coarseHalf = strideOf(scale) >> 1;
  const width = widthOf(scale);
  for (let y = 0; y < heightOf(scale); y++) {
    pollDeadline(width);
    const evens = links + rowAt(fine, 2 * y);
    const row = links + rowAt(scale, y);
    for (let x = 0; x < width; x++) {
      const across = (getU8(evens, x + half) & CUT_EAST) | (getU8(evens, x + half - 1) & CUT_WEST);
      const down = (getU8(evens, x + stride) & CUT_SOUTH) | (getU8(evens, x - stride) & CUT_NORTH);
      setU8(row, (x >> 1) + (x & 1) * coarseHalf, getU8(evens, x) | across | down);
    }
  }
}

/** Fills every scale from a frame's links. The scales' links must start as holes. */
export function buildShape(finest: Scale, links: LinkMask, stride: i32): void {
  copyLinks(finest, links, stride);
  for (let scale = finest; !isRoot(scale); scale = coarser(scale)) {
    listOrphans(scale);
    coarsenLinks(scale);
  }
}
