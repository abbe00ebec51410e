// Whole-plane steps around the pyramid: diffusion between linked pixels, and adding or taking away a prediction.

import { CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, LinkMask, Plane } from '../../runtime/grid';
import { getI32, getU8, setI32 } from '../../runtime/mem';

/** @inline */
function pull(input: Plane, pixel: i32, level: i32, isCut: i32): i32 {
  return isCut !== 0 ? 0 : getI32(input, pixel) - level;
}

/** Each of `count` pixels moves by `weight` / 64, at most 12/64, of its differences to its neighbours. Holes become 0. */
export function smooth(output: Plane, input: Plane, links: LinkMask, count: i32, stride: i32, weight: i32): void {
  for (let pixel = 0; pixel < count; pixel++) {
    const cuts = getU8(links, pixel);
    const level = getI32(input, pixel);
    const across = pull(input, pixel + 1, level, cuts & CUT_EAST) + pull(input, pixel - 1, level, cuts & CUT_WEST);
    const down =
      pull(input, pixel + stride, level, cuts & CUT_SOUTH) + pull(input, pixel - stride, level, cuts & CUT_NORTH);
    setI32(output, pixel, (cuts & HOLE) !== 0 ? 0 : level + ((weight * (across + down) + 32) >> 6));
  }
}

/** `output` = `first` + `sign` * `second`, and 0 in holes. */
export function combine(output: Plane, first: Plane, second: Plane, sign: i32, links: LinkMask, count: i32): void {
  for (let pixel = 0; pixel < count; pixel++) {
    setI32(output, pixel, (getU8(links, pixel) & HOLE) !== 0 ? 0 : getI32(first, pixel) + sign * getI32(second, pixel));
  }
}

/** Turns `blurred` into `sharp` plus what `blurred` lacks of `original`. */
export function addShortfall(blurred: Plane, sharp: Plane, original: Plane, count: i32): void {
  for (let pixel = 0; pixel < count; pixel++)
    setI32(blurred, pixel, getI32(sharp, pixel) + getI32(original, pixel) - getI32(blurred, pixel));
}

export function clearHoles(plane: Plane, links: LinkMask, count: i32): void {
  for (let pixel = 0; pixel < count; pixel++) if ((getU8(links, pixel) & HOLE) !== 0) setI32(plane, pixel, 0);
}
