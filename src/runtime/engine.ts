// One back end's memory, the arena in it, and the kernel libraries that work on it.

import { ARENA_START } from '../../assembly/runtime/layout.js';
import { EdgelError } from '../errors.js';
import { bytesOf, SAMPLE_ARRAYS } from '../samples.js';
import type { Backend, Samples, SampleType } from '../types.js';
import { BACKENDS, createMachine, isAvailable, type Machine, PAGE_BYTES } from './backends.js';
import { type Library, lazy } from './library.js';

/** A byte address in an engine's memory. */
export type Pointer = number;

/** Addresses are i32. */
const MAX_PAGES = 2 ** 31 / PAGE_BYTES - 1;
/** Blocks start on a multiple of this, and as many spare bytes follow each, so SIMD kernels may run over the end. */
const ALIGNMENT = 64;
/** Bytes. Clearing memory that was never touched is slow enough to overrun a deadline. */
const CLEARED_AT_ONCE = 2 ** 23;

const roomFor = (bytes: number): number => (Math.ceil(bytes / ALIGNMENT) + 1) * ALIGNMENT;

interface ArrayClass<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** Bytes that outlive a public call: a block that the arena steps over, or, once others need its place, a copy. */
export interface Kept {
  readonly length: number;
  address: Pointer;
  copy?: Uint8Array;
  predecessor?: Kept;
}

export class Engine {
  /** The arena's high-water mark, in bytes. */
  peakBytes = 0;
  private top: Pointer = ARENA_START;
  /** At most two, in the order of their addresses. */
  private resident: Kept[] = [];
  private deadline?: { time: number; timeout: number };
  private readonly machine: Machine;
  private readonly instances = new Map<Library<unknown>, unknown>();

  constructor(readonly backend: Backend) {
    this.machine = createMachine(backend);
  }

  /** A library's kernels. `setUp` runs once, when this engine first uses the library. */
  load<Kernels>(library: Library<Kernels>, setUp?: (kernels: Kernels) => void): Kernels {
    if (!this.instances.has(library)) {
      const kernels = this.machine.instantiate(library, () => this.checkDeadline());
      setUp?.(kernels);
      this.instances.set(library, kernels);
    }
    return this.instances.get(library) as Kernels;
  }

  /** Runs `work`, then frees all that it allocated. Only what is kept outlives a public call. */
  scope<T>(work: () => T): T {
    const mark = this.top;
    try {
      return work();
    } finally {
      this.top = mark;
    }
  }

  /** Runs `work`, which ends as `too-large` soon after `timeout` milliseconds, if that is given. */
  within<T>(timeout: number | undefined, work: () => T): T {
    const outer = this.deadline;
    if (timeout !== undefined) this.deadline = { time: performance.now() + timeout, timeout };
    try {
      return work();
    } finally {
      this.deadline = outer;
    }
  }

  /** Allocations call it, and so do kernels, by assembly/runtime/deadline.ts. */
  checkDeadline(): void {
    if (!this.deadline || performance.now() <= this.deadline.time) return;
    throw new EdgelError('too-large', `Decoding a frame takes longer than the timeout of ${this.deadline.timeout} ms`);
  }

  /** Runs `work`, and frees what it allocated only if it gives up by returning undefined. */
  attempt<T>(work: () => T | undefined): T | undefined {
    const mark = this.top;
    const result = work();
    if (result === undefined) this.top = mark;
    return result;
  }

  /** A block that holds leftovers of earlier work: for kernels whose results depend only on what they wrote. */
  reserve(bytes: number): Pointer {
    this.checkDeadline();
    let block = this.top;
    for (const { address, length } of this.resident) {
      const after = Math.ceil((address + length) / ALIGNMENT) * ALIGNMENT;
      if (block < after && block + roomFor(bytes) > address) block = after;
    }
    const end = block + roomFor(bytes);
    if (end > this.machine.buffer.byteLength) this.grow(end);
    this.top = end;
    this.peakBytes = Math.max(this.peakBytes, end);
    return block;
  }

  /** Gives back the end of the newest block. */
  shrink(block: Pointer, bytes: number): void {
    this.top = Math.min(this.top, block + roomFor(bytes));
  }

  /** A block of zeros. */
  allocate(bytes: number): Pointer {
    const block = this.reserve(bytes);
    for (let start = block; start < this.top; start += CLEARED_AT_ONCE) {
      this.checkDeadline();
      this.view(Uint8Array, start, Math.min(this.top - start, CLEARED_AT_ONCE)).fill(0);
    }
    return block;
  }

  /** A block with a copy of `data`. */
  put(data: ArrayBufferView): Pointer {
    const block = this.reserve(data.byteLength);
    this.view(Uint8Array, block, data.byteLength).set(bytesOf(data));
    return block;
  }

  /**
   * Keeps bytes where they are, which must not change from now on. They succeed `predecessor`, which stays valid in
   * case they are not used after all, while its own predecessor ends. Whatever else was kept is copied out, so users
   * may take turns, and one that is dropped holds no more than these two blocks until the next comes.
   */
  keep(address: Pointer, length: number, predecessor?: Kept): Kept {
    const kept = { address, length, predecessor };
    for (const other of this.resident) {
      if (other !== predecessor && other !== predecessor?.predecessor)
        other.copy = this.takeBytes(other.address, other.length);
    }
    if (predecessor) predecessor.predecessor = undefined;
    this.resident = (predecessor && !predecessor.copy ? [predecessor, kept] : [kept]).sort(
      (a, b) => a.address - b.address,
    );
    return kept;
  }

  /** Kept bytes, to read until the next `keep` that is not of their successor. */
  recall(kept: Kept): Pointer {
    return kept.copy ? this.put(kept.copy) : kept.address;
  }

  /** A window on the memory, valid until the next allocation. */
  view<T>(kind: ArrayClass<T>, address: Pointer, length: number): T {
    return new kind(this.machine.buffer, address, length);
  }

  /** A copy. It goes into `spare` if that is given, which has this length: fresh bytes take longer than the copying. */
  takeBytes(address: Pointer, length: number, spare?: Uint8Array): Uint8Array {
    const bytes = this.view(Uint8Array, address, length);
    spare?.set(bytes);
    return spare ?? bytes.slice();
  }

  takeSamples(type: SampleType, address: Pointer, count: number): Samples {
    return this.view<Samples>(SAMPLE_ARRAYS[type], address, count).slice();
  }

  private grow(bytes: number): void {
    const needed = Math.ceil(bytes / PAGE_BYTES);
    // Growing is costly, so take a quarter more where there is room.
    for (const pages of [Math.ceil(needed * 1.25), needed]) {
      try {
        if (pages > MAX_PAGES) continue;
        this.machine.growTo(pages);
        return;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
    throw new EdgelError('too-large', `Out of memory: this needs at least ${Math.ceil(bytes / 2 ** 20)} MiB`);
  }
}

/** The engine of the top-level functions: the fastest that can run here. */
export const defaultEngine = lazy(() => new Engine(BACKENDS.find(isAvailable) ?? 'js'));
