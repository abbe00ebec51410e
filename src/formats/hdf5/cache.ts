// The HDF5 library reads as it goes and cannot wait, but a file's bytes come asynchronously. So it reads from a cache:
// a read that misses fails, the bytes are fetched, and the call is made again.

import { EdgelError } from '../../errors.js';
import type { FileView } from '../view.js';

const PAGE_BYTES = 2 ** 16;
/** Misses that follow one another in the file double what is fetched, up to so many pages. */
const MAX_AHEAD = 2 ** 8;
/** What stays between calls, in pages. */
const KEPT_PAGES = 2 ** 9;

export class PageCache {
  /** By number, with the least recently used first. */
  private readonly pages = new Map<number, Uint8Array>();
  private missed?: { first: number; count: number };
  private fetched = { end: -1, count: 0 };

  /** `limit` is the most that one call may need, in bytes. */
  constructor(
    readonly file: FileView,
    private readonly limit: number,
  ) {}

  get hasMissed(): boolean {
    return this.missed !== undefined;
  }

  /** False if some of the bytes are not there yet. They must lie within the file. */
  copy(offset: number, target: Uint8Array): boolean {
    const last = Math.floor((offset + target.length - 1) / PAGE_BYTES);
    for (let done = 0; done < target.length; ) {
      const number = Math.floor((offset + done) / PAGE_BYTES);
      const page = this.pages.get(number);
      if (!page) {
        this.missed ??= { first: number, count: last + 1 - number };
        return false;
      }
      this.pages.delete(number);
      this.pages.set(number, page);
      const start = offset + done - number * PAGE_BYTES;
      const piece = page.subarray(start, start + target.length - done);
      target.set(piece, done);
      done += piece.length;
    }
    return true;
  }

  async fetchMissed(): Promise<void> {
    if (!this.missed) return;
    const { first, count: needed } = this.missed;
    this.missed = undefined;
    const follows = first >= this.fetched.end && first <= this.fetched.end + this.fetched.count;
    const count = Math.max(needed, follows ? Math.min(2 * this.fetched.count, MAX_AHEAD) : 1);
    if ((this.pages.size + needed - KEPT_PAGES) * PAGE_BYTES > this.limit) {
      throw new EdgelError('too-large', `The ${this.file.name} needs over ${this.limit} bytes read at once`);
    }
    const start = first * PAGE_BYTES;
    const bytes = await this.file.part(start, Math.min(count * PAGE_BYTES, this.file.size - start)).whole();
    for (let at = 0; at < bytes.length; at += PAGE_BYTES) {
      this.pages.set(first + at / PAGE_BYTES, bytes.slice(at, at + PAGE_BYTES));
    }
    this.fetched = { end: first + count, count };
  }

  /** After a call has got through. */
  trim(): void {
    for (const number of this.pages.keys()) {
      if (this.pages.size <= KEPT_PAGES) return;
      this.pages.delete(number);
    }
  }
}
