// Foxglove's Protobuf messages, which MCAP files hold when they were not made with ROS. Their field numbers are fixed.

import { Cursor, utf8 } from '../cursor.js';
import { damaged } from '../errors.js';
import type { CameraInfo, CompressedImage, Header, Image } from './messages.js';

const FILE = 'Protobuf message';
const WIRE_TYPES = { varint: 0, fixed64: 1, delimited: 2, fixed32: 5 };
/** Several times what any of these messages has, even with its matrices given number by number. */
const MAX_FIELDS = 256;

function varint(cursor: Cursor): bigint {
  let value = 0n;
  for (let shift = 0n; shift < 70n; shift += 7n) {
    const byte = cursor.u8();
    value |= BigInt(byte & 127) << shift;
    if (byte < 128) return BigInt.asIntN(64, value);
  }
  throw damaged(FILE, 'a number never ends');
}

function nextValue(cursor: Cursor, wireType: number): bigint | Uint8Array {
  if (wireType === WIRE_TYPES.varint) return varint(cursor);
  if (wireType === WIRE_TYPES.fixed32) return BigInt(cursor.u32());
  if (wireType === WIRE_TYPES.fixed64) return cursor.bytes(8);
  if (wireType === WIRE_TYPES.delimited) return cursor.bytes(Number(BigInt.asUintN(64, varint(cursor))));
  throw damaged(FILE, `a field has the wire type ${wireType}`);
}

/** A message's fields by number. One that is absent is 0 or empty. */
class Fields {
  private readonly fields: { number: number; value: bigint | Uint8Array }[] = [];

  constructor(data: Uint8Array) {
    for (const cursor = new Cursor(data, FILE); cursor.remaining > 0; ) {
      if (this.fields.length === MAX_FIELDS) throw damaged(FILE, 'it has too many fields');
      const tag = Number(varint(cursor));
      this.fields.push({ number: tag >>> 3, value: nextValue(cursor, tag & 7) });
    }
  }

  integer(number: number): bigint {
    return this.all(number).findLast((value) => typeof value === 'bigint') ?? 0n;
  }

  bytes(number: number): Uint8Array {
    return this.all(number).findLast((value) => typeof value !== 'bigint') ?? new Uint8Array();
  }

  /** Packed or not. */
  doubles(number: number): number[] {
    const values: number[] = [];
    for (const run of this.all(number).filter((value) => typeof value !== 'bigint')) {
      const cursor = new Cursor(run, FILE);
      while (cursor.remaining > 0 && values.length < MAX_FIELDS) values.push(cursor.f64());
    }
    return values;
  }

  /** The timestamp is the first field of every message. */
  header(frameField: number): Header {
    const time = new Fields(this.bytes(1));
    const stamp = BigInt.asIntN(64, time.integer(1) * 1_000_000_000n + time.integer(2));
    return { stamp, frame: utf8(this.bytes(frameField)) };
  }

  /** Of the messages that have one. */
  size(): { width: number; height: number } {
    return { width: Number(this.integer(2)), height: Number(this.integer(3)) };
  }

  private all(number: number): (bigint | Uint8Array)[] {
    return this.fields.filter((field) => field.number === number).map(({ value }) => value);
  }
}

export function parseRawImage(data: Uint8Array): Image {
  const fields = new Fields(data);
  return {
    ...fields.header(7),
    ...fields.size(),
    encoding: utf8(fields.bytes(4)),
    isBigEndian: false,
    step: Number(fields.integer(5)),
    data: fields.bytes(6),
  };
}

export function parsePackedImage(data: Uint8Array): CompressedImage {
  const fields = new Fields(data);
  return { ...fields.header(4), data: fields.bytes(2), format: utf8(fields.bytes(3)) };
}

export function parseCameraCalibration(data: Uint8Array): CameraInfo {
  const fields = new Fields(data);
  const [distortion, k, p] = [5, 6, 8].map((number) => fields.doubles(number));
  return { ...fields.header(9), ...fields.size(), distortion, k, p };
}
