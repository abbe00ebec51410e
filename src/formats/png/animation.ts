// The frames of an animated PNG, each of which is drawn over what the last one left.

import { Cursor } from '../cursor.js';
import { damaged, unsupported } from '../errors.js';
import { FILE } from './chunks.js';
import type { PngHeader, PngPixels } from './pixels.js';

const DISPOSAL = { none: 0, clear: 1, restore: 2 };

/** What an fcTL chunk says of a frame. */
export interface Region {
  width: number;
  height: number;
  left: number;
  top: number;
  disposal: number;
  /** Whether its transparent pixels let the canvas through. */
  blends: boolean;
}

export function regionOf(contents: Uint8Array, canvas: PngHeader): Region {
  const fields = new Cursor(contents, FILE, 'big').at(4);
  const [width, height, left, top, , disposal, blend] = [4, 4, 4, 4, 4, 1, 1].map((size) => fields.uint(size));
  if (!width || !height || left + width > canvas.width || top + height > canvas.height) {
    throw damaged(FILE, 'a frame lies outside the picture');
  }
  return { width, height, left, top, disposal, blends: blend === 1 };
}

/** Tells whether the pixel at an offset lets the canvas through. Undefined if no pixel can. */
function transparencyOf(
  { channels, depth, bytes }: PngPixels,
  key?: Uint8Array,
): ((at: number) => boolean) | undefined {
  const size = depth === 16 ? 2 : 1;
  if (channels % 2 === 1) {
    // The transparent colour has two bytes a channel at any depth.
    const color = key?.filter((_, i) => size === 2 || i % 2 === 1);
    return color && ((at) => color.every((byte, i) => bytes[at + i] === byte));
  }
  return (at) => {
    const [high, low] = [bytes[at + (channels - 1) * size], bytes[at + channels * size - 1]];
    if (high === low && high % 255 === 0) return high === 0;
    throw unsupported('The animated PNG blends half-transparent frames, which leaves no depth values');
  };
}

/** Draws the frame, or with no pixels clears its region. */
function draw(canvas: PngPixels, region: Region, pixels?: PngPixels, isTransparent?: (at: number) => boolean): void {
  const pixelBytes = canvas.bytes.length / (canvas.width * canvas.height);
  const rowBytes = region.width * pixelBytes;
  for (let y = 0; y < region.height; y++) {
    const [from, to] = [y * rowBytes, ((region.top + y) * canvas.width + region.left) * pixelBytes];
    if (!pixels) canvas.bytes.fill(0, to, to + rowBytes);
    else if (!isTransparent) canvas.bytes.set(pixels.bytes.subarray(from, from + rowBytes), to);
    for (let x = 0; pixels && isTransparent && x < rowBytes; x += pixelBytes) {
      if (!isTransparent(from + x)) canvas.bytes.set(pixels.bytes.subarray(from + x, from + x + pixelBytes), to + x);
    }
  }
}

/** Gives the canvas as it is shown at a frame. A step back starts from the first. */
export function player(header: PngHeader, regions: Region[], decode: (index: number) => Promise<PngPixels>) {
  let next = 0;
  let canvas: PngPixels | undefined;
  async function step(): Promise<PngPixels> {
    const [region, pixels] = [regions[next], await decode(next)];
    const { width, height } = header;
    const pixelBytes = pixels.bytes.length / (pixels.width * pixels.height);
    canvas ??= { ...pixels, width, height, bytes: new Uint8Array(width * height * pixelBytes) };
    const shown = { ...canvas, bytes: canvas.bytes.slice() };
    // The first frame has nothing behind it, so even its transparent pixels keep their values.
    draw(shown, region, pixels, region.blends && next > 0 ? transparencyOf(pixels, header.transparency) : undefined);
    if (region.disposal !== DISPOSAL.restore) canvas.bytes.set(shown.bytes);
    if (region.disposal === DISPOSAL.clear) draw(canvas, region);
    next++;
    return shown;
  }
  return async (index: number): Promise<PngPixels> => {
    if (index < next) [next, canvas] = [0, undefined];
    while (next < index) await step();
    return step();
  };
}
