// What an encoder needs in order to reconsider chains one by one.

import { LinkMask, stepIndex, stepX, stepY } from '../runtime/grid';
import { getU8, Pointer, setI32, setU8 } from '../runtime/mem';
import { addEdgel, beginChain, Chains, chainLength, chainStart, chainSteps, leftPixel, rightPixel } from './chains';

export const BOUNDS_BYTES: i32 = 16;

/** Writes four i32: the least x and y of the chain's corners, and the greatest. */
export function chainBounds(bounds: Pointer, chains: Chains, chain: i32, stride: i32): void {
  let x = chainStart(chains, chain) % stride;
  let y = i32(chainStart(chains, chain) / stride);
  let left = x;
  let right = x;
  let top = y;
  let bottom = y;
  for (let i = 0; i < chainLength(chains, chain); i++) {
    x += stepX(getU8(chainSteps(chains, chain), i));
    y += stepY(getU8(chainSteps(chains, chain), i));
    left = min(left, x);
    right = max(right, x);
    top = min(top, y);
    bottom = max(bottom, y);
  }
  setI32(bounds, 0, left);
  setI32(bounds, 1, top);
  setI32(bounds, 2, right);
  setI32(bounds, 3, bottom);
}

/** @inline */
function restoreLink(links: LinkMask, original: LinkMask, pixel: i32, cut: i32): void {
  setU8(links, pixel, (getU8(links, pixel) & ~cut) | (getU8(original, pixel) & cut));
}

/** Gives the cracks of a chain the state that they have in `original`. */
export function uncutChain(links: LinkMask, original: LinkMask, chains: Chains, chain: i32, stride: i32): void {
  let corner = chainStart(chains, chain);
  for (let i = 0; i < chainLength(chains, chain); i++) {
    const direction = getU8(chainSteps(chains, chain), i);
    restoreLink(links, original, rightPixel(corner, direction, stride), 1 << ((direction + 3) & 3));
    restoreLink(links, original, leftPixel(corner, direction, stride), 1 << ((direction + 1) & 3));
    corner += stepIndex(direction, stride);
  }
}

export function copyChain(to: Chains, from: Chains, chain: i32): void {
  beginChain(to, chainStart(from, chain));
  for (let i = 0; i < chainLength(from, chain); i++) addEdgel(to, getU8(chainSteps(from, chain), i));
}
