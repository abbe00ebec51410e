// The layout of a sequence's packets. A keyframe starts with the signature, so it can open a stream and be found in one.

import { checkBytes } from '../checks.js';
import { ByteReader, ByteWriter } from '../container/bytes.js';
import { readHeader, writeHeader } from '../container/header.js';
import { PART_KINDS, type Part, SIGNATURE, writeParts } from '../container/parts.js';
import {
  findMethod,
  type MethodFormat,
  type Payload,
  type Picture,
  readSections,
  sectionCount,
  writeSections,
} from '../container/picture.js';
import { checkSize, type Header } from '../samples.js';
import type { Bytes, Metadata } from '../types.js';
import { CHANGE_FORMS, type MetadataTrack, readChange, trackOf, writeChange } from './metadata.js';

export const NO_PREFIX = /* @__PURE__ */ new Uint8Array(0);

export interface CodedFrame<Method extends MethodFormat = MethodFormat> extends Picture<Method> {
  number: number;
}

/** A keyframe and the frames that are predicted from it, as far as the headers go. */
export interface Group<Method extends MethodFormat = MethodFormat> {
  header: Header;
  /** The method of the predicted frames. */
  interMethod: Method;
  track: MetadataTrack;
}

export const hasSignature = (bytes: Uint8Array, at = 0): boolean =>
  SIGNATURE.every((byte, i) => bytes[at + i] === byte);

/** Whether a packet is a keyframe, which is also whether a stream is a sequence. It looks at the first five bytes. */
export function isKeyframe(bytes: Bytes): boolean {
  const start = checkBytes(bytes);
  return hasSignature(start) && PART_KINDS[(start[SIGNATURE.length] & 15) >> 1] === 'keyframe';
}

export function writeKeyframe(
  { number, header, method, payload }: CodedFrame,
  interMethod: MethodFormat,
): Uint8Array<ArrayBuffer> {
  const { sections, layers = [] } = payload;
  const body = new ByteWriter().varint(number);
  writeHeader(body, header, method);
  body.u8(interMethod.id).u8(interMethod.revision).u8(layers.length);
  writeSections(body, [...sections, ...layers]);
  return writeParts([{ kind: 'keyframe', body }]);
}

export function writePredicted(
  number: number,
  metadata: Metadata,
  payload: Payload,
  group: Group,
): Uint8Array<ArrayBuffer> {
  const { form, change } = writeChange(metadata, group.track);
  const body = new ByteWriter().varint(number * CHANGE_FORMS + form).bytes(change);
  writeSections(body, payload.sections);
  return writeParts([{ kind: 'frame', body }], NO_PREFIX);
}

export function frameNumber({ kind, body }: Part): number {
  return Math.floor(new ByteReader(body).varint() / (kind === 'frame' ? CHANGE_FORMS : 1));
}

export function keyframeHeader(body: Uint8Array): Header {
  const reader = new ByteReader(body);
  reader.varint();
  return readHeader(reader).header;
}

/** The track after a packet. It needs no method, and so reads the times of any release's frames. */
export function trackAfter({ kind, body }: Part, previous?: MetadataTrack): MetadataTrack {
  if (kind === 'keyframe' || !previous) return trackOf(keyframeHeader(body).metadata);
  const reader = new ByteReader(body);
  return trackOf(readChange(reader, reader.varint() % CHANGE_FORMS, previous), previous);
}

export const shapeOf = ({ width, height, type }: Omit<Header, 'metadata'>): string => `${width}×${height} ${type}`;

/** A frame, and its group as it stands after that frame. */
export type ReadFrame<Method extends MethodFormat> = CodedFrame<Method> & { group: Group<Method> };

export function readKeyframe<Method extends MethodFormat>(
  body: Uint8Array,
  methods: readonly Method[],
  maxPixels?: number,
): ReadFrame<Method> {
  const reader = new ByteReader(body);
  const number = reader.varint();
  const { header, tag } = readHeader(reader);
  checkSize(header.width, header.height, maxPixels);
  const method = findMethod(methods, tag);
  const interMethod = findMethod(methods, { id: reader.u8(), revision: reader.u8() });
  const sections = readSections(reader, sectionCount(method, header) + reader.u8());
  const layers = sections.splice(sectionCount(method, header));
  const group = { header, interMethod, track: trackOf(header.metadata) };
  return { number, header, method, payload: { sections, layers }, group };
}

export function readPredicted<Method extends MethodFormat>(body: Uint8Array, group: Group<Method>): ReadFrame<Method> {
  const reader = new ByteReader(body);
  const first = reader.varint();
  const metadata = readChange(reader, first % CHANGE_FORMS, group.track);
  return {
    number: Math.floor(first / CHANGE_FORMS),
    header: { ...group.header, metadata },
    method: group.interMethod,
    payload: { sections: readSections(reader, sectionCount(group.interMethod, group.header)) },
    group: { ...group, track: trackOf(metadata, group.track) },
  };
}
