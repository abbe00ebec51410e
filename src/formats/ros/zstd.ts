// Zstandard around a message or a whole file, where no container says what it unpacks to.

import { loadZstd } from '../compression/zstd.js';
import { Cursor, hasMagic } from '../cursor.js';
import { checkInflatedSize, damaged } from '../errors.js';

export const ZSTD_MAGIC = '\x28\xb5\x2f\xfd';

/** The last four bits are free. */
const SKIPPABLE_FRAME = 0x184d2a50;
const BLOCK_TYPES = { run: 1, compressed: 2 };
const MAX_BLOCK_BYTES = 2 ** 17;

/** Steps over a frame, and gives the most that it unpacks to (RFC 8878, section 3.1). */
function boundOfFrame(cursor: Cursor): number {
  const magic = cursor.bytes(4);
  if (new Cursor(magic, cursor.file).u32() >>> 4 === SKIPPABLE_FRAME >>> 4) {
    cursor.bytes(cursor.u32());
    return 0;
  }
  if (!hasMagic(magic, ZSTD_MAGIC)) throw damaged(cursor.file, 'other data follows its Zstandard');
  const flags = cursor.u8();
  const [isOneSegment, hasChecksum] = [flags & 32, flags & 4];
  cursor.bytes((isOneSegment ? 0 : 1) + [0, 1, 2, 4][flags & 3]);
  const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const stated = sizeBytes === 0 ? Number.POSITIVE_INFINITY : cursor.uint(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  let bound = 0;
  for (let isLast = false; !isLast; ) {
    const header = cursor.uint(3);
    const [type, size] = [(header >> 1) & 3, header >> 3];
    cursor.bytes(type === BLOCK_TYPES.run ? 1 : size);
    bound += type === BLOCK_TYPES.compressed ? MAX_BLOCK_BYTES : size;
    isLast = (header & 1) === 1;
  }
  if (hasChecksum) cursor.u32();
  return Math.min(stated, bound);
}

/** `file` is what to call the data in an error. */
export async function unpackZstd(packed: Uint8Array, file: string, maxPixels?: number): Promise<Uint8Array> {
  const cursor = new Cursor(packed, file);
  let bound = 0;
  while (cursor.remaining > 0) bound += boundOfFrame(cursor);
  // The decoder holds both at once.
  checkInflatedSize(file, packed.length + bound, maxPixels);
  const bytes = (await loadZstd(file))(packed, bound);
  if (bytes.length === 0) throw damaged(file, 'its Zstandard does not unpack');
  return bytes;
}
