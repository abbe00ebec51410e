// Frames with no header: bare samples, or the first plane of planar YUV.

import { checkChoice, checkFields, checkNumber, mustBe } from '../checks.js';
import { invalidArgument } from '../errors.js';
import { checkSize, isFloat, SAMPLE_ARRAYS, SAMPLE_TYPES, sampleBytes, sampleTypeOf } from '../samples.js';
import type { DepthMap, SampleType } from '../types.js';
import { type ByteOrder, joinBytes } from './cursor.js';
import type { Reading } from './reading.js';
import { formOf, interleaved, type Picture, type Stack } from './stack.js';
import { bytesInOrder } from './stored.js';
import type { FileView } from './view.js';

/** The subsampling of a YUV frame's two colour planes. `400` has none: it is bare samples. */
export type Chroma = '400' | '420' | '422' | '444';

/** What a file with no header holds. */
export interface RawLayout {
  width: number;
  height: number;
  type: SampleType;
  /** For planar YUV, whose Y plane is the depth. The default is `400`. */
  chroma?: Chroma;
}

export const CHROMAS: readonly Chroma[] = ['400', '420', '422', '444'];

/** The samples in both colour planes. */
function chromaSamples({ width, height, chroma = '400' }: Omit<RawLayout, 'type'>): number {
  if (chroma === '400') return 0;
  return 2 * Math.ceil(width / (chroma === '444' ? 1 : 2)) * Math.ceil(height / (chroma === '420' ? 2 : 1));
}

/** The length of one frame, for cutting a raw or YUV video into frames. */
export function rawFrameBytes(raw: RawLayout): number {
  checkFields(raw, 'raw', ['width', 'height', 'type', 'chroma']);
  checkNumber(raw.width, 'raw.width', 'a positive integer');
  checkNumber(raw.height, 'raw.height', 'a positive integer');
  mustBe(SAMPLE_TYPES.includes(raw.type), 'raw.type', `one of ${SAMPLE_TYPES.join(', ')}`, raw.type);
  checkChoice(raw.chroma, 'raw.chroma', CHROMAS);
  return (raw.width * raw.height + chromaSamples(raw)) * sampleBytes(raw.type);
}

/** Writers fill the colour planes of depth with one value. */
function hasColor(planes: Uint8Array, sampleSize: number): boolean {
  for (let i = sampleSize; i < planes.length; i++) if (planes[i] !== planes[i - sampleSize]) return true;
  return false;
}

export function openRaw(file: FileView, raw: RawLayout, reading: Reading): Stack {
  const { byteOrder: order = 'little', maxPixels } = reading.options;
  const length = rawFrameBytes(raw);
  const { width, height, type, chroma = '400' } = raw;
  checkSize(width, height, maxPixels);
  if (file.size === 0 || file.size % length !== 0) {
    const frame = `A ${width}×${height} frame of ${type}${chroma === '400' ? '' : ` in YUV ${chroma}`}`;
    throw invalidArgument(`${frame} takes ${length} bytes, but the file has ${file.size}`);
  }
  // There is nothing to choose, and the option may be meant for another file.
  reading.wanted = undefined;
  async function picture(index: number): Promise<Picture> {
    const bytes = await file.read(index * length, length);
    const colors = bytes.subarray(width * height * sampleBytes(type));
    if (hasColor(colors, sampleBytes(type))) reading.leaveOut('its colour planes, which are not blank');
    return interleaved(bytes, { width, height, type, order }, 1);
  }
  return { count: file.size / length, form: formOf(raw), picture, end: file.size };
}

export function writeRaw(
  { width, height, data }: DepthMap,
  { byteOrder = 'little', chroma }: { byteOrder?: ByteOrder; chroma?: Chroma },
): Uint8Array<ArrayBuffer> {
  const type = sampleTypeOf(data);
  const grey = isFloat(type) ? 0 : 256 ** sampleBytes(type) / 2;
  const colors = new SAMPLE_ARRAYS[type](chromaSamples({ width, height, chroma })).fill(grey);
  return joinBytes([bytesInOrder(data, byteOrder), bytesInOrder(colors, byteOrder)]);
}
