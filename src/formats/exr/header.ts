// The headers of an OpenEXR file: one for each part.

import { Cursor, utf8 } from '../cursor.js';
import { damaged } from '../errors.js';
import type { StoredType } from '../stored.js';

export const EXR_MAGIC = 'v/1\x01';
export const FILE = 'OpenEXR file';

const FLAG = { deep: 0x800, multiPart: 0x1000, tiled: 0x200 };
/** By their codes. */
export const TYPES: readonly StoredType[] = ['u32', 'f16', 'f32'];

export interface Channel {
  name: string;
  type: StoredType;
  isSubsampled: boolean;
}

export interface Part {
  name: string;
  /** In the order in which blocks store them. */
  channels: Channel[];
  compression: number;
  /** The data window. */
  left: number;
  top: number;
  width: number;
  height: number;
  tile?: { width: number; height: number };
  isDeep: boolean;
  /** In a file of several parts, each block starts with this. */
  number?: number;
  /** Where the table of its blocks' offsets is. */
  table: number;
  attributes: Attributes;
}

type Attributes = Map<string, Uint8Array>;

function readAttributes(cursor: Cursor): Attributes {
  const attributes: Attributes = new Map();
  for (let name = cursor.zeroEndedText(); name; name = cursor.zeroEndedText()) {
    cursor.zeroEndedText();
    attributes.set(name, cursor.bytes(cursor.u32()));
  }
  return attributes;
}

export function attribute(attributes: Attributes, name: string): Cursor {
  const value = attributes.get(name);
  if (!value) throw damaged(FILE, `it has no ${name} attribute`);
  return new Cursor(value, FILE);
}

function readChannels(list: Cursor): Channel[] {
  const channels: Channel[] = [];
  for (let name = list.zeroEndedText(); name; name = list.zeroEndedText()) {
    const [type, , xSampling, ySampling] = [TYPES[list.u32()], list.u32(), list.u32(), list.u32()];
    if (!type) throw damaged(FILE, 'a channel has no known type');
    channels.push({ name, type, isSubsampled: xSampling !== 1 || ySampling !== 1 });
  }
  if (channels.length === 0) throw damaged(FILE, 'it has no channels');
  return channels;
}

function partOf(attributes: Attributes, flags: number): Omit<Part, 'table'> {
  const text = (name: string) => utf8(attributes.get(name) ?? new Uint8Array());
  const window = attribute(attributes, 'dataWindow');
  const [left, top, right, bottom] = [window.i32(), window.i32(), window.i32(), window.i32()];
  const tiles = flags & FLAG.tiled || text('type') === 'tiledimage' ? attribute(attributes, 'tiles') : undefined;
  return {
    name: text('name'),
    attributes,
    channels: readChannels(attribute(attributes, 'channels')),
    compression: attribute(attributes, 'compression').u8(),
    left,
    top,
    width: right - left + 1,
    height: bottom - top + 1,
    tile: tiles && { width: tiles.u32(), height: tiles.u32() },
    isDeep: text('type').startsWith('deep') || (flags & (FLAG.deep | FLAG.multiPart)) === FLAG.deep,
  };
}

export function readParts(file: Cursor): Part[] {
  const cursor = file.at(EXR_MAGIC.length);
  const flags = cursor.u32();
  if (!(flags & FLAG.multiPart)) return [{ ...partOf(readAttributes(cursor), flags), table: cursor.position }];
  const headers: Attributes[] = [];
  for (let header = readAttributes(cursor); header.size > 0; header = readAttributes(cursor)) headers.push(header);
  if (headers.length === 0) throw damaged(FILE, 'it has no parts');
  return headers.map((header, number) => {
    const table = cursor.position;
    cursor.bytes(8 * attribute(header, 'chunkCount').u32());
    return { ...partOf(header, flags), number, table };
  });
}
