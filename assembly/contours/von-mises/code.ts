// Arithmetic edge coding of a list of chains: each is a corner, a length, a first direction and its turns.

import { pollDeadline } from '../../runtime/deadline';
import { codeBits, codeGolomb } from '../../runtime/entropy/coder';
import { Counters, codeMagnitude, MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { Grid, gridHeight, gridStride, gridWidth, LinkMask, stepX, stepY } from '../../runtime/grid';
import { bitLength } from '../../runtime/math';
import { getU8 } from '../../runtime/mem';
import {
  addEdgel,
  beginChain,
  Chains,
  chainCount,
  chainLength,
  chainStart,
  chainSteps,
  cutChains,
  hasRoom,
} from '../chains';
import { codeTurn, NO_HISTORY, remember } from './turns';

export const LENGTHS_BYTES: i32 = 4 * MAGNITUDE_CONTEXTS;

/** `given` is 0 in a decoder, and `lengths` holds LENGTHS_BYTES zeros. Returns 0 for a stream that makes no sense. */
export function codeChains(given: Chains, output: Chains, links: LinkMask, grid: Grid, lengths: Counters): i32 {
  const width = gridWidth(grid);
  const height = gridHeight(grid);
  const stride = gridStride(grid);
  const count = codeGolomb(given !== 0 ? chainCount(given) : 0);
  if (!hasRoom(output, count, 0)) return 0;
  for (let chain = 0; chain < count; chain++) {
    const start = given !== 0 ? chainStart(given, chain) : 0;
    let x = codeBits(start % stride, bitLength(width));
    let y = codeBits(i32(start / stride), bitLength(height));
    const length = 1 + codeMagnitude(given !== 0 ? chainLength(given, chain) - 1 : 0, lengths, 0);
    if (x > width || y > height || !hasRoom(output, 1, length)) return 0;
    beginChain(output, y * stride + x);
    for (let i = 0, history = NO_HISTORY; i < length; i++) {
      pollDeadline(1);
      const wanted = given !== 0 ? getU8(chainSteps(given, chain), i) : 0;
      const direction = i === 0 ? codeBits(wanted, 2) : codeTurn(wanted, history);
      x += stepX(direction);
      y += stepY(direction);
      if (x < 0 || x > width || y < 0 || y > height) return 0;
      addEdgel(output, direction);
      history = remember(history, direction);
    }
  }
  cutChains(links, output, stride);
  return 1;
}
