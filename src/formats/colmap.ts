// The maps of COLMAP's dense stereo: "width&height&channels&", then each channel's float32 samples.

import { checkClaim, damaged } from './errors.js';
import type { Reading } from './reading.js';
import { formOf, layered, numberedNames, type Stack } from './stack.js';
import type { FileView } from './view.js';

const HEADER = /^(\d{1,5})&(\d{1,5})&(\d{1,3})&/;

const headerOf = (head: Uint8Array) => HEADER.exec(String.fromCharCode(...head.subarray(0, 16)));

export const isColmap = (head: Uint8Array): boolean => headerOf(head) !== null;

export async function openColmap(file: FileView, reading: Reading): Promise<Stack> {
  const [header, ...sizes] = headerOf(await file.upTo(0, 16)) ?? [''];
  const [width, height, channels] = sizes.map(Number);
  checkClaim(file.name, width, height, reading.options.maxPixels);
  if (channels === 0) throw damaged(file.name, 'it has no channels');
  const layout = { width, height, type: 'f32', order: 'little' } as const;
  const planeBytes = 4 * width * height;
  return {
    count: 1,
    form: formOf(layout, channels),
    end: header.length + channels * planeBytes,
    picture: async () =>
      layered(await file.read(header.length, channels * planeBytes), layout, numberedNames(channels), planeBytes),
  };
}
