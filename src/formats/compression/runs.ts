// Run-length coding with a signed count byte, as in TIFF's PackBits and OpenEXR's RLE.

import type { Expand } from './expand.js';

/** The longest run, from two bytes. */
const MAX_RATIO = 64;

/** `runLength` maps a count byte to the length of a repeat, or to minus that of a literal. At most `size` bytes result. */
function expandRuns(packed: Uint8Array, size: number, runLength: (count: number) => number): Uint8Array {
  const bytes = new Uint8Array(Math.min(size, MAX_RATIO * packed.length));
  let end = 0;
  for (let at = 0; at + 1 < packed.length && end < bytes.length; ) {
    const length = runLength((packed[at++] << 24) >> 24);
    if (length > 0) {
      bytes.fill(packed[at++], end, end + length);
      end += length;
    }
    for (const stop = Math.min(at - length, packed.length); at < stop; ) bytes[end++] = packed[at++];
  }
  return bytes.subarray(0, end);
}

export const expandExrRuns: Expand = (packed, size) =>
  expandRuns(packed, size, (count) => (count < 0 ? count : count + 1));

export const expandPackBits: Expand = (packed, size) =>
  expandRuns(packed, size, (count) => (count >= 0 ? -1 - count : (1 - count) % 129));
