// Inflation into a size that is known, and checked, beforehand.

import { viewOf } from '../cursor.js';
import { damaged, guarded } from '../errors.js';

/** Deflate's best: 258 bytes from two bits. */
const MAX_RATIO = 1032;

/** `previous` is the checksum of the bytes that came before these. */
export function adler32(bytes: Uint8Array, previous = 1): number {
  let sum = previous & 0xffff;
  let sumOfSums = previous >>> 16;
  for (let at = 0; at < bytes.length; ) {
    // Over this many bytes, the sums stay under 2^31. Saying so with `| 0` keeps them in integer registers.
    for (const end = Math.min(at + 3800, bytes.length); at < end; at++) {
      sum = (sum + bytes[at]) | 0;
      sumOfSums = (sumOfSums + sum) | 0;
    }
    sum %= 65521;
    sumOfSums %= 65521;
  }
  return sumOfSums * 65536 + sum;
}

/** The checksum ends the stream, but some writers pad after it. */
function holdsChecksum(packed: Uint8Array, checksum: number): boolean {
  const view = viewOf(packed);
  for (let at = packed.length - 4; at > 2; at--) if (view.getUint32(at) === checksum) return true;
  return false;
}

export interface Inflater {
  /** A bare deflate stream of at most `size` bytes. */
  raw(packed: Uint8Array, size: number): Uint8Array;
  /** A zlib stream of `least` to `most` bytes, with its checksum checked. */
  zlib(packed: Uint8Array, least: number, most?: number): Uint8Array;
}

export async function loadInflater(file: string): Promise<Inflater> {
  const { inflateSync } = await import('fflate');
  function raw(packed: Uint8Array, size: number): Uint8Array {
    const out = new Uint8Array(Math.min(size, packed.length * MAX_RATIO));
    return guarded(file, () => inflateSync(packed, { out }));
  }
  return {
    raw,
    zlib(packed, least, most = least) {
      if (packed.length < 7 || (packed[0] & 15) !== 8) throw damaged(file, 'its pixels are not a zlib stream');
      const bytes = raw(packed.subarray(2), most);
      if (bytes.length < least) throw damaged(file, 'it has too few pixels');
      if (!holdsChecksum(packed, adler32(bytes))) throw damaged(file, 'its pixels fail their checksum');
      return bytes;
    },
  };
}
