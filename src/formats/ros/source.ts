// Random access to a recording, with every claim of its container checked before it is read or inflated.

import { mustBe } from '../../checks.js';
import { EdgelError } from '../../errors.js';
import { arrayKind, bytesOf } from '../../samples.js';
import type { ByteSource } from '../../types.js';
import type { Expand } from '../compression/expand.js';
import { checkInflatedSize, cutShort, damaged, quote } from '../errors.js';

/** What stands between a container's parser and the caller's source. */
export class CheckedSource {
  /** Where the latest read was, which places the damage that a parser meets. */
  lastOffset = 0;
  /** The caller's own errors, such as a failing disk, which say nothing about the recording. */
  private readonly failures = new Set<unknown>();

  constructor(
    private readonly source: ByteSource,
    readonly file: string,
    private readonly maxPixels?: number,
  ) {}

  get size(): number {
    return this.source.size;
  }

  /** Checks the length of something that is held in memory whole. */
  checkLength(length: number): void {
    checkInflatedSize(`${this.file}'s chunk`, length, this.maxPixels);
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    if (!(offset >= 0 && length >= 0 && offset + length <= this.size)) throw cutShort(this.file);
    this.lastOffset = offset;
    this.checkLength(length);
    let bytes: Uint8Array;
    try {
      bytes = await this.source.read(offset, length);
    } catch (error) {
      this.failures.add(error);
      throw error;
    }
    mustBe(arrayKind(bytes) === 'Uint8Array', 'The result of source.read', 'a Uint8Array', bytes);
    if (bytes.length < length) throw cutShort(this.file);
    return bytesOf(bytes).subarray(0, length);
  }

  /** A decompressor that gives exactly the claimed size, if that is within the limit. */
  checked(expand: Expand): (packed: Uint8Array, size: number | bigint) => Uint8Array {
    return (packed, claimed) => {
      this.checkLength(Number(claimed));
      const bytes = expand(packed, Number(claimed));
      if (bytes.length !== Number(claimed)) throw damaged(this.file, 'a chunk does not unpack to its size');
      return bytes;
    };
  }

  /** Whether the error blames the recording's bytes. */
  isDamage(error: unknown): boolean {
    return !this.failures.has(error) && !(error instanceof EdgelError && error.code === 'invalid-argument');
  }

  /** What another package's parser threw, as `corrupt`. An error of the caller's own source is thrown on. */
  blame(error: unknown): EdgelError {
    if (!this.isDamage(error)) throw error;
    if (error instanceof EdgelError) return error;
    return damaged(this.file, quote(error instanceof Error ? error.message : String(error)), error);
  }
}
