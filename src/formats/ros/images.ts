// From image messages to maps.

import { crc32 } from '../../container/crc.js';
import { sampleTypeOf } from '../../samples.js';
import type { DepthMap } from '../../types.js';
import { loadInflater } from '../compression/deflate.js';
import { Cursor, hasMagic } from '../cursor.js';
import { checkClaim, checkInflatedSize, damaged, quote, unsupported } from '../errors.js';
import type { ReadOptions } from '../options.js';
import { readDepth } from '../read.js';
import { gather, mapOfPlane, type StoredType, storedBytes } from '../stored.js';
import { decodeCompressedDepth, METERS_PER_INTEGER } from './compressed-depth.js';
import type { CompressedImage, Image } from './messages.js';
import { unpackZstd, ZSTD_MAGIC } from './zstd.js';

const FILE = 'ROS image';

type Options = Pick<ReadOptions, 'maxPixels' | 'onWarning'>;

interface Encoding {
  type: StoredType;
  /** Whether such images are depth, unless their topic's name says otherwise; or only if it says so; or never. */
  depth: 'usually' | 'if named' | 'never';
  /** For signed values: the one sample type that holds them in every frame. */
  samples?: Float32ArrayConstructor | Float64ArrayConstructor;
}

/** The encodings with one channel, in lower case. */
const ENCODINGS = new Map<string, Encoding>([
  ['8uc1', { type: 'u8', depth: 'never' }],
  ['mono8', { type: 'u8', depth: 'never' }],
  ['8sc1', { type: 'i8', depth: 'never', samples: Float32Array }],
  ['16uc1', { type: 'u16', depth: 'usually' }],
  ['z16', { type: 'u16', depth: 'usually' }],
  ['mono16', { type: 'u16', depth: 'if named' }],
  ['y16', { type: 'u16', depth: 'if named' }],
  ['16sc1', { type: 'i16', depth: 'if named', samples: Float32Array }],
  ['32sc1', { type: 'i32', depth: 'if named', samples: Float64Array }],
  ['32fc1', { type: 'f32', depth: 'usually' }],
  ['64fc1', { type: 'f64', depth: 'usually' }],
]);

/** ROS gives signed integers no unit. */
const UNITS: Partial<Record<StoredType, number>> = { u16: METERS_PER_INTEGER, f32: 1, f64: 1 };

const COLORS = /rgb|bgr|yu|uyvy|nv\d|bayer|jpe?g|webp|c[34]\b/i;
/** Of the parts of a name that say what a topic shows, the last decides: `/depth_cam/ir/image` is infrared. */
const OTHER_SIGNAL = /(?<![a-z])(ir|infra\w*|confidence|amplitude|intensity|thermal|disparity|mask|labels?)(?![a-z])/;
const LOSSLESS_MAGICS = ['\x89PNG', 'II*\0', 'MM\0*'];
const GZIP = { magic: '\x1f\x8b\x08\0', headerBytes: 10, trailerBytes: 8 };

const labelOf = (image: Image | CompressedImage): string => ('format' in image ? image.format : image.encoding);

/** A compressed image's format starts with the encoding that it was made from, if it names one. OpenCV's `16U` is `16UC1`. */
function statedEncoding(image: Image | CompressedImage): Encoding | undefined {
  const name = labelOf(image).split(';', 1)[0].trim().toLowerCase();
  return ENCODINGS.get(name.replace(/^(?:cv_|type_)?(\d+[usf])(c1?)?$/, '$1c1'));
}

function unreadable(image: Image | CompressedImage): Error {
  const what = COLORS.test(labelOf(image)) ? 'holds colours and not depth values' : 'is no known encoding of depth';
  return unsupported(`The topic's images are ${quote(labelOf(image))}, which ${what}`);
}

async function gunzip(packed: Uint8Array, size: number): Promise<Uint8Array> {
  if (!hasMagic(packed, GZIP.magic)) throw damaged(FILE, 'its pixels are neither Zstandard nor gzip');
  const bytes = (await loadInflater(FILE)).raw(packed.subarray(GZIP.headerBytes), size);
  const checksum = new Cursor(packed, FILE).at(packed.length - GZIP.trailerBytes).u32();
  if (crc32(bytes) !== checksum) throw damaged(FILE, 'its pixels fail their checksum');
  return bytes;
}

