// The WebAssembly of other projects that is bundled with this one. scripts/build/vendor.ts packs it.

import { unsupported } from '../errors.js';
import { loadInflater } from './deflate.js';

/** `need` says what the module is for, as in "LERC". */
export async function compileEmbedded(
  binary: { size: number; deflated: string },
  need: string,
): Promise<WebAssembly.Module> {
  const text = atob(binary.deflated);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const bytes = (await loadInflater(need)).raw(deflated, binary.size);
  try {
    return await WebAssembly.compile(bytes as Uint8Array<ArrayBuffer>);
  } catch {
    throw unsupported(`The file uses ${need}, which needs WebAssembly`);
  }
}
