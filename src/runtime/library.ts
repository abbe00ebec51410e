/** The kernels of one folder of assembly/, as the build delivers them. A bundle may leave back ends out. */
export interface Library<Kernels> {
  /** WebAssembly modules, in base 64. */
  simd: string;
  wasm?: string;
  /** Makes an instance, which gives its kernels for a memory. They share its variables, whatever the memory. */
  js?: (checkDeadline: () => void) => (buffer: ArrayBuffer) => Kernels;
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
