// The fields that open a picture: its type, method, size, metadata and error bound.

import { checkMetadata } from '../checks.js';
import { corrupt, needsUpgrade } from '../errors.js';
import { type Header, MAX_SIDE, SAMPLE_TYPES } from '../samples.js';
import type { Metadata } from '../types.js';
import { readBound, writeBound } from './bound.js';
import type { ByteReader, ByteWriter } from './bytes.js';

/** Names the code that can decode a payload. */
export interface MethodTag {
  /** From 0 to 31. */
  id: number;
  /** From 0 to 255. Trained tables belong to a revision. */
  revision: number;
}

const HAS_METADATA = 4;

const INVALID_VALUE = 1;
const INVALID_NONE = 2;
const METERS_PER_UNIT = 4;
const INVERSE_DEPTH = 8;
const DISPARITY_SCALE = 16;
const CAMERA = 32;
const TIMESTAMP = 64;
const METADATA_FIELDS = 127;
/** In a header only. */
const BOUND = 128;

export function writeMetadata(writer: ByteWriter, metadata: Metadata, otherFlags = 0): void {
  const { invalid, metersPerUnit, inverseDepth, disparityScale, camera, timestamp } = metadata;
  const flagIf = (value: unknown, flag: number): number => (value === undefined ? 0 : flag);
  writer.varint(
    flagIf(invalid, invalid === null ? INVALID_NONE : INVALID_VALUE) |
      flagIf(metersPerUnit, METERS_PER_UNIT) |
      flagIf(inverseDepth, INVERSE_DEPTH) |
      flagIf(disparityScale, DISPARITY_SCALE) |
      flagIf(camera, CAMERA) |
      flagIf(timestamp, TIMESTAMP) |
      otherFlags,
  );
  if (typeof invalid === 'number') writer.f64(invalid);
  if (metersPerUnit !== undefined) writer.f64(metersPerUnit);
  if (inverseDepth) writer.f64(inverseDepth.near).f64(inverseDepth.far);
  if (disparityScale !== undefined) writer.f64(disparityScale);
  if (camera) writer.f64(camera.fx).f64(camera.fy).f64(camera.cx).f64(camera.cy);
  if (timestamp !== undefined) writer.i64(timestamp);
}

export function readMetadata(reader: ByteReader, flags = reader.varint()): Metadata {
  if (flags > METADATA_FIELDS) throw needsUpgrade('a kind of metadata');
  const metadata: Metadata = {};
  if (flags & INVALID_VALUE) metadata.invalid = reader.f64();
  if (flags & INVALID_NONE) metadata.invalid = null;
  if (flags & METERS_PER_UNIT) metadata.metersPerUnit = reader.f64();
  if (flags & INVERSE_DEPTH) metadata.inverseDepth = { near: reader.f64(), far: reader.f64() };
  if (flags & DISPARITY_SCALE) metadata.disparityScale = reader.f64();
  if (flags & CAMERA) metadata.camera = { fx: reader.f64(), fy: reader.f64(), cx: reader.f64(), cy: reader.f64() };
  if (flags & TIMESTAMP) metadata.timestamp = reader.i64();
  try {
    checkMetadata(metadata, 'map');
  } catch (error) {
    throw corrupt((error as Error).message);
  }
  return metadata;
}

export function writeHeader(writer: ByteWriter, header: Header, method: MethodTag): void {
  const hasMetadata = Object.keys(header.metadata).length > 0 || header.bound !== undefined;
  writer.u8(SAMPLE_TYPES.indexOf(header.type) | (hasMetadata ? HAS_METADATA : 0) | (method.id << 3));
  writer.u8(method.revision).varint(header.width).varint(header.height);
  if (hasMetadata) writeMetadata(writer, header.metadata, header.bound ? BOUND : 0);
  if (header.bound) writeBound(writer, header.bound);
}

export function readHeader(reader: ByteReader): { header: Header; tag: MethodTag } {
  const first = reader.u8();
  const tag = { id: first >> 3, revision: reader.u8() };
  const [width, height] = [reader.varint(), reader.varint()];
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIDE)
    throw corrupt(`its size is ${width}×${height}`);
  const flags = first & HAS_METADATA ? reader.varint() : 0;
  const metadata = readMetadata(reader, flags - (flags & BOUND));
  const header: Header = { width, height, type: SAMPLE_TYPES[first & 3], metadata };
  if (flags & BOUND) header.bound = readBound(reader);
  return { header, tag };
}
