import { checkBytes, checkNumber, checkObject, isArrayBuffer, mustBe } from '../checks.js';
import { arrayKind } from '../samples.js';
import type { ByteSource, Bytes } from '../types.js';

/** Checks what a caller gives as a file, and reads each kind of it in the same way. */
export function sourceOf(input: ByteSource | Blob | Bytes): ByteSource {
  checkObject(input, 'source');
  if (isArrayBuffer(input) || arrayKind(input)) {
    const bytes = checkBytes(input as Bytes, 'source');
    return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
  }
  const { size, read, arrayBuffer } = input as ByteSource & Blob;
  mustBe(
    typeof (read ?? arrayBuffer) === 'function',
    'source',
    'a Uint8Array, an ArrayBuffer, a Blob or { size, read }',
    input,
  );
  checkNumber(size, 'source.size', 'an integer from 0 up');
  if ('read' in input) return input;
  return {
    size,
    read: async (offset, length) => new Uint8Array(await (input as Blob).slice(offset, offset + length).arrayBuffer()),
  };
}
