// SQLite's write-ahead log. A recorder that is killed leaves its last messages there, in a "-wal" file beside the bag.

import type { ByteSource } from '../../types.js';
import { Cursor, viewOf } from '../cursor.js';
import { CheckedSource } from './source.js';

const FILE = 'write-ahead log';
/** Its last bit says that the checksums are of big-endian words. */
const MAGIC = 0x377f0682;
const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;

type Checksum = [number, number];

function checksumOf(bytes: Uint8Array, [first, second]: Checksum, isLittle: boolean): Checksum {
  const words = viewOf(bytes);
  for (let at = 0; at < bytes.length; at += 8) {
    first = (first + words.getUint32(at, isLittle) + second) >>> 0;
    second = (second + words.getUint32(at + 4, isLittle) + first) >>> 0;
  }
  return [first, second];
}

/** Where the last committed copy of each page is, counted from 0. The log ends at the first frame that fails its checks. */
async function readCommitted(log: CheckedSource) {
  if (log.size < HEADER_BYTES) return undefined;
  const start = await log.read(0, HEADER_BYTES);
  const header = new Cursor(start, FILE, 'big');
  const [magic, pageBytes, salt] = [header.u32(), header.at(8).u32(), header.at(16).bytes(8).join()];
  const isPageSize = pageBytes >= 512 && pageBytes <= 65536 && (pageBytes & (pageBytes - 1)) === 0;
  if (magic >>> 1 !== MAGIC >>> 1 || !isPageSize) return undefined;
  const [places, pending] = [new Map<number, number>(), new Map<number, number>()];
  const [isLittle, frameBytes] = [magic === MAGIC, FRAME_HEADER_BYTES + pageBytes];
  let [checksum, pages] = [checksumOf(start.subarray(0, -8), [0, 0], isLittle), 0];
  for (let at = HEADER_BYTES; at + frameBytes <= log.size; at += frameBytes) {
    const bytes = await log.read(at, frameBytes);
    const frame = new Cursor(bytes, FILE, 'big');
    const [page, pagesAtCommit] = [frame.u32(), frame.u32()];
    checksum = checksumOf(bytes.subarray(0, 8), checksum, isLittle);
    checksum = checksumOf(bytes.subarray(FRAME_HEADER_BYTES), checksum, isLittle);
    if (frame.bytes(8).join() !== salt || frame.u32() !== checksum[0] || frame.u32() !== checksum[1]) break;
    pending.set(page - 1, at + FRAME_HEADER_BYTES);
    if (pagesAtCommit === 0) continue;
    for (const [index, place] of pending) places.set(index, place);
    pending.clear();
    pages = pagesAtCommit;
  }
  return pages > 0 ? { places, pageBytes, size: pages * pageBytes } : undefined;
}

/** The database as it would be after a checkpoint. Neither file is changed. */
export async function withWriteAheadLog(database: ByteSource, log: ByteSource): Promise<ByteSource> {
  const committed = await readCommitted(new CheckedSource(log, FILE));
  if (!committed) return database;
  const { places, pageBytes, size } = committed;
  async function read(offset: number, length: number): Promise<Uint8Array> {
    const [bytes, end] = [new Uint8Array(length), offset + length];
    if (offset < database.size) bytes.set(await database.read(offset, Math.min(end, database.size) - offset));
    for (let index = Math.floor(offset / pageBytes); index * pageBytes < end; index++) {
      const place = places.get(index);
      if (place === undefined) continue;
      const [from, to] = [Math.max(offset, index * pageBytes), Math.min(end, (index + 1) * pageBytes)];
      bytes.set(await log.read(place + (from % pageBytes), to - from), from - offset);
    }
    return bytes;
  }
  return { size, read };
}
