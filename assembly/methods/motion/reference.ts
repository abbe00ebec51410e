// Makes the frame before into a reference for this one.

import { pollDeadline } from '../../runtime/deadline';
import { Grid, gridHeight, gridStride, gridWidth, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { copyBytes, fillBytes, getI32, setI32 } from '../../runtime/mem';
import { fillSpan, moveSpan, nextChange } from './spans';

/**
 * Clamps a plane from 0 to MAX_LEVEL, and gives each hole the nearest measured level in its row, the left one on a tie.
 * Empty rows repeat the row above.
 */
export function fillHoles(output: Plane, plane: Plane, links: LinkMask, grid: Grid): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    const row = output + 4 * y * stride;
    const cuts = links + y * stride;
    moveSpan(row, plane + 4 * y * stride, stride, 0);
    for (let first = nextChange(cuts, 0, width, 0); first < width; ) {
      const end = nextChange(cuts, first, width, 1);
      const middle = first === 0 ? 0 : end === width ? end : (first + end + 1) >> 1;
      if (first > 0) fillSpan(row + 4 * first, getI32(row, first - 1), middle - first);
      if (end < width) fillSpan(row + 4 * middle, getI32(row, end), end - middle);
      else if (first === 0 && y === 0) fillBytes(row, 0, 4 * width);
      else if (first === 0) copyBytes(row, row - 4 * stride, 4 * width);
      first = nextChange(cuts, end, width, 0);
    }
  }
}

/** Each frame has its own range, so the levels of the last one become `level * gain + shift`. */
export function rescale(output: Plane, plane: Plane, grid: Grid, gain: f64, shift: f64): void {
  const width = gridWidth(grid);
  const isOffset = gain === 1 && shift === floor(shift) && abs(shift) <= f64(MAX_LEVEL);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    const row = y * gridStride(grid);
    if (isOffset) {
      moveSpan(output + 4 * row, plane + 4 * row, width, i32(shift));
      continue;
    }
    for (let i = row; i < row + width; i++)
      setI32(output, i, round(clampF64(f64(getI32(plane, i)) * gain + shift, 0, f64(MAX_LEVEL))));
  }
}
