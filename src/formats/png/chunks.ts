// The chunks of a PNG file.

import { crc32 } from '../../container/crc.js';
import { viewOf } from '../cursor.js';
import { damaged } from '../errors.js';
import type { FileView } from '../view.js';

export const PNG_MAGIC = '\x89PNG\r\n\x1a\n';
export const FILE = 'PNG file';

export interface Chunk {
  name: string;
  /** Where its contents start. */
  start: number;
  length: number;
  /** Where the next chunk starts. */
  next: number;
}

export async function chunkAt(file: FileView, offset: number): Promise<Chunk> {
  const lead = await file.read(offset, 8);
  const length = viewOf(lead).getUint32(0);
  return { name: String.fromCharCode(...lead.subarray(4)), start: offset + 8, length, next: offset + 12 + length };
}

export async function contentsOf(file: FileView, { name, start, length }: Chunk): Promise<Uint8Array> {
  const bytes = await file.read(start - 4, length + 8);
  if (viewOf(bytes).getUint32(length + 4) !== crc32(bytes.subarray(0, -4))) {
    throw damaged(FILE, `its ${name} chunk fails its checksum`);
  }
  return bytes.subarray(4, -4);
}
