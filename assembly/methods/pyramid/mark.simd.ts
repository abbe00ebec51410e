import { HOLE } from '../../runtime/grid';
import { getI32 } from '../../runtime/mem';
import { DISTURBED, FLAGS, HEIGHT, RAGGED, STRIDE, Tier, WIDTH } from './tier';

/** Cells past the width have four children in the padding, so they come out as holes. */
export function markCells(coarse: Tier, fine: Tier): i32 {
  const fineStride = getI32(fine, STRIDE);
  const width = getI32(coarse, WIDTH);
  const bothHoles = i16x8.splat(i16(HOLE * 257));
  let ragged = 0;
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    const flags = getI32(coarse, FLAGS) + y * getI32(coarse, STRIDE);
    const row = getI32(fine, FLAGS) + 2 * y * fineStride;
    for (let x = 0; x < width; x += 8) {
      const upper = v128.load(row + 2 * x);
      const lower = v128.load(row + 2 * x + fineStride);
      const empty = i16x8.eq(v128.and(v128.and(upper, lower), bothHoles), bothHoles);
      const calm = i16x8.eq(v128.and(v128.or(upper, lower), i16x8.splat(i16(DISTURBED * 257))), i16x8.splat(0));
      const rough = v128.not(v128.or(empty, calm));
      const marks = v128.or(v128.and(empty, i16x8.splat(i16(HOLE))), v128.and(rough, i16x8.splat(i16(RAGGED))));
      v128.store64_lane(flags + x, i8x16.narrow_i16x8_u(marks, marks), 0);
      ragged += popcnt(i16x8.bitmask(rough));
    }
  }
  return ragged;
}
