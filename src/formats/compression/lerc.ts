// LERC, by Esri's decoder in WebAssembly.

import { lazy } from '../../runtime/library.js';
import { damaged, guarded } from '../errors.js';
import { type StoredType, storedAs, storedBytes } from '../stored.js';
import { compileEmbedded } from './embedded.js';

/** By LERC's codes. */
const TYPES: readonly StoredType[] = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'f32', 'f64'];
const INFO_WORDS = 12;

/** Takes numbers and pointers, and returns 0 for success. */
type Call = (...values: number[]) => number;

const loadModule = lazy(async () => compileEmbedded((await import('#kernels/vendor/lerc')).binary, 'LERC'));

/** The package's build gives its imports and exports names of one letter. */
async function instantiate() {
  const fail = () => {
    throw new Error('the LERC decoder gave up');
  };
  const grow = (size: number) => memory.grow(Math.ceil(((size >>> 0) - memory.buffer.byteLength) / 2 ** 16)) + 1;
  const { exports } = await WebAssembly.instantiate(await loadModule(), { a: { a: fail, b: fail, c: grow } });
  const memory = exports.d as WebAssembly.Memory;
  const { e: start, f: getInfo, h: decode, i: malloc, j: free } = exports as Record<string, Call>;
  start();
  return { memory, getInfo, decode, malloc, free };
}

/** What a block must hold. It may have fewer rows. */
export interface LercBlock {
  width: number;
  height: number;
  channels: number;
  type: StoredType;
  /** The value of the pixels that its mask leaves out. */
  hole: number;
}

/** Gives little-endian values, with a pixel's channels side by side. */
export async function loadLerc(file: string): Promise<(blob: Uint8Array, block: LercBlock) => Uint8Array> {
  const { memory, getInfo, decode, malloc, free } = await instantiate();
  const bytesAt = (pointer: number, length: number) => new Uint8Array(memory.buffer, pointer, length);

  function expand(blob: Uint8Array, block: LercBlock, allocate: (length: number) => number): Uint8Array {
    const [packed, info, ranges] = [allocate(blob.length), allocate(4 * INFO_WORDS), allocate(24)];
    bytesAt(packed, blob.length).set(blob);
    if (getInfo(packed, blob.length, info, ranges, INFO_WORDS, 3)) throw damaged(file, 'a LERC block makes no sense');
    const [, code, channels, width, height, bands, , , masks] = new Uint32Array(memory.buffer, info, INFO_WORDS);
    const fits = width === block.width && height <= block.height && channels === block.channels;
    if (!fits || TYPES[code] !== block.type || bands !== 1 || masks > 1)
      throw damaged(file, 'a LERC block does not fit its place');
    const [pixels, pixelBytes] = [width * height, channels * storedBytes(block.type)];
    const [mask, values, hasNoData, noData] = [pixels, pixels * pixelBytes, 1, 8].map(allocate);
    if (decode(packed, blob.length, masks, mask, channels, width, height, 1, code, values, hasNoData, noData)) {
      throw damaged(file, 'a LERC block makes no sense');
    }
    const bytes = bytesAt(values, pixels * pixelBytes).slice();
    const hole = storedAs(block.type, new Array(channels).fill(block.hole));
    const isValid = bytesAt(mask, masks * pixels);
    for (let i = 0; i < isValid.length; i++) if (!isValid[i]) bytes.set(hole, i * pixelBytes);
    return bytes;
  }

  return (blob, block) =>
    guarded(file, () => {
      const pointers: number[] = [];
      const bytes = expand(blob, block, (length) => pointers[pointers.push(malloc(length)) - 1]);
      for (const pointer of pointers) free(pointer);
      return bytes;
    });
}
