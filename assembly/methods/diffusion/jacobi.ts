// One Jacobi sweep of the Laplace equation, with no flow through cut links.

import { pollDeadline } from '../../runtime/deadline';
import { CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, Plane } from '../../runtime/grid';
import { getI32, getU8, setI32 } from '../../runtime/mem';
import { ANCHOR, AnchorMask } from './anchors';
import { GAIN, GAIN_SHIFT } from './format';

export const HALF: i32 = 1 << (GAIN_SHIFT - 1);

/**
 * Sweeps `height` rows, with their padding. Each result is a weighted mean of levels, so it stays in their range,
 * and `GAIN * pull` has at most 28 bits.
 */
export function sweep(from: Plane, to: Plane, mask: AnchorMask, height: i32, stride: i32): void {
  for (let row = 0; row < height * stride; row += stride) {
    pollDeadline(stride);
    for (let pixel = row; pixel < row + stride; pixel++) {
      const flags = getU8(mask, pixel);
      const level = getI32(from, pixel);
      let pull = 0;
      if (flags === 0) {
        const across = getI32(from, pixel - 1) + getI32(from, pixel + 1);
        pull = across + getI32(from, pixel - stride) + getI32(from, pixel + stride) - (level << 2);
      } else if ((flags & ANCHOR) === 0) {
        if ((flags & CUT_EAST) === 0) pull += getI32(from, pixel + 1) - level;
        if ((flags & CUT_SOUTH) === 0) pull += getI32(from, pixel + stride) - level;
        if ((flags & CUT_WEST) === 0) pull += getI32(from, pixel - 1) - level;
        if ((flags & CUT_NORTH) === 0) pull += getI32(from, pixel - stride) - level;
      }
      setI32(to, pixel, level + ((GAIN * pull + HALF) >> GAIN_SHIFT));
    }
  }
}
