// Moves ranks between a frame, where they lie end to end, and the padded planes of 32-bit words that the model reads.

import { pollDeadline } from '../../runtime/deadline';
import { getI32, getU16, Pointer, setI32, setU16 } from '../../runtime/mem';
import { Size } from '../exact/samples';

/** `ranks` points at the first pixel's word. For 8-byte ranks, that may be the high one. */
export function toPlane(ranks: Pointer, size: Size, width: i32, height: i32, plane: Pointer, stride: i32): void {
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    const from = ranks + y * width * size;
    const to = plane + 4 * y * stride;
    if (size === 2) for (let x = 0; x < width; x++) setI32(to, x, getU16(from, x));
    else for (let x = 0; x < width; x++) setI32(to, x, getI32(from + x * size, 0));
  }
}

export function fromPlane(ranks: Pointer, size: Size, width: i32, height: i32, plane: Pointer, stride: i32): void {
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    const to = ranks + y * width * size;
    const from = plane + 4 * y * stride;
    if (size === 2) for (let x = 0; x < width; x++) setU16(to, x, getI32(from, x));
    else for (let x = 0; x < width; x++) setI32(to + x * size, 0, getI32(from, x));
  }
}
