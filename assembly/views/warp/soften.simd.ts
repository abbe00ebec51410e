import { Pointer } from '../../runtime/mem';
import { View } from './layout';
import { colorsOf, heightOf, jumpOf, nearnessPlaneOf, strideOf, widthOf } from './view';

/** @inline */
function stepTo(neighbor: Pointer, own: v128): v128 {
  return f32x4.abs(f32x4.sub(v128.load(neighbor), own));
}

/** Two pixels, with 16 bits a channel. @inline */
function blurTwo(at: Pointer, rowBytes: i32): v128 {
  const beside = i16x8.add(v128.load8x8_u(at - 4), v128.load8x8_u(at + 4));
  const across = i16x8.add(v128.load8x8_u(at - rowBytes), v128.load8x8_u(at + rowBytes));
  const own = i16x8.add(i16x8.shl(v128.load8x8_u(at), 2), i16x8.splat(4));
  return i16x8.shr_u(i16x8.add(own, i16x8.add(beside, across)), 3);
}

export function softenContours(target: View, rgba: Pointer): void {
  const widthBytes = 4 * widthOf(target);
  const rowBytes = 4 * strideOf(target);
  const jump = f32x4.splat(jumpOf(target));
  for (let y = 0; y < heightOf(target); y++) {
    const nearnessRow = nearnessPlaneOf(target) + y * rowBytes;
    const colorRow = colorsOf(target) + y * rowBytes;
    for (let offset = 0; offset < widthBytes; offset += 16) {
      const at = nearnessRow + offset;
      const own = v128.load(at);
      const beside = f32x4.pmax(stepTo(at - 4, own), stepTo(at + 4, own));
      const onContour = f32x4.gt(
        f32x4.pmax(beside, f32x4.pmax(stepTo(at - rowBytes, own), stepTo(at + rowBytes, own))),
        jump,
      );
      let colors = v128.load(colorRow + offset);
      if (v128.any_true(onContour)) {
        const blurred = i8x16.narrow_i16x8_u(
          blurTwo(colorRow + offset, rowBytes),
          blurTwo(colorRow + offset + 8, rowBytes),
        );
        colors = v128.bitselect(blurred, colors, onContour);
      }
      v128.store(rgba + y * widthBytes + offset, colors);
    }
  }
}
