// From a TIFF strip or tile as stored to rows of little-endian values.

import { bytesOf } from '../../samples.js';
import { loadInflater } from '../compression/deflate.js';
import type { Expand } from '../compression/expand.js';
import { type LercBlock, loadLerc } from '../compression/lerc.js';
import { expandLzw } from '../compression/lzw.js';
import { expandPackBits } from '../compression/runs.js';
import { loadZstd } from '../compression/zstd.js';
import type { ByteOrder } from '../cursor.js';
import { unsupported } from '../errors.js';
import { packedValue, reorder } from '../stored.js';
import { FILE, type Page } from './directory.js';

const OTHER_COMPRESSIONS: Record<number, string> = { 7: 'JPEG', 34925: 'LZMA', 50002: 'JPEG XL' };

export const PREDICTOR = { none: 1, difference: 2, float: 3 };

const COMPRESSION = { none: 1, lzw: 5, deflate: 8, packBits: 32773, oldDeflate: 32946, lerc: 34887, zstd: 50000 };
/** As in libtiff, the others ignore the predictor tag, which converters leave behind. */
const WITH_PREDICTOR = [COMPRESSION.lzw, COMPRESSION.deflate, COMPRESSION.oldDeflate, COMPRESSION.zstd];
/** By the second of `lercParameters`: what a LERC block is compressed with in turn. */
const AROUND_LERC = [COMPRESSION.none, COMPRESSION.deflate, COMPRESSION.zstd];
const LOWEST_BIT_FIRST = 2;

export const predictorOf = (page: Page): number =>
  WITH_PREDICTOR.includes(page.number('compression', COMPRESSION.none))
    ? page.number('predictor', PREDICTOR.none)
    : PREDICTOR.none;

async function loadCompression(compression: number): Promise<Expand> {
  switch (compression) {
    case COMPRESSION.none:
      return (packed, size) => packed.slice(0, size);
    case COMPRESSION.lzw:
      return expandLzw;
    case COMPRESSION.deflate:
    case COMPRESSION.oldDeflate: {
      const { zlib } = await loadInflater(FILE);
      return (packed, size) => zlib(packed, 0, size);
    }
    case COMPRESSION.packBits:
      return expandPackBits;
    case COMPRESSION.zstd:
      return loadZstd(FILE);
    default:
      throw unsupported(
        `The TIFF file uses ${OTHER_COMPRESSIONS[compression] ?? `compression ${compression}`}, which cannot be read. ` +
          'Save it with deflate, LZW, PackBits, Zstandard, LERC or no compression',
      );
  }
}

async function loadLercBlocks(page: Page, block: LercBlock): Promise<Expand> {
  const around = await loadCompression(AROUND_LERC[page.numbers('lercParameters', 2)[1] ?? 0]);
  const expand = await loadLerc(FILE);
  // Values that do not shrink are stored as they are, with a header and a mask.
  return (packed, size) => expand(around(packed, 2 * size + 1024), block);
}

function reversedBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

export async function loadExpander(page: Page, block: LercBlock): Promise<Expand> {
  const compression = page.number('compression', COMPRESSION.none);
  const expand = await (compression === COMPRESSION.lerc ? loadLercBlocks(page, block) : loadCompression(compression));
  return page.number('fillOrder', 1) === LOWEST_BIT_FIRST
    ? (packed, size) => expand(packed.map(reversedBits), size)
    : expand;
}

/** How the values of a row are stored. */
export interface RowFormat {
  bits: number;
  /** Values a pixel. */
  channels: number;
  /** Values a row. */
  values: number;
  order: ByteOrder;
  predictor: number;
}

/** Each value is a difference from the pixel on its left. Adding bytes with a carry serves every width. */
function addDifferences(row: Uint8Array, size: number, step: number): Uint8Array {
  for (let at = step; at < row.length; ) {
    for (let carry = 0, end = at + size; at < end; at++) {
      carry += row[at] + row[at - step];
      row[at] = carry;
      carry >>= 8;
    }
  }
  return row;
}

/** The row's values in whole bytes. It may change `row`. */
export function decodeRow(row: Uint8Array, { bits, channels, values, order, predictor }: RowFormat): Uint8Array {
  if (bits % 8 !== 0) {
    const unpacked = bits < 8 ? new Uint8Array(values) : new Uint16Array(values);
    for (let i = 0; i < values; i++) unpacked[i] = packedValue(row, i, bits);
    return bytesOf(unpacked);
  }
  const size = bits / 8;
  if (predictor === PREDICTOR.none) return reorder(row, size, order);
  if (predictor === PREDICTOR.difference) return addDifferences(reorder(row, size, order), size, channels * size);
  // The float predictor stores all top bytes, then all second bytes and so on, as differences of bytes.
  const planes = addDifferences(row, 1, channels).slice();
  for (let byte = 0; byte < size; byte++) {
    for (let i = 0; i < values; i++) row[i * size + byte] = planes[(size - 1 - byte) * values + i];
  }
  return row;
}
