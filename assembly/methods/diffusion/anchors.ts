// Anchors: the pixels whose levels are known, and from which diffusion fills in the rest.

import { Chains, chainCount, chainLength, chainStart, chainSteps } from '../../contours/chains';
import { pollDeadline, SLICE } from '../../runtime/deadline';
import { LinkMask, stepIndex } from '../../runtime/grid';
import { getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { GRID_SPACING, MARGIN } from './format';

/** A byte for each pixel: 0, ANCHOR for a sample of the base, or ANCHOR | BESIDE_CONTOUR. */
export type Anchors = Pointer;
/** A LinkMask with the ANCHOR bit too. */
export type AnchorMask = LinkMask;

export const ANCHOR: i32 = 32;
export const BESIDE_CONTOUR: i32 = 64;

/** @inline */
export function isAnchor(mask: AnchorMask, pixel: i32): bool {
  return (getU8(mask, pixel) & ANCHOR) !== 0;
}

/** Marks the samples of the base, in zeroed `anchors`. */
export function markGrid(anchors: Anchors, width: i32, height: i32, stride: i32): void {
  for (let y = 0; y < height; y += GRID_SPACING) {
    for (let x = 0; x < width; x += GRID_SPACING) setU8(anchors, y * stride + x, ANCHOR);
  }
}

function clearAround(anchors: Anchors, height: i32, stride: i32, x: i32, y: i32): void {
  const left = max(x - MARGIN + GRID_SPACING - 1, 0) & -GRID_SPACING;
  const top = max(y - MARGIN + GRID_SPACING - 1, 0) & -GRID_SPACING;
  for (let row = top; row < min(y + MARGIN, height); row += GRID_SPACING) {
    for (let column = left; column < min(x + MARGIN, stride); column += GRID_SPACING) {
      if (getU8(anchors, row * stride + column) === ANCHOR) setU8(anchors, row * stride + column, 0);
    }
  }
}

/** Drops the samples of the base near every fourth corner of the chains. */
export function clearGrid(anchors: Anchors, height: i32, stride: i32, chains: Chains): void {
  for (let chain = 0; chain < chainCount(chains); chain++) {
    const steps = chainSteps(chains, chain);
    let corner = chainStart(chains, chain);
    for (let i = 0; i < chainLength(chains, chain); i++) {
      pollDeadline(1);
      if ((i & 3) === 0) clearAround(anchors, height, stride, corner % stride, i32(corner / stride));
      corner += stepIndex(getU8(steps, i), stride);
    }
  }
}

/** Adds the anchors of `count` pixels, a multiple of 4, to a copy of the links. */
export function joinAnchors(mask: AnchorMask, anchors: Anchors, count: i32): void {
  for (let first = 0; first < count; first += SLICE) {
    pollDeadline(SLICE);
    for (let word = first >> 2, end = min(first + SLICE, count) >> 2; word < end; word++) {
      setI32(mask, word, getI32(mask, word) | (getI32(anchors, word) & (ANCHOR * 0x01010101)));
    }
  }
}
