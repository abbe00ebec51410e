// LZF, the quick compression of h5py: runs of literals, and copies from up to 8 KiB back.

/** The longest copy, from three bytes. */
const MAX_RATIO = 88;

/** At most `size` bytes. It stops at the first code that makes no sense. */
export function expandLzf(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(size, MAX_RATIO * packed.length));
  let end = 0;
  for (let at = 0; at < packed.length && end < bytes.length; ) {
    const code = packed[at++];
    if (code < 32) {
      for (const stop = Math.min(at + code + 1, packed.length); at < stop; ) bytes[end++] = packed[at++];
      continue;
    }
    const length = 2 + (code >> 5) + (code >> 5 === 7 ? packed[at++] : 0);
    let from = end - 1 - ((code & 31) << 8) - packed[at++];
    if (!(from >= 0)) break;
    for (const stop = end + length; end < stop; ) bytes[end++] = bytes[from++];
  }
  return bytes.subarray(0, end);
}
