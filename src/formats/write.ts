// Writing depth in other programs' formats.

import { checkChoice, checkFields, checkMap, checkOptionalNumber, mustBe } from '../checks.js';
import { isFloat, SAMPLE_TYPES, sampleTypeOf } from '../samples.js';
import type { DepthMap, SampleType } from '../types.js';
import { writeNpy } from './arrays/npy.js';
import { convertSamples } from './convert.js';
import type { ByteOrder } from './cursor.js';
import { writePfm, writePgm } from './netpbm.js';
import { checkOnWarning } from './options.js';
import { writePng } from './png/write.js';
import { CHROMAS, type Chroma, writeRaw } from './raw.js';
import { writeTiff } from './tiff/write.js';

/** The formats that `writeDepth` writes. */
export type DepthFormat = 'png' | 'pgm' | 'pfm' | 'npy' | 'tiff' | 'raw';

/** The options of `writeDepth`. */
export interface WriteOptions {
  /** Multiplies each measurement, and allows rounding. A conversion that would lose values needs it. */
  scale?: number;
  /** The type to store. The default is the map's own, or the nearest that the format has. */
  type?: SampleType;
  /** For `raw`. The default is `little`. */
  byteOrder?: ByteOrder;
  /** For `raw`: adds grey colour planes, which makes a frame of planar YUV. */
  chroma?: Chroma;
  /** Told if measurements were moved to keep them from becoming holes. */
  onWarning?: (message: string) => void;
}

interface Writer {
  /** Narrowest first. */
  types: readonly SampleType[];
  write(map: DepthMap, options: WriteOptions): Uint8Array<ArrayBuffer> | Promise<Uint8Array<ArrayBuffer>>;
}

const WRITERS: Record<DepthFormat, Writer> = {
  png: { types: ['u8', 'u16'], write: (map) => writePng({ ...map, data: map.data as Uint8Array | Uint16Array }) },
  pgm: { types: ['u8', 'u16'], write: writePgm },
  pfm: { types: ['f32'], write: writePfm },
  npy: { types: SAMPLE_TYPES, write: writeNpy },
  tiff: { types: SAMPLE_TYPES, write: writeTiff },
  raw: { types: SAMPLE_TYPES, write: writeRaw },
};

/** The type that `writeDepth` stores. Scaled integers need not be integers, so they become floats where the format has them. */
export function storedType({ data }: DepthMap, format: DepthFormat, { type, scale }: WriteOptions): SampleType {
  const { types } = WRITERS[format];
  const own = sampleTypeOf(data);
  const wanted = type ?? (scale !== undefined && !isFloat(own) ? 'f32' : own);
  return types.includes(wanted) ? wanted : types[types.length - 1];
}

/** Writes a map's samples as a file. These formats have no place for its unit, camera or timestamp. */
export async function writeDepth(
  map: DepthMap,
  format: DepthFormat,
  options: WriteOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkMap(map);
  mustBe(Object.hasOwn(WRITERS, format), 'format', `one of ${Object.keys(WRITERS).join(', ')}`, format);
  const { types, write } = WRITERS[format];
  checkFields(options, 'options', ['scale', 'type', 'onWarning', ...(format === 'raw' ? ['byteOrder', 'chroma'] : [])]);
  checkOptionalNumber(options.scale, 'options.scale', 'a positive number');
  checkChoice(options.type, `options.type for ${format}`, types);
  checkChoice(options.byteOrder, 'options.byteOrder', ['little', 'big']);
  checkChoice(options.chroma, 'options.chroma', CHROMAS);
  checkOnWarning(options.onWarning);
  const type = storedType(map, format, options);
  return write({ width: map.width, height: map.height, data: convertSamples(map, type, options) }, options);
}
