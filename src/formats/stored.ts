// The number types that files store, and how they become samples without changing a value.

import { bytesOf, metadataOf } from '../samples.js';
import type { DepthMap, Samples } from '../types.js';
import type { ByteOrder } from './cursor.js';
import { unsupported } from './errors.js';

const STORED_ARRAYS = {
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  u64: BigUint64Array,
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  i64: BigInt64Array,
  f16: Uint16Array,
  f32: Float32Array,
  f64: Float64Array,
} as const;

export type StoredType = keyof typeof STORED_ARRAYS;

export const isStoredType = (name: string): name is StoredType => Object.hasOwn(STORED_ARRAYS, name);

export const storedBytes = (type: StoredType): number => STORED_ARRAYS[type].BYTES_PER_ELEMENT;

/** One channel as little-endian bytes, from the top row. The bytes fill a buffer of their own. */
export interface Plane {
  width: number;
  height: number;
  type: StoredType;
  bytes: Uint8Array;
  /** The hole value, if the file names one, or null if it says that there is none. */
  invalid?: number | null;
  metersPerUnit?: number;
  /** For numbers from text, whose type is no choice of the file's: it is narrowed as wide integers are. */
  narrows?: boolean;
}

export function isSamePlane(a: Plane, b: Plane): boolean {
  let same = a.type === b.type && a.width === b.width && a.height === b.height;
  for (let i = 0; same && i < a.bytes.length; i++) same = a.bytes[i] === b.bytes[i];
  return same;
}

/** Turns values of `size` bytes between `order` and little-endian, in place. */
export function reorder(bytes: Uint8Array, size: number, order: ByteOrder): Uint8Array {
  for (let low = 0, high = size - 1; order === 'big' && low < high; low++, high--) {
    for (let at = 0; at < bytes.length; at += size) {
      const byte = bytes[at + low];
      bytes[at + low] = bytes[at + high];
      bytes[at + high] = byte;
    }
  }
  return bytes;
}

/** Where a plane's values lie among a file's bytes. The steps are in bytes, and may be negative. */
export interface Layout {
  width: number;
  height: number;
  type: StoredType;
  order: ByteOrder;
  start?: number;
  /** The default is the size of a value. */
  columnStep?: number;
  /** The default is `width` column steps. */
  rowStep?: number;
}

/** Copies a plane out of `source`. It moves bytes and not numbers, so the payloads of NaNs survive. */
export function gather(source: Uint8Array, layout: Layout): Plane {
  const { width, height, type, order } = layout;
  const size = storedBytes(type);
  const { start = 0, columnStep = size, rowStep = width * columnStep } = layout;
  const bytes = new Uint8Array(width * height * size);
  for (let y = 0; y < height; y++) {
    const from = start + y * rowStep;
    const to = y * width * size;
    if (columnStep === size) bytes.set(source.subarray(from, from + width * size), to);
    for (let byte = 0; columnStep !== size && byte < size; byte++) {
      for (let x = 0; x < width; x++) bytes[to + x * size + byte] = source[from + x * columnStep + byte];
    }
  }
  return { width, height, type, bytes: reorder(bytes, size, order) };
}

/** Value `index` of a row that packs values of up to 16 bits, from the top of each byte. */
export function packedValue(row: Uint8Array, index: number, bits: number): number {
  const at = (index * bits) >> 3;
  const window = (row[at] << 16) | (row[at + 1] << 8) | row[at + 2];
  return (window >> (24 - bits - ((index * bits) & 7))) & ((1 << bits) - 1);
}

function widenHalves(halves: Uint16Array): Float32Array {
  const floats = new Float32Array(halves.length);
  const bits = new Int32Array(floats.buffer);
  for (let i = 0; i < halves.length; i++) {
    const exponent = (halves[i] >> 10) & 31;
    const fraction = halves[i] & 1023;
    if (exponent === 0) floats[i] = fraction / 2 ** 24;
    else bits[i] = ((exponent === 31 ? 255 : exponent + 112) << 23) | (fraction << 13);
    bits[i] |= (halves[i] >> 15) << 31;
  }
  return floats;
}

function narrowed(numbers: ArrayLike<number | bigint>): Samples {
  const values = new Float64Array(numbers.length);
  let [high, isWhole, fitsSingle] = [0, true, true];
  for (let i = 0; i < values.length; i++) {
    const number = numbers[i];
    const value = Number(number);
    if (typeof number === 'bigint' && !Number.isSafeInteger(value) && BigInt(value) !== number) {
      throw unsupported(`The file holds the integer ${number}, which no sample type holds exactly`);
    }
    values[i] = value;
    high = Math.max(high, value);
    isWhole &&= Object.is(value >>> 0, value);
    fitsSingle &&= Object.is(Math.fround(value), value);
  }
  if (isWhole && high < 2 ** 16) return high < 2 ** 8 ? new Uint8Array(values) : new Uint16Array(values);
  return fitsSingle ? new Float32Array(values) : values;
}

/** Whether the plane's sample type depends on its values. */
export const isNarrowed = ({ type, narrows }: Plane): boolean => narrows || !/^(u8|u16|f\d+)$/.test(type);

/** Half floats become f32, and other integers the smallest sample type that holds all of the plane's values. */
function samplesOf(plane: Plane): Samples {
  const values = new STORED_ARRAYS[plane.type](plane.bytes.buffer as ArrayBuffer);
  if (plane.type === 'f16') return widenHalves(values as Uint16Array);
  return isNarrowed(plane) ? narrowed(values) : (values as Samples);
}

export function mapOfPlane(plane: Plane): DepthMap {
  const { width, height, type, metersPerUnit } = plane;
  const data = samplesOf(plane);
  // 0 is a hole in every wider type, and should not stop being one because this frame's values are small.
  const { invalid = data.BYTES_PER_ELEMENT === 1 && storedBytes(type) > 1 ? 0 : undefined } = plane;
  return { width, height, data, ...metadataOf({ invalid, metersPerUnit }) };
}

const toBigInt = (value: number | bigint): bigint =>
  typeof value === 'bigint' || Number.isInteger(value) ? BigInt(value) : 0n;

/** The little-endian bytes of `values` in a type that holds them. */
export function storedAs(type: StoredType, values: ArrayLike<number | bigint>): Uint8Array {
  const stored = new STORED_ARRAYS[type](values.length);
  const cast = type === 'u64' || type === 'i64' ? toBigInt : Number;
  for (let i = 0; i < values.length; i++) stored[i] = cast(values[i]);
  return bytesOf(stored);
}

/** A little-endian copy of stored values, in a type that holds them. */
export function converted(bytes: Uint8Array, from: Pick<Layout, 'type' | 'order'>, type: StoredType): Uint8Array {
  const copy = reorder(bytes.slice(), storedBytes(from.type), from.order);
  return type === from.type ? copy : storedAs(type, new STORED_ARRAYS[from.type](copy.buffer as ArrayBuffer));
}

/** A copy of the samples' bytes in the given order. */
export const bytesInOrder = (data: Samples, order: ByteOrder): Uint8Array =>
  reorder(bytesOf(data).slice(), data.BYTES_PER_ELEMENT, order);
