import { pollDeadline } from '../../runtime/deadline';
import { CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, Plane } from '../../runtime/grid';
import { ANCHOR, AnchorMask } from './anchors';
import { GAIN, GAIN_SHIFT } from './format';
import { HALF } from './jacobi';

/** The pull of four neighbours on four pixels, and 0 where the link is cut or the pixel is an anchor. @inline */
function pullFrom(neighbors: v128, levels: v128, flags: v128, cut: i32): v128 {
  const open = i32x4.eq(v128.and(flags, i32x4.splat(cut | ANCHOR)), i32x4.splat(0));
  return v128.and(i32x4.sub(neighbors, levels), open);
}

export function sweep(from: Plane, to: Plane, mask: AnchorMask, height: i32, stride: i32): void {
  const rowBytes = stride << 2;
  const gain = i32x4.splat(GAIN);
  const half = i32x4.splat(HALF);
  for (let y = 0; y < height; y++) {
    pollDeadline(stride);
    for (const end = mask + stride; mask < end; mask += 4, from += 16, to += 16) {
      const west = v128.load(from - 4);
      const levels = v128.load(from);
      const east = v128.load(from, 4);
      const north = v128.load(from - rowBytes);
      const south = v128.load(from + rowBytes);
      const fourFlags = load<i32>(mask);
      let pull = i32x4.sub(i32x4.add(i32x4.add(west, east), i32x4.add(north, south)), i32x4.shl(levels, 2));
      if (fourFlags !== 0) {
        const flags = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(i32x4.splat(fourFlags)));
        pull = i32x4.add(
          i32x4.add(pullFrom(east, levels, flags, CUT_EAST), pullFrom(west, levels, flags, CUT_WEST)),
          i32x4.add(pullFrom(south, levels, flags, CUT_SOUTH), pullFrom(north, levels, flags, CUT_NORTH)),
        );
      }
      v128.store(to, i32x4.add(levels, i32x4.shr_s(i32x4.add(i32x4.mul(pull, gain), half), GAIN_SHIFT)));
    }
  }
}
