// The outer layer of every stream: a signature, then parts that each have a kind, a length and a CRC.

import { corrupt, EdgelError, needsUpgrade } from '../errors.js';
import { ByteReader, ByteWriter, varintLength } from './bytes.js';
import { crc32 } from './crc.js';

export const FORMAT_VERSION = 1;
export const SIGNATURE = /* @__PURE__ */ Uint8Array.of(0xed, 0x47, 0x4c, FORMAT_VERSION);
const CRC_BYTES = 4;

/**
 * In the order of their codes. No stream holds a `reserved` part. Readers skip the `optional` parts that they do not
 * know; such a part starts with a varint that names it.
 */
export const PART_KINDS = ['picture', 'layer', 'color', 'reserved', 'keyframe', 'frame', 'index', 'optional'] as const;
export type PartKind = (typeof PART_KINDS)[number];

export interface NewPart {
  kind: PartKind;
  body: ByteWriter;
  /** Marks a stream's last part, so that a cut between two parts is noticed. */
  last?: boolean;
}

export interface Part {
  kind: PartKind;
  body: Uint8Array;
  last: boolean;
  /** False for a part that is cut off: its body is then what there is of it, unchecked. */
  whole: boolean;
  /** Offsets in the stream. A cut-off part's `end` is where it would have ended. */
  start: number;
  end: number;
}

export const truncated = (): EdgelError => new EdgelError('truncated', 'The stream is cut short');

/** The bytes that a part takes, with its length and CRC. */
export const framedLength = (bodyLength: number): number => varintLength(bodyLength * 16) + bodyLength + CRC_BYTES;

/** Frames parts one after another, behind `prefix`. */
export function writeParts(parts: readonly NewPart[], prefix: Uint8Array = SIGNATURE): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((sum, { body }) => sum + framedLength(body.length), prefix.length));
  bytes.set(prefix);
  let start = prefix.length;
  for (const { kind, body, last } of parts) {
    const tag = new ByteWriter().varint(body.length * 16 + PART_KINDS.indexOf(kind) * 2 + (last ? 1 : 0));
    const end = body.copyTo(bytes, tag.copyTo(bytes, start));
    start = new ByteWriter().u32(crc32(bytes.subarray(start, end))).copyTo(bytes, end);
  }
  return bytes;
}

export function checkSignature(bytes: Uint8Array): void {
  if (bytes.length === 0 || bytes.subarray(0, 3).some((byte, i) => byte !== SIGNATURE[i])) {
    throw new EdgelError('not-edgel', bytes.length ? 'This is not an edgel stream' : 'The stream is empty');
  }
  if (bytes.length < SIGNATURE.length) throw truncated();
  const version = bytes[3];
  if (version > FORMAT_VERSION) throw needsUpgrade(`format version ${version}`);
  if (version < 1) throw corrupt('its format version is 0');
}

/** Reads the part at `start`, and checks its CRC if it is whole. Undefined if even its tag is cut off. */
export function readPart(bytes: Uint8Array, start: number): Part | undefined {
  const reader = new ByteReader(bytes.subarray(start));
  if (bytes.length - start < 7 && bytes.subarray(start).every((byte) => byte > 127)) return undefined;
  const tag = reader.varint();
  const length = Math.floor(tag / 16);
  const checked = reader.position + length;
  const whole = reader.remaining >= length + CRC_BYTES;
  const body = reader.bytes(Math.min(length, reader.remaining));
  if (whole && reader.u32() !== crc32(bytes.subarray(start, start + checked)))
    throw corrupt('a checksum does not match');
  return {
    kind: PART_KINDS[(tag % 16) >> 1],
    body,
    last: tag % 2 === 1,
    whole,
    start,
    end: start + checked + CRC_BYTES,
  };
}
