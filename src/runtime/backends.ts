// The three ways to run kernels: each is a memory that can grow, and a way to put a library on it.

import { instantiateSync } from '@assemblyscript/loader';
import { EdgelError } from '../errors.js';
import type { Backend } from '../types.js';
import { fromBase64, type Library } from './library.js';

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
      const module = modules.get(code) ?? new WebAssembly.Module(fromBase64(code));
      modules.set(code, module);
      return instantiateSync(module, { env: { memory }, deadline: { checkDeadline } }).instance.exports as Kernels;
    },
  };
}

function javaScriptMachine(): Machine {
  let buffer = new ArrayBuffer(PAGE_BYTES);
  const instances: { attachMemory(buffer: ArrayBuffer): void }[] = [];
  return {
    get buffer() {
      return buffer;
    },
    growTo(pages) {
      const grown = new Uint8Array(pages * PAGE_BYTES);
      grown.set(new Uint8Array(buffer));
      buffer = grown.buffer;
      for (const instance of instances) instance.attachMemory(buffer);
    },
    instantiate(library, checkDeadline) {
      const instance = included(library.js)(checkDeadline);
      instance.attachMemory(buffer);
      instances.push(instance);
      return instance;
    },
  };
}

export function createMachine(backend: Backend): Machine {
  if (!isAvailable(backend)) throw new EdgelError('unsupported', `The ${backend} back end cannot run here`);
  return backend === 'js' ? javaScriptMachine() : webAssemblyMachine(backend);
}
