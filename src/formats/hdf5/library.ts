// Runs the HDF5 library, as h5wasm builds it, on a file that is read in pieces. It is loaded for the first such file.

import type { H5Module } from '#kernels/vendor/hdf5';
import { EdgelError } from '../../errors.js';
import { lazy } from '../../runtime/library.js';
import { compileEmbedded } from '../compression/embedded.js';
import { cutShort, damaged, guarded, inflatedLimit, quote } from '../errors.js';
import type { FileView } from '../view.js';
import { PageCache } from './cache.js';
import { addFilters } from './filters.js';

interface FileNode {
  usedBytes: number;
  stream_ops: object;
}

/** What is used of the module that Emscripten makes. */
export type Emscripten = Omit<H5Module, 'FS'> & {
  FS: {
    create(path: string): FileNode;
    unlink(path: string): void;
    mkdir(path: string): void;
    writeFile(path: string, bytes: Uint8Array): void;
    ErrnoError: new (code: number) => Error;
  };
};

/** What the library links against, which its plugins see too. */
export interface Hooks {
  imports: Record<string, (...values: number[]) => unknown>;
  table: WebAssembly.Table;
}

/** Emscripten's EIO. */
const READ_FAILED = 29;
/** WebAssembly's memory never shrinks, so an instance that has grown past this is let go. */
const KEPT_BYTES = 2 ** 28;

const loadModule = lazy(async () => {
  const { default: create, binary } = await import('#kernels/vendor/hdf5');
  return { create, module: await compileEmbedded(binary, 'HDF5') };
});

/** An instance of the library, and the state of the call that it is in. */
class Instance {
  library!: Emscripten;
  /** What it reported during the call. Its functions go on after a failure, so this is what tells of one. */
  complaints: string[] = [];
  memoryLimit = Number.POSITIVE_INFINITY;
  chunkBytes = 0;
  isSpent = false;
  private files = 0;

  static async start(): Promise<Instance> {
    const { create, module } = await loadModule();
    const self = new Instance();
    const hooks = {} as Hooks;
    self.library = (await create({
      print() {},
      printErr: (line: string) => self.complaints.length < 200 && self.complaints.push(line),
      instantiateWasm(imports: { env: Hooks['imports'] }, done: (...made: object[]) => void) {
        self.intercept(imports.env);
        WebAssembly.instantiate(module, imports).then((instance) => {
          Object.assign(hooks, { imports: imports.env, table: instance.exports.__indirect_function_table });
          done(instance, module);
        });
      },
    })) as Emscripten;
    await addFilters(self.library, hooks, () => self.chunkBytes);
    return self;
  }

  private intercept(imports: Hooks['imports']): void {
    // An exception would skip the library's own cleaning up.
    imports.throw_error = (text) => this.complaints.push(this.library.UTF8ToString(text));
    const resize = imports.emscripten_resize_heap;
    imports.emscripten_resize_heap = (size) => size >>> 0 <= this.memoryLimit && resize(size);
  }

  /** Opens the file for one piece of work. Each time it has another name, so nothing is remembered of a failed read. */
  withFile<Result>(cache: PageCache, work: (id: bigint) => Result): Result | undefined {
    const { FS, open, close_file, H5F_ACC_RDONLY } = this.library;
    const path = `/file${this.files++}`;
    const node = FS.create(path);
    node.usedBytes = cache.file.size;
    node.stream_ops = {
      ...node.stream_ops,
      read(_: unknown, heap: Int8Array, at: number, wanted: number, position: number): number {
        const length = Math.max(0, Math.min(wanted, cache.file.size - position));
        if (!cache.copy(position, new Uint8Array(heap.buffer, at, length))) throw new FS.ErrnoError(READ_FAILED);
        return length;
      },
    };
    this.complaints = [];
    const id = open(path, H5F_ACC_RDONLY, false, -1, -1);
    const result = id < 0n ? undefined : work(id);
    if (id >= 0n) close_file(id);
    FS.unlink(path);
    return result;
  }
}

let shared: Promise<Instance> | undefined;

async function liveInstance(): Promise<Instance> {
  shared ??= Instance.start();
  const current = shared;
  const instance = await current;
  if (instance.isSpent && shared === current) shared = undefined;
  return instance.isSpent ? liveInstance() : instance;
}

/** The library prints a stack of errors, of which the last is the cause. */
function failureOf(file: string, complaints: string[]): EdgelError {
  const causes = complaints.flatMap((line) => /^\s*#\d+: .* in \w+\(\): (.*)/.exec(line)?.[1] ?? []);
  if (causes.some((cause) => cause.startsWith('truncated file'))) return cutShort(file);
  if (causes.some((cause) => /memory allocation failed/.test(cause))) {
    return new EdgelError('too-large', `The ${file} needs more memory than the limit allows`);
  }
  return damaged(file, quote((causes.at(-1) ?? complaints[0]).replace(/\/file\d+/, 'the file')));
}

/** Calls the library on the open file. `chunkBytes` is the size of the chunks that the work reads, if any. */
export type Hdf5Call = <Result>(
  work: (library: Emscripten, id: bigint) => Result,
  chunkBytes?: number,
) => Promise<Result>;

export function hdf5Caller(file: FileView, maxPixels?: number): Hdf5Call {
  const limit = inflatedLimit(maxPixels);
  const cache = new PageCache(file, limit);
  return async <Result>(work: (library: Emscripten, id: bigint) => Result, chunkBytes = 0) => {
    for (;;) {
      const instance = await liveInstance();
      if (instance.isSpent) continue;
      // It counts as spent until it has come through, since after damage its state cannot be trusted.
      Object.assign(instance, { isSpent: true, chunkBytes, memoryLimit: 2 * limit });
      const result = guarded(file.name, () => instance.withFile(cache, (id) => work(instance.library, id)));
      if (!cache.hasMissed && instance.complaints.length > 0) throw failureOf(file.name, instance.complaints);
      instance.isSpent = instance.library.HEAPU8.length > KEPT_BYTES;
      if (!cache.hasMissed) {
        cache.trim();
        return result as Result;
      }
      await cache.fetchMissed();
    }
  };
}
