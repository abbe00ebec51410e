// The compressedDepth transport of ROS: a header of 12 bytes, then 16-bit codes as PNG or RVL.

import {
  checkBytes,
  checkChoice,
  checkFields,
  checkMap,
  checkObject,
  checkOptionalNumber,
  mustBe,
} from '../../checks.js';
import { ByteWriter } from '../../container/bytes.js';
import { invalidArgument } from '../../errors.js';
import { bytesOf, headerOf, holeValue, sampleTypeOf } from '../../samples.js';
import type { Bytes, DepthMap } from '../../types.js';
import { convertSamples } from '../convert.js';
import { Cursor, hasMagic } from '../cursor.js';
import { checkClaim, damaged, quote, unsupported } from '../errors.js';
import { checkOnWarning, checkReadOptions } from '../options.js';
import { openPng, PNG_MAGIC, readPng, writePng } from '../png.js';
import type { Reading } from '../reading.js';
import type { Stack } from '../stack.js';
import { mapOfPlane } from '../stored.js';
import type { FileView } from '../view.js';
import { decodeRvl, encodeRvl } from './rvl.js';

/** The two fields of a `sensor_msgs/CompressedImage` that hold the picture. */
export interface CompressedDepth<Data extends Bytes = Uint8Array> {
  /** Such as `16UC1; compressedDepth png`. */
  format: string;
  data: Data;
}

/** The options of `encodeCompressedDepth`. */
export interface CompressedDepthOptions {
  /** The default is `png`, which every subscriber reads. */
  compression?: 'png' | 'rvl';
  /** For float maps: depths from this many metres up become holes. The default is 10, as in ROS. */
  depthMax?: number;
  /** For float maps: the depth in metres at which a step is 1 m. The default is 100, as in ROS. */
  depthQuantization?: number;
  /** Told if measurements were too far to keep, or if the map's unit is not the one that ROS assumes. */
  onWarning?: (message: string) => void;
}

/** ROS keeps 16-bit depth in millimetres, and floats in metres. */
export const METERS_PER_INTEGER = 0.001;

const FILE = 'compressedDepth message';
const HEADER_BYTES = 12;
const MAX_CODE = 65535;
const FORMAT = /^\s*(16UC1|mono16|32FC1)\s*;\s*compressedDepth(?:\s+(png|rvl))?\s*$/;

const { fround } = Math;

/** A float depth z has the code trunc(gain / z + offset). ROS calls the two A and B. */
interface Quantizer {
  gain: number;
  offset: number;
}

function quantize(map: DepthMap, { gain, offset }: Quantizer, depthMax: number, onWarning?: (message: string) => void) {
  const { data, metersPerUnit = 1 } = map;
  const hole = holeValue(headerOf(map));
  const codes = new Uint16Array(data.length);
  let dropped = 0;
  for (let i = 0; i < data.length; i++) {
    if (data[i] === hole || !Number.isFinite(data[i])) continue;
    const depth = fround(data[i] * metersPerUnit);
    const code = depth < depthMax ? Math.trunc(fround(fround(gain / depth) + offset)) : 0;
    if (depth <= 0 || code > MAX_CODE) {
      const nearest = (gain / (MAX_CODE + 1 - offset)).toPrecision(3);
      throw invalidArgument(
        `The depth ${depth.toPrecision(3)} m is nearer than the ${nearest} m that compressedDepth holds at these ` +
          'settings. Lower options.depthQuantization, or mark the sample as a hole',
      );
    }
    if (code > 0) codes[i] = code;
    else dropped++;
  }
  if (dropped > 0) onWarning?.(`${dropped} samples are at or beyond depthMax, ${depthMax} m, and became holes`);
  return codes;
}

