// Fixed-width fields in either byte order, and the few byte-string helpers that file formats need.

import { ByteReader } from '../container/bytes.js';
import { cutShort, damaged } from './errors.js';

/** Which end of a number a file stores first. */
export type ByteOrder = 'little' | 'big';

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const utf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** Text as an editor may save it: UTF-8 or UTF-16, with or without a byte-order mark. It starts with ASCII. */
export function typedText(bytes: Uint8Array): string {
  const isBig = hasMagic(bytes, '\xfe\xff') || bytes[0] === 0;
  const isLittle = hasMagic(bytes, '\xff\xfe') || bytes[1] === 0;
  return new TextDecoder(isBig ? 'utf-16be' : isLittle ? 'utf-16le' : 'utf-8').decode(bytes);
}

export const textBytes = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

/** Whether the bytes at `offset` are the character codes of `magic`. */
export const hasMagic = (bytes: Uint8Array, magic: string, offset = 0): boolean =>
  [...magic].every((character, i) => bytes[offset + i] === character.charCodeAt(0));

export function joinBytes(blocks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(blocks.reduce((sum, block) => sum + block.length, 0));
  let at = 0;
  for (const block of blocks) {
    joined.set(block, at);
    at += block.length;
  }
  return joined;
}

/** Reads a file's fields in turn. Reading past its end is `truncated`. */
export class Cursor extends ByteReader {
  constructor(
    private readonly whole: Uint8Array,
    readonly file: string,
    readonly order: ByteOrder = 'little',
  ) {
    super(whole, () => cutShort(file));
  }

  /** Another cursor on the same bytes. */
  at(position: number): Cursor {
    const cursor = new Cursor(this.whole, this.file, this.order);
    if (!(position >= 0)) throw damaged(this.file, 'it points before its own start');
    cursor.bytes(position);
    return cursor;
  }

  /** An unsigned integer of `size` bytes. Beyond 2^53 it is inexact, and larger than any file. */
  uint(size: number): number {
    const bytes = this.bytes(size);
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + bytes[this.order === 'big' ? i : size - 1 - i];
    return value;
  }

  u16(): number {
    return this.uint(2);
  }

  override u32(): number {
    return this.uint(4);
  }

  i32(): number {
    return this.uint(4) | 0;
  }

  f32(): number {
    return viewOf(this.bytes(4)).getFloat32(0, this.order === 'little');
  }

  override f64(): number {
    return viewOf(this.bytes(8)).getFloat64(0, this.order === 'little');
  }

  text(length: number): string {
    return utf8(this.bytes(length));
  }

  /** Text that ends in a zero byte. */
  zeroEndedText(): string {
    const end = this.whole.indexOf(0, this.position);
    if (end < 0) throw cutShort(this.file);
    return utf8(this.bytes(end + 1 - this.position).subarray(0, -1));
  }
}
