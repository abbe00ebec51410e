import { CUT_EAST, CUT_SOUTH, Grid, gridHeight, gridStride, LinkMask, Plane } from '../runtime/grid';
import { Pointer } from '../runtime/mem';

/** @inline */
function fourJumps(at: Pointer, offset: i32, shift: i32): v128 {
  return i32x4.shr_u(i32x4.abs(i32x4.sub(v128.load(at + offset), v128.load(at))), shift);
}

/** The jumps of 16 pixels to the neighbours `offset` bytes on, as saturated bytes, and 0 where `cut` is set. @inline */
function linkedJumps(at: Pointer, offset: i32, shift: i32, cuts: v128, cut: i32): v128 {
  const low = i16x8.narrow_i32x4_s(fourJumps(at, offset, shift), fourJumps(at + 16, offset, shift));
  const high = i16x8.narrow_i32x4_s(fourJumps(at + 32, offset, shift), fourJumps(at + 48, offset, shift));
  return v128.and(i8x16.narrow_i16x8_u(low, high), i8x16.eq(v128.and(cuts, i8x16.splat(i8(cut))), i8x16.splat(0)));
}

export function measureJumps(
  strengths: Pointer,
  plane: Plane,
  links: LinkMask,
  grid: Grid,
  least: i32,
  shift: i32,
): void {
  const stride = gridStride(grid);
  const count = gridHeight(grid) * stride;
  const floor = i8x16.splat(i8(least));
  for (let pixel = 0; pixel < count; pixel += 16) {
    const cuts = v128.load(links + pixel);
    const at = plane + 4 * pixel;
    const strength = i8x16.max_u(
      linkedJumps(at, 4, shift, cuts, CUT_EAST),
      linkedJumps(at, 4 * stride, shift, cuts, CUT_SOUTH),
    );
    v128.store(strengths + pixel, v128.and(strength, i8x16.ge_u(strength, floor)));
  }
}
