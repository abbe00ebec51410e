// The links that a frame has before any contour is cut.

import { ALL_CUT, cutLink, EAST, HOLE, LinkMask, NORTH, Plane, SOUTH, WEST } from '../../../runtime/grid';
import { fillBytes, getU8, setI32, setU8 } from '../../../runtime/mem';
import { Kinds, MEASURED } from './kinds';

/** Links every pixel of the frame to its neighbours in it, in a mask that is filled with holes. */
export function linkFrame(links: LinkMask, width: i32, height: i32, stride: i32): void {
  for (let y = 0; y < height; y++) {
    fillBytes(links + y * stride, 0, width);
    cutLink(links, stride, y * stride, WEST);
    cutLink(links, stride, y * stride + width - 1, EAST);
  }
  for (let x = 0; x < width; x++) {
    cutLink(links, stride, x, NORTH);
    cutLink(links, stride, (height - 1) * stride + x, SOUTH);
  }
}

/** Cuts the holes out of the links, and zeroes them in `plane` unless that is 0. */
export function cutHoles(links: LinkMask, kinds: Kinds, plane: Plane, height: i32, stride: i32): void {
  for (let pixel = 0; pixel < height * stride; pixel++) {
    if (getU8(kinds, pixel) === MEASURED) continue;
    for (let direction = 0; direction < 4; direction++) cutLink(links, stride, pixel, direction);
    setU8(links, pixel, HOLE | ALL_CUT);
    if (plane !== 0) setI32(plane, pixel, 0);
  }
}
