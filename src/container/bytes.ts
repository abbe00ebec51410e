// Little-endian fields and LEB128 varints.

import { corrupt, type EdgelError } from '../errors.js';

/** Seven bytes hold 49 bits, which a number keeps exactly. */
const MAX_VARINT_BYTES = 7;

export function varintLength(value: number): number {
  let length = 1;
  for (let rest = value; rest >= 128; rest = Math.floor(rest / 128)) length++;
  return length;
}

/** Collects fields, and copies blocks of bytes only once, at the end. */
export class ByteWriter {
  length = 0;
  private readonly chunks: (Uint8Array | number)[] = [];

  u8(value: number): this {
    this.chunks.push(value);
    this.length++;
    return this;
  }

  varint(value: number): this {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.u8((rest % 128) + 128);
    return this.u8(rest);
  }

  u32(value: number): this {
    for (let shift = 0; shift < 32; shift += 8) this.u8((value >>> shift) & 255);
    return this;
  }

  f64(value: number): this {
    // Engines differ in the bits of NaN.
    if (Number.isNaN(value)) return this.u32(0).u32(0x7ff80000);
    return this.eightBytes((view) => view.setFloat64(0, value, true));
  }

  i64(value: bigint): this {
    return this.eightBytes((view) => view.setBigInt64(0, value, true));
  }

  bytes(block: Uint8Array): this {
    this.chunks.push(block);
    this.length += block.length;
    return this;
  }

  /** Writes all fields into `target`, and returns where they end. */
  copyTo(target: Uint8Array, offset: number): number {
    let at = offset;
    for (const chunk of this.chunks) {
      if (typeof chunk === 'number') {
        target[at++] = chunk;
      } else {
        target.set(chunk, at);
        at += chunk.length;
      }
    }
    return at;
  }

  finish(): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(this.length);
    this.copyTo(bytes, 0);
    return bytes;
  }

  private eightBytes(write: (view: DataView) => void): this {
    const bytes = new Uint8Array(8);
    write(new DataView(bytes.buffer));
    return this.bytes(bytes);
  }
}

export class ByteReader {
  position = 0;

  /** `endError` is thrown on reading past the end. Inside a part whose CRC holds, that is damage and not a cut. */
  constructor(
    private readonly source: Uint8Array,
    private readonly endError: () => EdgelError = () => corrupt('a part is shorter than its contents'),
  ) {}

  get remaining(): number {
    return this.source.length - this.position;
  }

  /** A view, not a copy. */
  bytes(length: number): Uint8Array {
    if (length > this.remaining) throw this.endError();
    this.position += length;
    return this.source.subarray(this.position - length, this.position);
  }

  rest(): Uint8Array {
    return this.bytes(this.remaining);
  }

  u8(): number {
    if (this.remaining < 1) throw this.endError();
    return this.source[this.position++];
  }

  varint(): number {
    let value = 0;
    for (let i = 0, weight = 1; i < MAX_VARINT_BYTES; i++, weight *= 128) {
      const byte = this.u8();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw corrupt('a number is too long');
  }

  u32(): number {
    return this.field(4).getUint32(0, true);
  }

  f64(): number {
    return this.field(8).getFloat64(0, true);
  }

  i64(): bigint {
    return this.field(8).getBigInt64(0, true);
  }

  private field(length: number): DataView {
    const { buffer, byteOffset } = this.bytes(length);
    return new DataView(buffer, byteOffset, length);
  }
}
