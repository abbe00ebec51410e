// The holes of a plane at normal effort, coded before its ranks. Most spans of 16 pixels take one decision.

import { pollDeadline } from '../../runtime/deadline';
import { isDecoding } from '../../runtime/entropy/coder';
import { Counters, codeAdaptive } from '../../runtime/entropy/counter';
import { getI32, getU16, getWord, Pointer, setU16 } from '../../runtime/mem';
import { HOLE_MEMORY } from './format';
import { Job, JobField } from './job';
import { measuredBits } from './quads';

/**
 * A bit for each pixel, set where it is measured, in spans of 16. A span of zeros lies at both ends of each row, two
 * rows of them above the first, and one below the last.
 */
export type Mask = Pointer;
export const SPAN: i32 = 16;

const BY_PIXEL = 0;
const BY_SPAN = 8192;
export const HOLE_CONTEXTS: i32 = BY_SPAN + 8;

/** @inline */
export function maskRowBytes(width: i32): i32 {
  return 2 * ((width + 3 * SPAN - 1) >> 4);
}

/** @inline */
export function maskBytes(width: i32, height: i32): i32 {
  return maskRowBytes(width) * (height + 3);
}

/** The plane's rows are padded with zeros to whole spans. */
function findMask(plane: Pointer, width: i32, height: i32, stride: i32, mask: Mask): void {
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x += SPAN)
      setU16(mask + y * maskRowBytes(width), x >> 4, measuredBits(plane + 4 * (y * stride + x)));
  }
}

/** The bits of a span, with 8 more on each side. @inline */
function around(span: Pointer): i32 {
  return getWord(span - 1);
}

/** Each pixel's context is ten neighbours, and three pixels of the previous frame. Returns the span's bits. */
function codePixels(span: Pointer, earlier: Pointer, rowBytes: i32, length: i32, counters: Counters): i32 {
  const wanted = getU16(span, 0);
  const above = around(span - rowBytes);
  const twoAbove = around(span - 2 * rowBytes);
  const before = earlier !== 0 ? around(earlier) : 0;
  const beforeBelow = earlier !== 0 ? around(earlier + rowBytes) : 0;
  let coded = getU16(span, -1) >> 14;
  for (let x = 0; x < length; x++) {
    const spatial = ((coded >> x) & 3) | (((above >> (x + 6)) & 31) << 2) | (((twoAbove >> (x + 7)) & 7) << 7);
    const temporal = ((before >> (x + 8)) & 3) | (((beforeBelow >> (x + 8)) & 1) << 2);
    coded |= codeAdaptive((wanted >> x) & 1, counters, BY_PIXEL + spatial + (temporal << 10), HOLE_MEMORY) << (x + 2);
  }
  return coded >> 2;
}

/** `earlier` is the previous frame's mask, or 0. */
function codeMask(mask: Mask, earlier: Mask, width: i32, height: i32, isStill: bool, counters: Counters): void {
  const rowBytes = maskRowBytes(width);
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x += SPAN) {
      const offset = y * rowBytes + (x >> 3);
      const span = mask + offset;
      const length = min(SPAN, width - x);
      const all = (1 << length) - 1;
      const above = getU16(span - rowBytes, 0);
      const before = earlier !== 0 ? getU16(earlier + offset, 0) : above;
      const expected = isStill ? before : above;
      const isEven = (above === 0 || above === all) && (x === 0 || getU16(span, -1) >> 15 === (above & 1));
      const context = BY_SPAN + (above & 1) + 2 * i32(before === above) + 4 * i32(isEven);
      const isExpected =
        (isEven || isStill) && codeAdaptive(i32(getU16(span, 0) === expected), counters, context, HOLE_MEMORY) !== 0;
      setU16(
        span,
        0,
        isExpected ? expected : codePixels(span, earlier !== 0 ? earlier + offset : 0, rowBytes, length, counters),
      );
    }
  }
}

/** Returns the plane's mask. `zeros` has room for two. */
export function codeHoles(job: Job, counters: Counters, zeros: Pointer): Mask {
  const earlier = getI32(job, JobField.earlier);
  const width = getI32(job, JobField.width);
  const height = getI32(job, JobField.height);
  const stride = getI32(job, JobField.stride);
  const mask = zeros + 2 * maskRowBytes(width) + 2;
  const earlierMask = earlier !== 0 ? mask + maskBytes(width, height) : 0;
  if (!isDecoding()) findMask(getI32(job, JobField.ranks), width, height, stride, mask);
  if (earlier !== 0) findMask(earlier, width, height, stride, earlierMask);
  codeMask(mask, earlierMask, width, height, getI32(job, JobField.isStill) !== 0, counters);
  return mask;
}
