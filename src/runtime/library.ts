/** The kernels of one folder of assembly/, as the build delivers them. A bundle may leave back ends out. */
export interface Library<Kernels> {
  /** WebAssembly modules, as `moduleBytes` reads them. */
  simd: string;
  wasm?: string;
  /** Makes an instance, which gives its kernels for a memory. They share its variables, whatever the memory. */
  js?: (checkDeadline: () => void) => (buffer: ArrayBuffer) => Kernels;
}

/** A character stands for a byte under RADIX. Larger ones have a prefix, so gzip sees the bytes, as in base 64 it cannot. */
export const [FIRST_DIGIT, RADIX, FIRST_PREFIX] = [40, 86, 35];

export function moduleBytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new TextEncoder().encode(text) as Uint8Array<ArrayBuffer>;
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const high = bytes[i] < FIRST_DIGIT ? bytes[i++] - FIRST_PREFIX + 1 : 0;
    bytes[length++] = high * RADIX + bytes[i] - FIRST_DIGIT;
  }
  return bytes.subarray(0, length);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  // The loop below runs before the engine has optimised anything, so a native decoder saves milliseconds at start-up.
  const native = (globalThis as { Buffer?: { from(text: string, encoding: string): Uint8Array } }).Buffer;
  if (native?.from) return new Uint8Array(native.from(text, 'base64'));
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Makes a value on first use, so that importing the package costs nothing. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
