// The links that a frame has before any contour is cut.

import { pollDeadline } from '../../../runtime/deadline';
import { cutLink, EAST, LinkMask, NORTH, Plane, SOUTH, WEST } from '../../../runtime/grid';
import { fillBytes } from '../../../runtime/mem';
import { Kinds } from './kinds';
import { cutRow } from './rows';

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
  for (let row = 0; row < height * stride; row += stride) {
    pollDeadline(stride);
    cutRow(links + row, kinds + row, plane === 0 ? 0 : plane + 4 * row, stride);
  }
}
