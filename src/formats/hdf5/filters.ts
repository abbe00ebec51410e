// Compressions that the HDF5 library does not have built in. It looks for them in plugins, so each is given to it as a
// WebAssembly module that only passes calls on to JavaScript.

import type { Expand } from '../compression/expand.js';
import { expandLzf } from '../compression/lzf.js';
import { loadZstd } from '../compression/zstd.js';
import { textBytes } from '../cursor.js';
import type { Emscripten, Hooks } from './library.js';

/** Deflate, shuffle, Fletcher-32, SZIP, N-bit and scale-offset. */
const BUILT_IN = [1, 2, 3, 4, 5, 6];
const ADDED = { lzf: 32000, zstd: 32015 };
const FOLDER = '/plugins';

export const hasFilter = (id: number): boolean => [...BUILT_IN, ...Object.values(ADDED)].includes(id);

/** Every length in these modules is under 128, and so takes one byte. */
const counted = (bytes: ArrayLike<number>): number[] => [bytes.length, ...Array.from(bytes)];
const named = (name: string): number[] => counted(textBytes(name));
const section = (id: number, items: number[][]): number[] => [id, ...counted([items.length, ...items.flat()])];

/** A library that exports, under the keys of `calls`, the imports that their values name. All take `arity` words and give one. */
function relayModule(calls: Record<string, string>, arity: number): Uint8Array<ArrayBuffer> {
  const [word, functionType, functionKind] = [0x7f, 0x60, 0];
  const needsNoMemory = [0, ...counted([...named('dylink.0'), 1, ...counted([0, 0, 0, 0])])];
  return Uint8Array.from([
    ...textBytes('\0asm\x01\0\0\0'),
    ...needsNoMemory,
    ...section(1, [[functionType, ...counted(new Array(arity).fill(word)), 1, word]]),
    ...section(
      2,
      Object.values(calls).map((name) => [...named('env'), ...named(name), functionKind, 0]),
    ),
    ...section(
      7,
      Object.keys(calls).map((name, index) => [...named(name), functionKind, index]),
    ),
  ]);
}

/** An `H5Z_func_t`: it replaces the chunk in `*buffer`, and returns its length or 0. */
function filterFunction(library: Emscripten, expand: (packed: Uint8Array) => Uint8Array) {
  return (...values: number[]): number => {
    const [length, sizePointer, bufferPointer] = values.slice(3);
    const words = () => new Uint32Array(library.HEAPU8.buffer);
    const old = words()[bufferPointer >>> 2];
    const bytes = expand(library.HEAPU8.subarray(old, old + length));
    const buffer = bytes.length > 0 ? library._malloc(bytes.length) : 0;
    if (buffer === 0) return 0;
    library.HEAPU8.set(bytes, buffer);
    library._free(old);
    words()[bufferPointer >>> 2] = buffer;
    words()[sizePointer >>> 2] = bytes.length;
    return bytes.length;
  };
}

/** `chunkBytes` gives the size of the chunks that are being read. */
export async function addFilters(
  library: Emscripten,
  { imports, table }: Hooks,
  chunkBytes: () => number,
): Promise<void> {
  const expanders: [number, Expand][] = [
    [ADDED.lzf, expandLzf],
    [ADDED.zstd, await loadZstd('HDF5 file')],
  ];
  library.FS.mkdir(FOLDER);
  library.insert_plugin_search_path(FOLDER, 0);
  imports.pluginType = () => 0;
  for (const [id, expand] of expanders) {
    const filter = filterFunction(library, (packed) => {
      const bytes = expand(packed, chunkBytes());
      return bytes.length === chunkBytes() ? bytes : new Uint8Array();
    });
    const { instance } = await WebAssembly.instantiate(relayModule({ filter: 'filter' }, 6), { env: { filter } });
    const slot = table.grow(1);
    table.set(slot, instance.exports.filter);
    // An `H5Z_class2_t`: its version, the id, no encoder, a decoder, no name, no set-up, and the filter.
    const description = library._malloc(32);
    new Uint32Array(library.HEAPU8.buffer, description, 8).set([1, id, 0, 1, 0, 0, 0, slot]);
    imports[`plugin${id}`] = () => description;
    const plugin = relayModule({ H5PLget_plugin_type: 'pluginType', H5PLget_plugin_info: `plugin${id}` }, 0);
    library.FS.writeFile(`${FOLDER}/lib${id}.so`, plugin);
  }
}
