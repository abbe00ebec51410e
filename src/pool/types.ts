// What the pool takes and returns.

import type { SequenceDecodeOptions, SequenceEncodeOptions } from '../sequence/types.js';
import type { Bytes, DecodeOptions, DepthMap, EncodeOptions } from '../types.js';

/** Limits for input from strangers. Past either, a call fails as `too-large`. */
export interface Limits {
  /** The most pixels in a map or a frame. The default is 2^25. */
  maxPixels?: number;
  /** The milliseconds that a thread may spend on a map or a frame. The wait for a thread does not count. */
  timeout?: number;
}

/** The options of `createPool`. Its limits hold for every call, which may only tighten them. */
export interface PoolOptions extends Limits {
  /** The default is one for each core. Threads start when there is work, and stop after ten idle seconds. */
  threads?: number;
  /**
   * The most bytes that calls may hold together: their inputs, the maps that they will decode, and results that have
   * not been taken. A call past it fails as `too-large`, unless no other is running. The default is 256 MiB.
   */
  maxPendingBytes?: number;
}

/** Lets a call be dropped, as when its client has gone. The call then fails with the signal's reason. */
export interface Abortable {
  signal?: AbortSignal;
}

export type Items<Item> = Iterable<Item> | AsyncIterable<Item>;

type Call<Options> = Options & Abortable & Limits;

/** Maps, streams and chunks are copied when they are taken, so the caller may reuse them at once. A whole file is not. */
export interface Pool {
  readonly threads: number;
  /** The bytes that count against `maxPendingBytes` now. */
  readonly pendingBytes: number;
  /** As `encode` of the main entry. */
  encode(map: DepthMap, options?: Call<EncodeOptions>): Promise<Uint8Array<ArrayBuffer>>;
  /** As `decode` of the main entry. */
  decode(bytes: Bytes, options?: Call<DecodeOptions>): Promise<DepthMap>;
  /** Yields a stream for each map, in order. It reads ahead only enough to keep the threads busy, and waits for room. */
  encodeAll(maps: Items<DepthMap>, options?: Call<EncodeOptions>): AsyncGenerator<Uint8Array<ArrayBuffer>, void>;
  /** Yields a map for each stream, as `encodeAll` does. */
  decodeAll(streams: Items<Bytes>, options?: Call<DecodeOptions>): AsyncGenerator<DepthMap, void>;
  /**
   * Codes one sequence, a group on each thread. It yields each frame's packet as soon as that and those before it are
   * done, and then the index: together, the bytes of the main entry's `encodeSequence`.
   */
  encodeSequence(
    frames: Items<DepthMap>,
    options?: Call<SequenceEncodeOptions>,
  ): AsyncGenerator<Uint8Array<ArrayBuffer>, void>;
  /** As `decodeSequence` of the main entry, a group on each thread. It also takes chunks of any size, as of a file. */
  decodeSequence(
    file: Bytes | Blob | Items<Bytes>,
    options?: Call<SequenceDecodeOptions>,
  ): AsyncGenerator<DepthMap, void>;
  /** Refuses new calls, lets those that were made finish, and stops the threads. */
  close(): Promise<void>;
}
