// The .dpt files of MPI Sintel: a tag, the size, and float32 samples.

import { hasMagic } from './cursor.js';
import { checkClaim, unsupported } from './errors.js';
import type { Reading } from './reading.js';
import { formOf, interleaved, type Stack } from './stack.js';
import type { FileView } from './view.js';

export const SINTEL_MAGIC = 'PIEH';

const HEADER_BYTES = 12;

export async function openSintel(file: FileView, reading: Reading): Promise<Stack> {
  const header = (await file.cursor(0, HEADER_BYTES)).at(SINTEL_MAGIC.length);
  const layout = { width: header.i32(), height: header.i32(), type: 'f32', order: 'little' } as const;
  checkClaim(file.name, layout.width, layout.height, reading.options.maxPixels);
  const length = 4 * layout.width * layout.height;
  const end = HEADER_BYTES + length;
  // Optical flow has the same header, and two values a pixel.
  if (file.size === end + length && !hasMagic(await file.upTo(end, 4), SINTEL_MAGIC)) {
    throw unsupported('The file holds optical flow (.flo) and not depth');
  }
  const picture = async () => interleaved(await file.read(HEADER_BYTES, length), layout, 1);
  return { count: 1, form: formOf(layout), picture, end };
}
