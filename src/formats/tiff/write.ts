// Writes the TIFF that every reader takes: little-endian, one uncompressed strip.

import { ByteWriter } from '../../container/bytes.js';
import { bytesOf, isFloat, sampleTypeOf } from '../../samples.js';
import type { DepthMap } from '../../types.js';
import { textBytes } from '../cursor.js';
import { FIELD, TAG } from './tags.js';

const HEADER_BYTES = 8;

export function writeTiff({ width, height, data }: DepthMap): Uint8Array<ArrayBuffer> {
  const entries = [
    [TAG.width, FIELD.long, width],
    [TAG.height, FIELD.long, height],
    [TAG.bitsPerSample, FIELD.short, 8 * data.BYTES_PER_ELEMENT],
    [TAG.compression, FIELD.short, 1],
    [TAG.photometric, FIELD.short, 1],
    [TAG.stripOffsets, FIELD.long, HEADER_BYTES],
    [TAG.samplesPerPixel, FIELD.short, 1],
    [TAG.rowsPerStrip, FIELD.long, height],
    [TAG.stripByteCounts, FIELD.long, data.byteLength],
    [TAG.sampleFormat, FIELD.short, isFloat(sampleTypeOf(data)) ? 3 : 1],
  ];
  // The directory follows the strip, at an even offset.
  const padding = new Uint8Array(data.byteLength % 2);
  const file = new ByteWriter().bytes(textBytes('II*\0')).u32(HEADER_BYTES + data.byteLength + padding.length);
  file.bytes(bytesOf(data)).bytes(padding).u8(entries.length).u8(0);
  for (const [tag, type, value] of entries) {
    file.u32(tag + (type << 16));
    file.u32(1).u32(value);
  }
  return file.u32(0).finish();
}