/** Makes the fields of a compressedDepth message. A 16-bit map is kept exactly, and a float one is quantised. */
export async function encodeCompressedDepth(
  map: DepthMap,
  options: CompressedDepthOptions = {},
): Promise<CompressedDepth<Uint8Array<ArrayBuffer>>> {
  checkMap(map);
  checkFields(options, 'options', ['compression', 'depthMax', 'depthQuantization', 'onWarning']);
  checkChoice(options.compression, 'options.compression', ['png', 'rvl']);
  checkOptionalNumber(options.depthMax, 'options.depthMax', 'a positive number');
  checkOptionalNumber(options.depthQuantization, 'options.depthQuantization', 'a positive number');
  checkOnWarning(options.onWarning);
  const { compression = 'png', depthMax = 10, depthQuantization = 100, onWarning } = options;
  const { width, height, metersPerUnit = METERS_PER_INTEGER } = map;
  const type = sampleTypeOf(map.data);
  mustBe(type !== 'u8', 'map.data', 'a Uint16Array or an array of floats', map.data);
  if (map.inverseDepth !== undefined || map.disparityScale !== undefined) {
    throw invalidArgument('compressedDepth holds distances, so map must have neither inverseDepth nor disparityScale');
  }

  const quantizer = { gain: 0, offset: 0 };
  let data: Uint16Array;
  if (type === 'u16') {
    if (metersPerUnit !== METERS_PER_INTEGER) onWarning?.(`ROS will take units of ${metersPerUnit} m for millimetres`);
    data = convertSamples(map, type, { scale: map.invalid ? 1 : undefined, onWarning }) as Uint16Array;
  } else {
    quantizer.gain = fround(fround(depthQuantization) * fround(fround(depthQuantization) + 1));
    quantizer.offset = fround(1 - fround(quantizer.gain / fround(depthMax)));
    mustBe(
      Number.isFinite(quantizer.offset),
      'options.depthQuantization',
      'small enough for float32',
      depthQuantization,
    );
    data = quantize(map, quantizer, fround(depthMax), onWarning);
  }
  const message = new ByteWriter().u32(0).bytes(bytesOf(Float32Array.of(quantizer.gain, quantizer.offset)));
  if (compression === 'png') message.bytes(await writePng({ width, height, data }));
  else message.u32(width).u32(height).bytes(encodeRvl({ width, height, data }));
  return { format: `${type === 'u16' ? '16UC1' : '32FC1'}; compressedDepth ${compression}`, data: message.finish() };
}

async function readCodes(cursor: Cursor, isRvl: boolean, maxPixels?: number): Promise<DepthMap> {
  if (isRvl) {
    const [width, height] = [cursor.u32(), cursor.u32()];
    checkClaim(FILE, width, height, maxPixels);
    return decodeRvl(cursor.rest(), { width, height, maxPixels });
  }
  const png = cursor.rest();
  if (!hasMagic(png, PNG_MAGIC)) throw damaged(FILE, 'no PNG follows its header');
  const plane = await readPng(png, { maxPixels });
  if (plane.type !== 'u16') throw damaged(FILE, 'its PNG does not have 16 bits');
  return mapOfPlane(plane);
}

/** Reads a compressedDepth message: `16UC1` as millimetres, and `32FC1` as metres with NaN for holes. */
export async function decodeCompressedDepth(
  message: CompressedDepth<Bytes>,
  options: { maxPixels?: number } = {},
): Promise<DepthMap> {
  checkObject(message, 'message');
  mustBe(typeof message.format === 'string', 'message.format', 'a string', message.format);
  const cursor = new Cursor(checkBytes(message.data, 'message.data'), FILE);
  checkReadOptions(options, ['maxPixels']);
  const [, encoding, compression] = FORMAT.exec(message.format) ?? [];
  if (!encoding) throw unsupported(`The format ${quote(message.format)} is not 16UC1 or 32FC1 compressedDepth`);
  // For 16UC1, the gain and the offset are uninitialised memory.
  const [, gain, offset] = [cursor.u32(), cursor.f32(), cursor.f32()];
  const codes = await readCodes(cursor, compression === 'rvl', options.maxPixels);
  if (encoding !== '32FC1') return { ...codes, metersPerUnit: METERS_PER_INTEGER };
  if (!(gain > 0 && Number.isFinite(gain + offset))) throw damaged(FILE, 'its quantisation makes no sense');
  const data = new Float32Array(codes.data.length);
  for (let i = 0; i < data.length; i++) data[i] = codes.data[i] ? gain / fround(codes.data[i] - offset) : Number.NaN;
  return { ...codes, data, metersPerUnit: 1 };
}

/** Whether a file is the data of a message, saved without its format. */
export const isCompressedDepthPng = (file: Uint8Array): boolean => hasMagic(file, PNG_MAGIC, HEADER_BYTES);

export async function openCompressedDepthPng(file: FileView, reading: Reading): Promise<Stack> {
  reading.warn(
    'The file is the data of a compressedDepth message, and was read as 16UC1. If its format was 32FC1, these are codes and not depths',
  );
  const stack = await openPng(file.part(HEADER_BYTES), reading);
  return { ...stack, end: HEADER_BYTES + stack.end };
}