/** The `zstd` transport has an image's fields, and then its rows. In spite of its name, it was gzip at first. */
async function undoTransport(image: Image | CompressedImage, maxPixels?: number): Promise<Image | CompressedImage> {
  if (image.data.length === 0) throw damaged(FILE, 'it is empty');
  if (!('format' in image) || image.format !== 'zstd') return image;
  const cursor = new Cursor(image.data, FILE);
  const [height, width, isBigEndian, step] = [cursor.u32(), cursor.u32(), cursor.u8() !== 0, cursor.u32()];
  const [encoding, packed] = [cursor.text(cursor.u32()), cursor.rest()];
  checkInflatedSize(FILE, step * height, maxPixels);
  const data = await (hasMagic(packed, ZSTD_MAGIC)
    ? unpackZstd(packed, FILE, maxPixels)
    : gunzip(packed, step * height));
  return { stamp: image.stamp, frame: image.frame, height, width, isBigEndian, step, encoding, data };
}

function mapOfPixels(image: Image, { type, samples }: Encoding, { maxPixels, onWarning }: Options): DepthMap {
  const { width, height, isBigEndian, step, data } = image;
  checkClaim(FILE, width, height, maxPixels);
  const rowBytes = width * storedBytes(type);
  // Some drivers leave the step at 0 or count it in pixels, which shows when the rows fill the data exactly.
  const rowStep = data.length === rowBytes * height ? rowBytes : step;
  if (rowStep < rowBytes || data.length < rowStep * (height - 1) + rowBytes) {
    throw damaged(FILE, `${data.length} bytes in rows of ${step} are not ${width}×${height} pixels of ${type}`);
  }
  if (data.length > rowStep * height) onWarning?.('The images have bytes after their last row, which are left out');
  const map = mapOfPlane(gather(data, { width, height, type, order: isBigEndian ? 'big' : 'little', rowStep }));
  return samples ? { width, height, data: new samples(map.data) } : map;
}

const isPicture = ({ data }: CompressedImage): boolean => LOSSLESS_MAGICS.some((magic) => hasMagic(data, magic));

const isCompressedDepth = (image: CompressedImage): boolean =>
  image.format.includes('compressedDepth') && !(isPicture(image) && statedEncoding(image)?.type === 'u16');

/** A picture's own samples decide, since cv_bridge names no encoding and some plugins convert to 8 bits. */
function encodingOfPicture(image: CompressedImage, map: DepthMap): Encoding {
  const [stated, type] = [statedEncoding(image), sampleTypeOf(map.data) as StoredType];
  return stated?.type === type ? stated : { type, depth: type === 'u8' ? 'never' : 'if named' };
}

async function decode(sent: Image | CompressedImage, options: Options): Promise<[DepthMap, Encoding]> {
  const image = await undoTransport(sent, options.maxPixels);
  const stated = statedEncoding(image);
  if (!('format' in image)) {
    if (!stated) throw unreadable(image);
    return [mapOfPixels(image, stated, options), stated];
  }
  if (isCompressedDepth(image)) {
    return [await decodeCompressedDepth(image, { maxPixels: options.maxPixels }), stated as Encoding];
  }
  if (COLORS.test(image.format) || !/png|tif|compressedDepth/i.test(image.format)) {
    if (!stated || !isPicture(image)) throw unreadable(image);
  }
  if (!isPicture(image)) throw damaged(FILE, 'it is neither PNG nor TIFF');
  const map = await readDepth(image.data, options);
  return [map, encodingOfPicture(image, map)];
}

/** Infrared and confidence images share depth's encodings, so the topic's name has a say. */
function isDepth({ depth }: Encoding, topic: string): boolean {
  const words = topic
    .toLowerCase()
    .replace(/\/compresseddepth$/, '')
    .split('/');
  const telling = words.findLast((word) => word.includes('depth') || OTHER_SIGNAL.test(word));
  return depth !== 'never' && (telling === undefined ? depth === 'usually' : telling.includes('depth'));
}

/** It decodes the image only if its label does not tell, and throws if the image is too bad to tell by. */
export async function isDepthImage(sent: Image | CompressedImage, topic: string, maxPixels?: number): Promise<boolean> {
  const image = await undoTransport(sent, maxPixels);
  const stated = statedEncoding(image);
  const hasPicture = 'format' in image && !isCompressedDepth(image);
  if (stated) return isDepth(stated, topic) && (!hasPicture || isPicture(image));
  if (!hasPicture || COLORS.test(image.format) || !isDepth({ type: 'u16', depth: 'if named' }, topic)) return false;
  return decode(image, { maxPixels }).then(
    ([, encoding]) => isDepth(encoding, topic),
    (error) => (error.code === 'unsupported' ? false : Promise.reject(error)),
  );
}

/** The map. If it is depth, it has the unit that ROS gives its encoding. */
export async function mapOfImage(image: Image | CompressedImage, topic: string, options: Options): Promise<DepthMap> {
  const [{ metersPerUnit: _, ...map }, encoding] = await decode(image, options);
  const metersPerUnit = isDepth(encoding, topic) ? UNITS[encoding.type] : undefined;
  return metersPerUnit ? { ...map, metersPerUnit } : map;
}
