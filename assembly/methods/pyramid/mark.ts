// Sorts the cells of a new tier into plain ones, empty ones, and those that need records.

import { pollDeadline } from '../../runtime/deadline';
import { HOLE } from '../../runtime/grid';
import { getI32, getU8, setU8 } from '../../runtime/mem';
import { DISTURBED, FLAGS, HEIGHT, RAGGED, STRIDE, Tier, WIDTH } from './tier';

/** Sets each cell's flags to 0, HOLE or RAGGED, in a plane that is filled with HOLE. Returns how many are RAGGED. */
export function markCells(coarse: Tier, fine: Tier): i32 {
  const fineStride = getI32(fine, STRIDE);
  let ragged = 0;
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    pollDeadline(getI32(coarse, WIDTH));
    const flags = getI32(coarse, FLAGS) + y * getI32(coarse, STRIDE);
    const upper = getI32(fine, FLAGS) + 2 * y * fineStride;
    const lower = upper + fineStride;
    for (let x = 0; x < getI32(coarse, WIDTH); x++) {
      const a = getU8(upper, 2 * x);
      const b = getU8(upper, 2 * x + 1);
      const c = getU8(lower, 2 * x);
      const d = getU8(lower, 2 * x + 1);
      const mark = (a & b & c & d & HOLE) !== 0 ? HOLE : ((a | b | c | d) & DISTURBED) !== 0 ? RAGGED : 0;
      setU8(flags, x, mark);
      ragged += mark & RAGGED;
    }
  }
  return ragged;
}
