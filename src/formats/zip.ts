// A zip archive, whose entries are read a piece at a time.

import { crc32 } from '../container/crc.js';
import { ForwardSource, inflate } from './compression/stream.js';
import { Cursor, hasMagic } from './cursor.js';
import { cutShort, damaged, quote, unsupported } from './errors.js';
import type { FileView } from './view.js';

export const ZIP_MAGIC = 'PK\x03\x04';

const ENTRY_MAGIC = 'PK\x01\x02';
const END_MAGIC = 'PK\x05\x06';
const END64_LOCATOR_MAGIC = 'PK\x06\x07';
const BYTES = { end: 22, locator: 20, end64: 56, localHeader: 30, longestComment: 65535 };
const METHOD = { stored: 0, deflated: 8 };
const ENCRYPTED = 1;
const ZIP64_FIELD = 1;
/** A 32-bit field with this value is continued in the Zip64 field. */
const SEE_ZIP64 = 0xffffffff;

export interface ZipEntry {
  name: string;
  /** Of the inflated contents. */
  size: number;
  open(): Promise<ForwardSource>;
}

/** Where the archive lies in its file, and its directory. */
async function readEnd(file: FileView): Promise<{ start: number; end: number; directory: Uint8Array }> {
  const tailStart = Math.max(0, file.size - BYTES.end64 - BYTES.locator - BYTES.end - BYTES.longestComment);
  const tail = await file.read(tailStart, file.size - tailStart);
  let at = tail.length - BYTES.end;
  while (at >= 0 && !(tail[at] === 0x50 && hasMagic(tail, END_MAGIC, at))) at--;
  if (at < 0) throw cutShort(file.name);
  const records = new Cursor(tail, file.name);
  const isWide = hasMagic(tail, END64_LOCATOR_MAGIC, at - BYTES.locator);
  const first = isWide ? at - BYTES.locator - BYTES.end64 : at;
  const fields = records.at(first + (isWide ? 40 : 12));
  const [length, offset] = [fields.uint(isWide ? 8 : 4), fields.uint(isWide ? 8 : 4)];
  // The directory ends where these records start. Its offset counts from the archive's start, which need not be the file's.
  const position = tailStart + first - length;
  if (position < offset) throw damaged(file.name, 'its directory is not where it should be');
  const end = tailStart + at + BYTES.end + records.at(at + 20).u16();
  return { start: position - offset, end, directory: await file.read(position, length) };
}

function widen(fields: number[], extra: Cursor): number[] {
  while (fields.includes(SEE_ZIP64)) {
    const id = extra.u16();
    const field = new Cursor(extra.bytes(extra.u16()), extra.file);
    if (id === ZIP64_FIELD) return fields.map((value) => (value === SEE_ZIP64 ? field.uint(8) : value));
  }
  return fields;
}

function readEntry(cursor: Cursor, archive: FileView): ZipEntry {
  const [, flags, method, , crc, shortLength, shortSize, nameBytes, extraBytes, commentBytes, , shortOffset] = [
    8, 2, 2, 4, 4, 4, 4, 2, 2, 2, 8, 4,
  ].map((fieldBytes) => cursor.uint(fieldBytes));
  const name = cursor.text(nameBytes);
  const extra = new Cursor(cursor.bytes(extraBytes), archive.name);
  const [size, length, offset] = widen([shortSize, shortLength, shortOffset], extra);
  cursor.bytes(commentBytes);

  async function* checked(packed: FileView): AsyncGenerator<Uint8Array> {
    let [checksum, total] = [0, 0];
    for await (const piece of method === METHOD.deflated ? inflate(packed) : packed.pieces()) {
      checksum = crc32(piece, checksum);
      total += piece.length;
      if (total > size) break;
      yield piece;
    }
    if (total !== size || checksum !== crc) throw damaged(archive.name, `${quote(name)} fails its checksum`);
  }

  async function open(): Promise<ForwardSource> {
    if (flags & ENCRYPTED || !Object.values(METHOD).includes(method)) {
      throw unsupported(`The ${archive.name} is encrypted, or compressed with something other than deflate`);
    }
    const header = await archive.read(offset, BYTES.localHeader);
    if (!hasMagic(header, ZIP_MAGIC)) throw damaged(archive.name, 'its directory points at no entry');
    const lengths = new Cursor(header, archive.name).at(26);
    const packed = archive.part(offset + BYTES.localHeader + lengths.u16() + lengths.u16(), length);
    return new ForwardSource(archive.name, () => checked(packed));
  }
  return { name, size, open };
}

/** `start` and `end` are where the archive lies in the file. */
export async function readZip(file: FileView): Promise<{ entries: ZipEntry[]; start: number; end: number }> {
  const { start, end, directory } = await readEnd(file);
  const cursor = new Cursor(directory, file.name);
  const entries: ZipEntry[] = [];
  while (cursor.remaining > 0) {
    if (!hasMagic(directory, ENTRY_MAGIC, cursor.position)) throw damaged(file.name, 'its directory makes no sense');
    entries.push(readEntry(cursor, file.part(start)));
  }
  return { entries, start, end };
}
