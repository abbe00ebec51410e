import { Pointer, setI32 } from '../../runtime/mem';
import { disputedShare } from './blend';
import { View } from './layout';
import { jumpOf, nearnessPlaneOf, strideOf, warpedOf, widthOf } from './view';

export function blendRow(first: View, second: View, target: View, y: i32, share: i32, shares: Pointer): void {
  const offset = 4 * y * strideOf(target);
  const firstRow = warpedOf(first) + offset;
  const secondRow = warpedOf(second) + offset;
  const merged = nearnessPlaneOf(target) + offset;
  const jump = f32x4.splat(min(jumpOf(first), jumpOf(second)));
  for (let x = 0, end = widthOf(target); x < end; x += 4) {
    const a = v128.load(firstRow + 4 * x);
    const b = v128.load(secondRow + 4 * x);
    v128.store(merged + 4 * x, f32x4.max(a, b));
    v128.store(shares + 4 * x, i32x4.splat(share));
    for (let lanes = i32x4.bitmask(f32x4.gt(f32x4.abs(f32x4.sub(a, b)), jump)); lanes !== 0; lanes &= lanes - 1) {
      const at = x + ctz(lanes);
      setI32(shares, at, disputedShare(first, second, target, at, y, share));
    }
  }
}
