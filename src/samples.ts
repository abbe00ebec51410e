// The four sample types, and the limits on a frame's size.

import { EdgelError } from './errors.js';
import type { DepthMap, ErrorBound, Metadata, Samples, SampleType } from './types.js';

/** In the order of their codes, in streams and in kernels. */
export const SAMPLE_TYPES: readonly SampleType[] = ['u8', 'u16', 'f32', 'f64'];

export const SAMPLE_ARRAYS = { u8: Uint8Array, u16: Uint16Array, f32: Float32Array, f64: Float64Array } as const;

export const MAX_SIDE = 65535;
/** 8K UHD fits, and working memory stays inside i32 addresses. */
export const DEFAULT_MAX_PIXELS = 2 ** 25;

/** A map without its samples. */
export interface Header {
  width: number;
  height: number;
  type: SampleType;
  metadata: Metadata;
  /** What the encoder promises of every sample. */
  bound?: ErrorBound;
}

const METADATA_FIELDS = ['invalid', 'metersPerUnit', 'inverseDepth', 'disparityScale', 'camera', 'timestamp'] as const;

/** The name of a typed array's class. Unlike `instanceof`, it holds for arrays from another realm. */
export function arrayKind(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : undefined;
}

export function sampleTypeOf(data: Samples): SampleType;
export function sampleTypeOf(data: unknown): SampleType | undefined;
export function sampleTypeOf(data: unknown): SampleType | undefined {
  return SAMPLE_TYPES.find((type) => SAMPLE_ARRAYS[type].name === arrayKind(data));
}

export const sampleBytes = (type: SampleType): number => SAMPLE_ARRAYS[type].BYTES_PER_ELEMENT;

export const isFloat = (type: SampleType): boolean => type === 'f32' || type === 'f64';

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** The metadata fields that are given. */
export function metadataOf(map: Metadata): Metadata {
  return Object.fromEntries(
    METADATA_FIELDS.filter((field) => map[field] !== undefined).map((field) => [field, map[field]]),
  );
}

export function headerOf(map: DepthMap, bound?: ErrorBound): Header {
  const { width, height, data } = map;
  return { width, height, type: sampleTypeOf(data), metadata: metadataOf(map), ...(bound && { bound }) };
}

export function mapOf({ width, height, metadata }: Header, data: Samples): DepthMap {
  return { width, height, data, ...metadata };
}

/** The finite sample that marks a hole, or NaN, which equals no sample, if there is none. */
export function holeValue({ type, metadata: { invalid } }: Pick<Header, 'type' | 'metadata'>): number {
  if (invalid === undefined) return type === 'u8' ? Number.NaN : 0;
  if (invalid === null) return Number.NaN;
  const rounded = type === 'f64' ? invalid : type === 'f32' ? Math.fround(invalid) : Math.round(invalid);
  const fits = isFloat(type) ? Number.isFinite(rounded) : rounded >= 0 && rounded < 256 ** sampleBytes(type);
  // Adding 0 turns -0 into 0.
  return fits ? rounded + 0 : Number.NaN;
}

/** Throws `too-large` for a frame over the limits. Call it before allocating anything of that size. */
export function checkSize(width: number, height: number, maxPixels = DEFAULT_MAX_PIXELS): void {
  if (width > MAX_SIDE || height > MAX_SIDE) {
    throw new EdgelError('too-large', `A ${width}×${height} frame is over the limit of ${MAX_SIDE} pixels a side`);
  }
  if (width * height > maxPixels) {
    throw new EdgelError('too-large', `A ${width}×${height} frame is over the limit of ${maxPixels} pixels`);
  }
}
