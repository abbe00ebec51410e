// TIFF's LZW: codes of 9 to 12 bits from the top of each byte, which widen one code early. Before TIFF 6, codes
// filled bytes from the bottom, and widened when they had to.

const CLEAR = 256;
const END = 257;
const MAX_CODES = 4096;

/** At most `size` bytes. It stops at the first code that makes no sense. */
export function expandLzw(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(size, MAX_CODES * packed.length));
  // The string of code c is the output from starts[c] up to and including starts[c + 1].
  const starts = new Int32Array(MAX_CODES + 1);
  // A stream starts with the clear code, which tells the two apart.
  const isOld = packed[0] === 0 && (packed[1] & 1) === 1;
  let next = END;
  let end = 0;
  for (let bit = 0; end < bytes.length; ) {
    const width = Math.min(32 - Math.clz32(isOld ? next : next + 1), 12);
    if (bit + width > 8 * packed.length) break;
    const at = Math.floor(bit / 8);
    const window = isOld
      ? ((packed[at + 2] << 16) | (packed[at + 1] << 8) | packed[at]) >> (bit % 8)
      : ((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit % 8));
    const code = window & ((1 << width) - 1);
    bit += width;
    if (code === END || code > next) break;
    if (code === CLEAR) {
      next = END;
      continue;
    }
    if (next < MAX_CODES) starts[++next] = end;
    if (code < CLEAR) bytes[end++] = code;
    else for (let from = starts[code]; from <= starts[code + 1]; from++) bytes[end++] = bytes[from];
  }
  return bytes.subarray(0, end);
}
