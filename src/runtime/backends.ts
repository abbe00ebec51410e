// The three ways to run kernels: each is a memory that can grow, and a way to put a library on it.

import { instantiateSync } from '@assemblyscript/loader';
import { EdgelError } from '../errors.js';
import type { Backend } from '../types.js';
import { fromBase64, type Library, moduleBytes } from './library.js';

export const PAGE_BYTES = 65536;

export interface Machine {
  readonly buffer: ArrayBuffer;
  /** Throws a RangeError if there is no room. */
  growTo(pages: number): void;
  /** Long kernels call `checkDeadline` now and then. */
  instantiate<Kernels>(library: Library<Kernels>, checkDeadline: () => void): Kernels;
}

/** Fastest first. */
export const BACKENDS: readonly Backend[] = ['simd', 'wasm', 'js'];

const EMPTY_MODULE = 'AGFzbQEAAAA=';
/** (module (func (param v128))) */
const SIMD_MODULE = 'AGFzbQEAAAABBQFgAXsAAwIBAAoEAQIACw==';

/** It compiles a probe, since a page's security policy can forbid what `WebAssembly.validate` accepts. */
export function isAvailable(backend: Backend): boolean {
  try {
    if (backend !== 'js') new WebAssembly.Module(fromBase64(backend === 'simd' ? SIMD_MODULE : EMPTY_MODULE));
    return true;
  } catch {
    return false;
  }
}

function included<T>(code: T | undefined): T {
  if (code) return code;
  throw new EdgelError('unsupported', "edgel/decode needs WebAssembly with SIMD; import 'edgel' to run without it");
}

/** Engines share compiled code, and the optimisation that it has had. */
const modules = new Map<string, WebAssembly.Module>();

function webAssemblyMachine(backend: 'simd' | 'wasm'): Machine {
  const memory = new WebAssembly.Memory({ initial: 1 });
  return {
    get buffer() {
      return memory.buffer;
    },
    growTo: (pages) => void memory.grow(pages - memory.buffer.byteLength / PAGE_BYTES),
    instantiate<Kernels>(library: Library<Kernels>, checkDeadline: () => void) {
      const code = included(library[backend]);
      const module = modules.get(code) ?? new WebAssembly.Module(moduleBytes(code));
      modules.set(code, module);
      return instantiateSync(module, { env: { memory }, deadline: { checkDeadline } }).instance.exports as Kernels;
    },
  };
}

/** Kernels compile best on the first memory that they meet, so it is one that seldom has to grow. Unused pages cost nothing. */
const FIRST_SCRIPT_BYTES = 2 ** 26;

function firstBuffer(): ArrayBuffer {
  try {
    return new ArrayBuffer(FIRST_SCRIPT_BYTES);
  } catch {
    return new ArrayBuffer(PAGE_BYTES);
  }
}

type AnyKernels = Record<string, (...values: number[]) => unknown>;

function javaScriptMachine(): Machine {
  let buffer = firstBuffer();
  const rebinders: (() => void)[] = [];
  return {
    get buffer() {
      return buffer;
    },
    growTo(pages) {
      const grown = new Uint8Array(pages * PAGE_BYTES);
      grown.set(new Uint8Array(buffer));
      buffer = grown.buffer;
      for (const rebind of rebinders) rebind();
    },
    instantiate<Kernels>(library: Library<Kernels>, checkDeadline: () => void) {
      const bind = included(library.js)(checkDeadline) as (buffer: ArrayBuffer) => AnyKernels;
      let bound = bind(buffer);
      rebinders.push(() => {
        bound = bind(buffer);
      });
      // Callers keep kernels while memory grows, so they get functions that forward to the current ones.
      const forwarder =
        (name: string) =>
        (...values: number[]) =>
          bound[name](...values);
      return Object.fromEntries(Object.keys(bound).map((name) => [name, forwarder(name)])) as Kernels;
    },
  };
}

export function createMachine(backend: Backend): Machine {
  if (!isAvailable(backend)) throw new EdgelError('unsupported', `The ${backend} back end cannot run here`);
  return backend === 'js' ? javaScriptMachine() : webAssemblyMachine(backend);
}
