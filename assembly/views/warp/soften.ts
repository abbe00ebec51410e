// A z-buffer draws contours harder than any lens does, so the last step blurs them slightly.

import { getF32, getI32, Pointer, setI32 } from '../../runtime/mem';
import { View } from './layout';
import { colorsOf, heightOf, jumpOf, nearnessPlaneOf, strideOf, widthOf } from './view';

const EVEN_BYTES = 0x00ff00ff;

/** Half the pixel and an eighth of each neighbour, for the two channels that `shift` brings to the even bytes. @inline */
function blurPair(colors: Pointer, pixel: i32, stride: i32, shift: i32): i32 {
  const beside =
    ((getI32(colors, pixel - 1) >> shift) & EVEN_BYTES) + ((getI32(colors, pixel + 1) >> shift) & EVEN_BYTES);
  const above = (getI32(colors, pixel - stride) >> shift) & EVEN_BYTES;
  const below = (getI32(colors, pixel + stride) >> shift) & EVEN_BYTES;
  const own = (getI32(colors, pixel) >> shift) & EVEN_BYTES;
  return (((4 * own + beside + above + below + 0x00040004) >> 3) & EVEN_BYTES) << shift;
}

/** Writes the target's colours as rows of RGBA. */
export function softenContours(target: View, rgba: Pointer): void {
  const width = widthOf(target);
  const stride = strideOf(target);
  const colors = colorsOf(target);
  const plane = nearnessPlaneOf(target);
  const jump = jumpOf(target);
  for (let y = 0; y < heightOf(target); y++) {
    for (let x = 0; x < width; x++) {
      const pixel = y * stride + x;
      const own = getF32(plane, pixel);
      const onContour =
        abs(f32(getF32(plane, pixel - 1) - own)) > jump ||
        abs(f32(getF32(plane, pixel + 1) - own)) > jump ||
        abs(f32(getF32(plane, pixel - stride) - own)) > jump ||
        abs(f32(getF32(plane, pixel + stride) - own)) > jump;
      const color = onContour
        ? blurPair(colors, pixel, stride, 0) | blurPair(colors, pixel, stride, 8)
        : getI32(colors, pixel);
      setI32(rgba, y * width + x, color);
    }
  }
}
