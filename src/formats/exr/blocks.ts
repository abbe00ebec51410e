// OpenEXR's compressions. Each restores a block: row after row, and in each row, channel after channel.

import type { Inflater } from '../compression/deflate.js';
import { expandExrRuns } from '../compression/runs.js';
import { damaged, unsupported } from '../errors.js';
import { storedBytes } from '../stored.js';
import { type Channel, FILE } from './header.js';
import { expandB44, expandDwa } from './lossy.js';
import { expandPiz } from './piz.js';

export interface Block {
  columns: number;
  rows: number;
  channels: readonly Channel[];
  /** The channels that must be restored. */
  wanted: readonly Channel[];
  /** Its size when restored. */
  bytes: number;
}

export interface Compression {
  /** The rows in a block, unless the part is tiled. */
  rows: number;
  expand(packed: Uint8Array, block: Block, inflater: Inflater): Uint8Array;
}

/** ZIP and RLE store the even bytes and then the odd ones, each as 128 plus its difference from the one before. */
function unshuffle(differences: Uint8Array, { bytes: size }: Block): Uint8Array {
  if (differences.length < size) throw damaged(FILE, 'it has too few pixels');
  const bytes = new Uint8Array(size);
  let value = 128;
  let from = 0;
  for (let parity = 0; parity < 2; parity++) {
    for (let at = parity; at < size; at += 2) {
      value = (value + differences[from++] + 128) & 255;
      bytes[at] = value;
    }
  }
  return bytes;
}

const expandZip: Compression['expand'] = (packed, block, { zlib }) => unshuffle(zlib(packed, block.bytes), block);

const expandRle: Compression['expand'] = (packed, block) => unshuffle(expandExrRuns(packed, block.bytes), block);

/** PXR24 drops the lowest byte of a float, and stores differences along a row as planes of bytes, highest first. */
const expandPxr24: Compression['expand'] = (packed, { columns, rows, channels, bytes: size }, { zlib }) => {
  const floats = channels.filter(({ type }) => type === 'f32').length;
  const planes = zlib(packed, size - floats * columns * rows);
  const bytes = new Uint8Array(size);
  for (let y = 0, from = 0, to = 0; y < rows; y++) {
    for (const { type } of channels) {
      const valueBytes = storedBytes(type);
      const kept = type === 'f32' ? 3 : valueBytes;
      for (let x = 0, value = 0; x < columns; x++) {
        for (let i = 0; i < kept; i++)
          value = (value + (planes[from + i * columns + x] << (8 * (valueBytes - 1 - i)))) | 0;
        for (let i = 0; i < valueBytes; i++) bytes[to++] = value >> (8 * i);
      }
      from += kept * columns;
    }
  }
  return bytes;
};

function expandNothing(): never {
  throw damaged(FILE, 'it has too few pixels');
}

/** By their codes. */
const COMPRESSIONS: readonly Compression[] = [
  { rows: 1, expand: expandNothing },
  { rows: 1, expand: expandRle },
  { rows: 1, expand: expandZip },
  { rows: 16, expand: expandZip },
  { rows: 32, expand: expandPiz },
  { rows: 16, expand: expandPxr24 },
  { rows: 32, expand: expandB44 },
  { rows: 32, expand: expandB44 },
  { rows: 32, expand: expandDwa },
  { rows: 256, expand: expandDwa },
];
const LATER_NAMES = ['HTJ2K', 'HTJ2K'];

export function compressionOf(code: number): Compression {
  if (code < COMPRESSIONS.length) return COMPRESSIONS[code];
  throw unsupported(
    `The OpenEXR file uses ${LATER_NAMES[code - COMPRESSIONS.length] ?? `compression ${code}`}, which cannot be read. ` +
      'Save it with ZIP, PIZ, RLE or no compression',
  );
}
