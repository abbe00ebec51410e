// Colour pictures: PNG and JPEG in, PNG out.

import { checkBytes, checkColor } from '../checks.js';
import type { ColorImage } from '../types.js';
import { Cursor, hasMagic } from './cursor.js';
import { checkClaim, damaged, guarded, unsupported } from './errors.js';
import { checkReadOptions } from './options.js';
import { PNG_MAGIC } from './png/chunks.js';
import type { PngPixels } from './png/pixels.js';
import { decodePng } from './png/read.js';
import { writePng } from './png/write.js';

export const JPEG_MAGIC = '\xff\xd8\xff';

const JPEG = 'JPEG file';
/** Baseline, extended and progressive. */
const FRAME_MARKERS = [0xc0, 0xc1, 0xc2];
const SCAN_MARKER = 0xda;

function rgbaOf({ width, height, channels, depth, bytes }: PngPixels): ColorImage {
  const size = depth === 16 ? 2 : 1;
  const gain = 255 / (2 ** depth - 1);
  const data = new Uint8Array(4 * width * height).fill(255);
  for (let channel = 0; channel < (channels % 2 ? 3 : 4); channel++) {
    const source = channel === 3 ? channels - 1 : channels < 3 ? 0 : channel;
    for (let to = channel, from = source * size; to < data.length; to += 4, from += channels * size) {
      data[to] = gain * (size === 2 ? 256 * bytes[from] + bytes[from + 1] : bytes[from]) + 0.5;
    }
  }
  return { width, height, data };
}

/** The size in the frame header. */
function jpegSize(file: Uint8Array): [width: number, height: number] {
  const cursor = new Cursor(file, JPEG, 'big').at(2);
  for (;;) {
    if (cursor.u8() !== 0xff) throw damaged(JPEG, 'a segment has no marker');
    let marker = cursor.u8();
    while (marker === 0xff) marker = cursor.u8();
    if (marker === SCAN_MARKER) throw unsupported('The JPEG file is neither baseline nor progressive');
    const segment = new Cursor(cursor.bytes(Math.max(cursor.u16() - 2, 0)), JPEG, 'big');
    if (!FRAME_MARKERS.includes(marker)) continue;
    const [bits, height, width] = [segment.u8(), segment.u16(), segment.u16()];
    if (bits !== 8) throw unsupported(`The JPEG file has ${bits} bits a sample, and only 8 can be read`);
    return [width, height];
  }
}

async function readJpeg(file: Uint8Array, maxPixels?: number): Promise<ColorImage> {
  const [width, height] = jpegSize(file);
  checkClaim(JPEG, width, height, maxPixels);
  // Each block of 64 pixels takes at least a bit.
  if (width * height > 64 * 8 * file.length) throw damaged(JPEG, 'it has too few pixels');
  const { decode } = (await import('jpeg-js')).default;
  const limits = {
    maxResolutionInMP: (width * height + 1) / 1e6,
    // Four components of 32-bit coefficients, in blocks that may overhang, and the pictures made from them.
    maxMemoryUsageInMB: (32 * (width + 32) * (height + 32)) / 2 ** 20 + 1,
  };
  const image = guarded(JPEG, () => decode(file, { useTArray: true, ...limits }));
  return { width: image.width, height: image.height, data: image.data };
}

/** Reads a PNG or JPEG picture as 8-bit RGBA. Its pixels stay as stored: no profile or rotation is applied. */
export async function readColor(
  bytes: Uint8Array | ArrayBuffer,
  options: { maxPixels?: number } = {},
): Promise<ColorImage> {
  const file = checkBytes(bytes);
  checkReadOptions(options, ['maxPixels']);
  if (hasMagic(file, PNG_MAGIC)) return rgbaOf(await decodePng(file, options.maxPixels));
  if (hasMagic(file, JPEG_MAGIC)) return readJpeg(file, options.maxPixels);
  throw unsupported('The colour picture is neither a PNG nor a JPEG file');
}

/** Writes a picture as an 8-bit PNG: RGB if it is opaque, and otherwise RGBA. */
export async function writeColor(image: ColorImage): Promise<Uint8Array<ArrayBuffer>> {
  checkColor(image, 'image');
  const { width, height, data } = image;
  const rgb = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; from < data.length; from += 4) {
    if (data[from + 3] < 255) return writePng(image, 4);
    for (let color = 0; color < 3; color++) rgb[to++] = data[from + color];
  }
  return writePng({ width, height, data: rgb }, 3);
}
