// A still stream: one picture part, then any layers and colour that refine it.

import { corrupt, invalidArgument, needsUpgrade } from '../errors.js';
import { checkSize, type Header } from '../samples.js';
import { ByteReader, ByteWriter, varintLength } from './bytes.js';
import { type MethodTag, readHeader, writeHeader } from './header.js';
import {
  checkSignature,
  framedLength,
  type NewPart,
  type Part,
  readPart,
  SIGNATURE,
  truncated,
  writeParts,
} from './parts.js';

/** What a method writes. */
export interface Payload {
  /** Always checked, and needed whole. Their number and names are fixed for each method. */
  sections: Uint8Array[];
  /** Progressive methods only: refinements, in order. The last ones may be dropped or cut short. */
  layers?: Uint8Array[];
  /** A colour image that shares the sections' contours. */
  color?: Uint8Array;
}

export interface MethodFormat extends MethodTag {
  name: string;
  /** As `inspect` reports them. */
  sectionNames: readonly string[];
}

export interface Picture<Method extends MethodFormat = MethodFormat> {
  header: Header;
  method: Method;
  payload: Payload;
}

export function findMethod<Method extends MethodFormat>(methods: readonly Method[], tag: MethodTag): Method {
  const method = methods.find(({ id, revision }) => id === tag.id && revision === tag.revision);
  if (method) return method;
  throw needsUpgrade(`revision ${tag.revision} of method ${methods.find(({ id }) => id === tag.id)?.name ?? tag.id}`);
}

/** The name of a section that is there only under an error bound. It comes last. */
export const CORRECTIONS = 'corrections';

export const sectionCount = ({ sectionNames }: MethodFormat, { bound }: Header): number =>
  sectionNames.length - Number(!bound && sectionNames.includes(CORRECTIONS));

/** The last section runs to the end of the part, so it needs no length. */
export function writeSections(writer: ByteWriter, sections: readonly Uint8Array[]): void {
  sections.forEach((section, i) => {
    if (i < sections.length - 1) writer.varint(section.length);
    writer.bytes(section);
  });
}

export function readSections(reader: ByteReader, count: number): Uint8Array[] {
  return Array.from({ length: count }, (_, i) => (i < count - 1 ? reader.bytes(reader.varint()) : reader.rest()));
}

function partsOf({ header, method, payload }: Picture): NewPart[] {
  const body = new ByteWriter();
  writeHeader(body, header, method);
  writeSections(body, payload.sections);
  const parts: NewPart[] = [{ kind: 'picture', body }];
  for (const layer of payload.layers ?? []) parts.push({ kind: 'layer', body: new ByteWriter().bytes(layer) });
  if (payload.color) parts.push({ kind: 'color', body: new ByteWriter().bytes(payload.color) });
  parts[parts.length - 1].last = true;
  return parts;
}

export const writePicture = (picture: Picture): Uint8Array<ArrayBuffer> => writeParts(partsOf(picture));

/** The length of what `writePicture` would write. */
export const pictureLength = (picture: Picture): number =>
  partsOf(picture).reduce((sum, { body }) => sum + framedLength(body.length), SIGNATURE.length);

/** The longest body that a part of at most `room` bytes can hold; negative if there is no room for a part. */
export const bodyRoom = (room: number): number => room - framedLength(0) + 1 - varintLength(Math.max(room, 0) * 16);

/** The parts from `start` to the last one. With `partial`, they may end early, and the final one may be cut off. */
function readLaterParts(bytes: Uint8Array, first: Part, partial: boolean): Part[] {
  const parts: Part[] = [];
  let previous = first;
  while (!previous.last) {
    const part = readPart(bytes, previous.end);
    if (!part?.whole) {
      if (!partial) throw truncated();
      return part ? [...parts, part] : parts;
    }
    if (!['layer', 'color', 'optional'].includes(part.kind))
      throw corrupt(`a picture holds a part of kind ${part.kind}`);
    parts.push(part);
    previous = part;
  }
  if (previous.end < bytes.length) throw corrupt(`${bytes.length - previous.end} bytes follow the end of the stream`);
  return parts;
}

export function readPicture<Method extends MethodFormat>(
  bytes: Uint8Array,
  methods: readonly Method[],
  { partial = false, maxPixels }: { partial?: boolean; maxPixels?: number },
): Picture<Method> & { parts: Part[] } {
  checkSignature(bytes);
  const first = readPart(bytes, SIGNATURE.length);
  if (!first?.whole) throw truncated();
  if (first.kind === 'keyframe') {
    throw invalidArgument('This stream is a sequence of frames: read it with decodeSequence');
  }
  if (first.kind !== 'picture') throw corrupt(`it starts with a part of kind ${first.kind}`);
  const reader = new ByteReader(first.body);
  const { header, tag } = readHeader(reader);
  checkSize(header.width, header.height, maxPixels);
  const method = findMethod(methods, tag);
  const sections = readSections(reader, sectionCount(method, header));
  const later = readLaterParts(bytes, first, partial);
  const layers = later.filter(({ kind }) => kind === 'layer').map(({ body }) => body);
  const color = later.find(({ kind }) => kind === 'color')?.body;
  return { header, method, payload: { sections, layers, color }, parts: [first, ...later] };
}
