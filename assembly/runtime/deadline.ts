// Lets a decoder's `timeout` end a kernel that runs long.

/** The engine's, which throws once the deadline has passed. WebAssembly imports it from a module named after this file. */
declare function checkDeadline(): void;

/** The slowest pixels take some 20 µs each, and the fastest are so many times cheaper than the call. */
const PIXELS_BETWEEN_CHECKS = 1024;

/** A loop that has no rows goes through a plane in slices of this many pixels. */
export const SLICE: i32 = 1 << 16;

let pixelsLeft: i32 = 0;

/**
 * Counts work on so many pixels, and may not return. A decoder's loop over a frame calls it once a row, or once for
 * each pixel, block or crack where those are slow. @inline
 */
export function pollDeadline(pixels: i32): void {
  pixelsLeft -= pixels;
  if (pixelsLeft >= 0) return;
  pixelsLeft = PIXELS_BETWEEN_CHECKS;
  checkDeadline();
}
