// The pool's calls on single maps: what each holds, and what it sends to its thread.

import { checkBytes, checkMap, checkOptionalNumber, mustBe } from '../checks.js';
import { ByteReader } from '../container/bytes.js';
import { readHeader } from '../container/header.js';
import { SIGNATURE } from '../container/parts.js';
import { checkSize, DEFAULT_MAX_PIXELS, type Header, headerOf, mapOf, SAMPLE_ARRAYS, sampleBytes } from '../samples.js';
import type { Bytes, DecodeOptions, DepthMap, EncodeOptions } from '../types.js';
import { buffersOf } from './messages.js';
import type { Step } from './order.js';
import type { Abortable, Limits } from './types.js';

const tighter = (a?: number, b?: number): number | undefined => (a && b ? Math.min(a, b) : (a ?? b));

export function checkLimits({ maxPixels, timeout }: Limits): void {
  checkOptionalNumber(maxPixels, 'options.maxPixels', 'a positive integer');
  checkOptionalNumber(timeout, 'options.timeout', 'a positive number');
}

export function checkItems(items: unknown, name: string): void {
  const isIterable = [Symbol.iterator, Symbol.asyncIterator].some((key) => key in Object(items));
  mustBe(isIterable, name, 'an iterable, or an async one', items);
}

/** A call's options, apart from those that the pool itself acts on. */
export interface Terms<Options> extends Abortable {
  options: Options;
  limits: Limits;
}

/** A call may tighten the pool's limits, but not loosen them. */
export function termsOf<Options extends object>(ofPool: Limits, given: Options & Abortable & Limits = {} as Options) {
  mustBe(typeof given === 'object' && given !== null, 'options', 'an object', given);
  const { signal, maxPixels, timeout, ...options } = given;
  mustBe(signal === undefined || signal instanceof AbortSignal, 'options.signal', 'an AbortSignal', signal);
  checkLimits(given);
  const limits = { maxPixels: tighter(maxPixels, ofPool.maxPixels), timeout: tighter(timeout, ofPool.timeout) };
  return { options, limits, signal } as Terms<Options>;
}

/** A map that shares nothing with the caller's, so that its samples can move to a thread. */
export function copyOf(map: DepthMap): DepthMap {
  const header = headerOf(map);
  const data = new SAMPLE_ARRAYS[header.type](map.data.length);
  data.set(map.data);
  return mapOf(structuredClone(header), data);
}

/** The size of a decoded map, or 0 if it is over the limit and will be refused. */
export const decodedBytes = ({ width, height, type }: Header, maxPixels = DEFAULT_MAX_PIXELS): number =>
  width * height > maxPixels ? 0 : width * height * sampleBytes(type);

/** Unchecked. What is wrong with a stream is for its decoder to say. */
function claimedHeader(stream: Uint8Array): Header | undefined {
  try {
    const reader = new ByteReader(stream.subarray(SIGNATURE.length));
    reader.varint();
    return readHeader(reader).header;
  } catch {
    return undefined;
  }
}

/** Its stream, which is hardly ever larger than its samples, takes their place. */
export function encoding(map: DepthMap, { options, limits }: Terms<EncodeOptions>): Step<Uint8Array<ArrayBuffer>> {
  checkMap(map);
  checkSize(map.width, map.height, limits.maxPixels);
  return {
    bytes: map.data.byteLength,
    start(on, signal) {
      const copy = copyOf(map);
      return on.run('encode', { map: copy, options }, { transfer: buffersOf(copy), signal, timeout: limits.timeout });
    },
  };
}

export function decoding(given: Bytes, { options, limits }: Terms<DecodeOptions>): Step<DepthMap> {
  const stream = checkBytes(given);
  const header = claimedHeader(stream);
  return {
    bytes: stream.length + (header ? decodedBytes(header, limits.maxPixels) : 0),
    start(on, signal) {
      const bytes = stream.slice();
      const task = { bytes, options: { ...options, ...limits } };
      return on.run('decode', task, { transfer: [bytes.buffer], signal });
    },
  };
}
