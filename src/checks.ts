// Run-time checks of arguments. Each message names the field.

import { invalidArgument } from './errors.js';
import { arrayKind, bytesOf, checkSize, sampleTypeOf } from './samples.js';
import type { Bytes, ColorImage, DepthMap, Metadata } from './types.js';

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return value.constructor?.name ?? 'an object';
  return String(value);
}

export function mustBe(holds: boolean, name: string, expected: string, value: unknown): asserts holds {
  if (!holds) throw invalidArgument(`${name} must be ${expected}, but is ${describe(value)}`);
}

export function checkObject(value: unknown, name: string): void {
  mustBe(typeof value === 'object' && value !== null, name, 'an object', value);
}

/** Refuses unknown fields, since a misspelt option would otherwise be ignored in silence. */
export function checkFields(value: object, name: string, known: readonly string[]): void {
  checkObject(value, name);
  for (const [field, given] of Object.entries(value)) {
    if (given !== undefined && !known.includes(field)) {
      throw invalidArgument(`${name}.${field} is not known; the choices are ${known.join(', ')}`);
    }
  }
}

const NUMBER_RULES = {
  'a finite number': (value: number) => Number.isFinite(value),
  'a positive number': (value: number) => Number.isFinite(value) && value > 0,
  'a number from 0 up': (value: number) => Number.isFinite(value) && value >= 0,
  'a number from 0 to 1': (value: number) => value >= 0 && value <= 1,
  'a positive integer': (value: number) => Number.isInteger(value) && value > 0,
  'an integer from 0 up': (value: number) => Number.isInteger(value) && value >= 0,
};

export type NumberRule = keyof typeof NUMBER_RULES;

export function checkNumber(value: unknown, name: string, rule: NumberRule): void {
  mustBe(typeof value === 'number' && NUMBER_RULES[rule](value), name, rule, value);
}

export function checkOptionalNumber(value: unknown, name: string, rule: NumberRule): void {
  if (value !== undefined) checkNumber(value, name, rule);
}

/** Lets `undefined` through. */
export function checkChoice<T>(value: T | undefined, name: string, choices: readonly T[]): void {
  mustBe(value === undefined || choices.includes(value), name, `one of ${choices.join(', ')}`, value);
}

/** Unlike `instanceof`, it holds for buffers from another realm. */
export const isArrayBuffer = (value: unknown): value is ArrayBuffer =>
  Object.prototype.toString.call(value) === '[object ArrayBuffer]';

/** Returns a plain view of the bytes, whose `slice` copies even if they came in a Node Buffer. */
export function checkBytes(bytes: Bytes, name = 'bytes'): Uint8Array {
  if (isArrayBuffer(bytes)) return new Uint8Array(bytes);
  mustBe(arrayKind(bytes) === 'Uint8Array', name, 'a Uint8Array or an ArrayBuffer', bytes);
  return bytesOf(bytes);
}

function checkFrame({ width, height, data }: DepthMap | ColorImage, name: string, channels: number): void {
  checkNumber(width, `${name}.width`, 'a positive integer');
  checkNumber(height, `${name}.height`, 'a positive integer');
  checkSize(width, height);
  const length = width * height * channels;
  mustBe(data.length === length, `${name}.data.length`, `${length} for ${width}×${height}`, data.length);
}

export function checkMetadata(metadata: Metadata, name: string): void {
  const { invalid, metersPerUnit, inverseDepth, disparityScale, camera, timestamp } = metadata;
  mustBe(invalid == null || typeof invalid === 'number', `${name}.invalid`, 'a number or null', invalid);
  checkOptionalNumber(metersPerUnit, `${name}.metersPerUnit`, 'a positive number');
  checkOptionalNumber(disparityScale, `${name}.disparityScale`, 'a finite number');
  if ([metersPerUnit, inverseDepth, disparityScale].filter((unit) => unit !== undefined).length > 1) {
    throw invalidArgument(`${name} takes at most one of metersPerUnit, inverseDepth and disparityScale`);
  }
  if (inverseDepth !== undefined) {
    checkFields(inverseDepth, `${name}.inverseDepth`, ['near', 'far']);
    const { near, far } = inverseDepth;
    checkNumber(near, `${name}.inverseDepth.near`, 'a positive number');
    mustBe(typeof far === 'number' && far > near, `${name}.inverseDepth.far`, 'a number above near', far);
  }
  if (camera !== undefined) {
    const fields = ['fx', 'fy', 'cx', 'cy'] as const;
    checkFields(camera, `${name}.camera`, fields);
    for (const field of fields) checkNumber(camera[field], `${name}.camera.${field}`, 'a finite number');
  }
  const fits = timestamp === undefined || (typeof timestamp === 'bigint' && BigInt.asIntN(64, timestamp) === timestamp);
  mustBe(fits, `${name}.timestamp`, 'a bigint of nanoseconds that fits 64 bits', timestamp);
}

export function checkMap(map: DepthMap, name = 'map'): void {
  checkObject(map, name);
  const expected = 'a Uint8Array, Uint16Array, Float32Array or Float64Array';
  mustBe(sampleTypeOf(map.data) !== undefined, `${name}.data`, expected, map.data);
  checkFrame(map, name, 1);
  checkMetadata(map, name);
}

export function checkColor(image: ColorImage, name: string): void {
  checkObject(image, name);
  const isBytes = ['Uint8Array', 'Uint8ClampedArray'].includes(arrayKind(image.data) ?? '');
  mustBe(isBytes, `${name}.data`, 'a Uint8Array or Uint8ClampedArray of RGBA', image.data);
  checkFrame(image, name, 4);
}
