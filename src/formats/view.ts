// A file that is read in pieces, so that it may be larger than memory.

import { mustBe } from '../checks.js';
import { arrayKind, bytesOf } from '../samples.js';
import type { ByteSource } from '../types.js';
import { type ByteOrder, Cursor } from './cursor.js';
import { checkInflatedSize, cutShort } from './errors.js';

/** Headers are read a few bytes at a time, so a read takes at least this much from the source. */
const BLOCK_BYTES = 2 ** 14;
const PIECE_BYTES = 2 ** 20;

type Read = (offset: number, length: number) => Promise<Uint8Array>;

function buffered(source: ByteSource): Read {
  let block: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  return async (offset, length) => {
    const at = offset - block.start;
    if (at >= 0 && at + length <= block.bytes.length) return block.bytes.subarray(at, at + length);
    const result = await source.read(offset, Math.max(length, Math.min(BLOCK_BYTES, source.size - offset)));
    mustBe(arrayKind(result) === 'Uint8Array', 'The result of source.read', 'a Uint8Array', result);
    if (length < BLOCK_BYTES) block = { start: offset, bytes: bytesOf(result) };
    return bytesOf(result).subarray(0, length);
  };
}

/** A range of a file. What it gives may be the caller's own memory, and must not be changed. */
export class FileView {
  private constructor(
    private readonly source: { read: Read; maxPixels?: number },
    private readonly start: number,
    readonly size: number,
    /** What a person would call it, such as "PNG file". */
    readonly name: string,
  ) {}

  static of(source: ByteSource, maxPixels?: number, name = 'file'): FileView {
    return new FileView({ read: buffered(source), maxPixels }, 0, source.size, name);
  }

  named(name: string): FileView {
    return new FileView(this.source, this.start, this.size, name);
  }

  /** The view of a range, which must be there. */
  part(offset: number, length = this.size - offset): FileView {
    if (!(offset >= 0 && length >= 0 && offset + length <= this.size)) throw cutShort(this.name);
    return new FileView(this.source, this.start + offset, length, this.name);
  }

  /** For a length that the file claims, so it is held to the limit on memory. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    const part = this.part(offset, length);
    checkInflatedSize(this.name, length, this.source.maxPixels);
    return part.whole();
  }

  /** As `read`, but it stops at the end. */
  upTo(offset: number, length: number): Promise<Uint8Array> {
    return this.read(offset, Math.min(length, this.size - offset));
  }

  async cursor(offset: number, length: number, order?: ByteOrder): Promise<Cursor> {
    return new Cursor(await this.read(offset, length), this.name, order);
  }

  async whole(): Promise<Uint8Array> {
    const bytes = this.size === 0 ? new Uint8Array() : await this.source.read(this.start, this.size);
    if (bytes.length < this.size) throw cutShort(this.name);
    return bytes;
  }

  async *pieces(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < this.size; at += PIECE_BYTES) yield await this.upTo(at, PIECE_BYTES);
  }
}
