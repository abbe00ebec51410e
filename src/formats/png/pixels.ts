// A PNG image's pixels. The decoder is our own, since it must bound what it inflates and unpack interlaced pixels of
// under 8 bits.

import { loadInflater } from '../compression/deflate.js';
import { Cursor } from '../cursor.js';
import { checkClaim, damaged } from '../errors.js';
import { packedValue } from '../stored.js';
import { FILE } from './chunks.js';

export const PALETTE = 3;
/** By colour type. */
const KINDS: Record<number, { channels: number; depths: number[] } | undefined> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [PALETTE]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
/** Each pass's first column and row, and its steps. */
const ONE_PASS = [[0, 0, 1, 1]];
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** Interleaved values as stored, with the palette looked up. They take a byte each, or two in big-endian order. */
export interface PngPixels {
  width: number;
  height: number;
  channels: number;
  depth: number;
  bytes: Uint8Array;
}

export interface PngHeader {
  width: number;
  height: number;
  depth: number;
  colorType: number;
  /** As stored, so 1 for a palette. */
  channels: number;
  interlace: number;
  /** The contents of PLTE and tRNS. */
  palette?: Uint8Array;
  transparency?: Uint8Array;
}

/** From the contents of IHDR. */
export function headerOf(contents: Uint8Array, maxPixels?: number): PngHeader {
  if (contents.length !== 13) throw damaged(FILE, 'it has no header');
  const header = new Cursor(contents, FILE, 'big');
  const [width, height] = [header.u32(), header.u32()];
  const [depth, colorType, compression, filtering, interlace] = header.rest();
  checkClaim(FILE, width, height, maxPixels);
  const kind = KINDS[colorType];
  if (!kind?.depths.includes(depth) || compression || filtering || interlace > 1) {
    throw damaged(FILE, 'its header names no kind of PNG');
  }
  return { width, height, depth, colorType, channels: kind.channels, interlace };
}

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
}

/** `step` is the distance to the same byte of the pixel on the left. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row;
  if (filter === 1) {
    for (let i = step; i < length; i++) row[i] += row[i - step];
  } else if (filter === 2) {
    for (let i = 0; i < length; i++) row[i] += above[i];
  } else if (filter === 3) {
    for (let i = 0; i < step; i++) row[i] += above[i] >> 1;
    for (let i = step; i < length; i++) row[i] += (row[i - step] + above[i]) >> 1;
  } else if (filter === 4) {
    for (let i = 0; i < step; i++) row[i] += above[i];
    for (let i = step; i < length; i++) row[i] += paeth(row[i - step], above[i], above[i - step]);
  } else if (filter !== 0) {
    throw damaged(FILE, `a row has the filter ${filter}`);
  }
}

function lookUp(indices: Uint8Array, palette: Uint8Array = new Uint8Array(), alphas?: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(4 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (3 * index + 3 > palette.length) throw damaged(FILE, 'a pixel is outside its palette');
    for (let color = 0; color < 3; color++) bytes[4 * i + color] = palette[3 * index + color];
    bytes[4 * i + 3] = alphas?.[index] ?? 255;
  }
  return bytes;
}

export async function decodePixels(header: PngHeader, stream: Uint8Array): Promise<PngPixels> {
  const { width, height, depth, colorType, channels, interlace, palette, transparency } = header;
  const passes = (interlace ? ADAM7 : ONE_PASS).map(([left, top, xStep, yStep]) => {
    const columns = Math.ceil((width - left) / xStep);
    const rows = columns > 0 ? Math.ceil((height - top) / yStep) : 0;
    return { left, top, xStep, yStep, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
  });
  const size = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  const filtered = new Cursor((await loadInflater(FILE)).zlib(stream, size), FILE);

  const pixelBytes = Math.ceil((channels * depth) / 8);
  const bytes = new Uint8Array(width * height * pixelBytes);
  for (const { left, top, xStep, yStep, columns, rowBytes } of passes.filter(({ rows }) => rows > 0)) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = top; y < height; y += yStep) {
      const filter = filtered.u8();
      const row = filtered.bytes(rowBytes);
      unfilter(filter, row, above, pixelBytes);
      above = row;
      const start = (y * width + left) * pixelBytes;
      if (depth < 8) {
        for (let x = 0; x < columns; x++) bytes[start + x * xStep] = packedValue(row, x, depth);
      } else if (xStep > 1) {
        for (let i = 0; i < rowBytes; i++) bytes[start + (i - (i % pixelBytes)) * xStep + (i % pixelBytes)] = row[i];
      } else {
        bytes.set(row, start);
      }
    }
  }
  if (colorType === PALETTE)
    return { width, height, channels: 4, depth: 8, bytes: lookUp(bytes, palette, transparency) };
  return { width, height, channels, depth, bytes };
}
