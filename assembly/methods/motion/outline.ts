// Finds the contours of a prediction, as the hint for coding the frame's own.

import { Ridges } from '../../contours/alignment';
import { Corner } from '../../contours/chains';
import { pollDeadline } from '../../runtime/deadline';
import { Direction, EAST, Plane, SOUTH, stepIndex } from '../../runtime/grid';
import { getI32, getU8, Pointer, setU8 } from '../../runtime/mem';
import { height, levelsOf, stride, width } from './field';
import { LEAST_RIDGE } from './format';
import { nextJump } from './spans';

/** The jump from the pixel before to this one, if it stands out from the slope on at least one side; otherwise 0. */
function salientJump(plane: Plane, marks: Pointer, x: i32, y: i32, isAcross: bool, least: i32): i32 {
  const pixel = y * stride + x;
  const gap = isAcross ? 1 : stride;
  const position = isAcross ? x : y;
  const size = isAcross ? width : height;
  if ((getU8(marks, pixel) | getU8(marks, pixel - gap)) !== 0) return 0;
  const jump = getI32(plane, pixel) - getI32(plane, pixel - gap);
  const before = position > 1 ? abs(getI32(plane, pixel - gap) - getI32(plane, pixel - 2 * gap)) : 0;
  const after = position < size - 1 ? abs(getI32(plane, pixel + gap) - getI32(plane, pixel)) : 0;
  return abs(jump) - 2 * min(before, after) > least ? jump : 0;
}

/** Adds a crack whose left side is higher by `jump`, unless that is 0. */
function addCrack(ridges: Ridges, corner: Corner, direction: Direction, jump: i32): void {
  if (jump === 0) return;
  const end = corner + stepIndex(direction, stride);
  setU8(ridges, corner, getU8(ridges, corner) | ((jump > 0 ? 1 : 16) << direction));
  setU8(ridges, end, getU8(ridges, end) | ((jump > 0 ? 16 : 1) << (direction ^ 2)));
}

/** `ridges` is zeroed. Pixels that are marked have no prediction, and so no contours. */
export function outline(ridges: Ridges, plane: Plane, marks: Pointer): void {
  const least = levelsOf(LEAST_RIDGE);
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    const row = plane + 4 * y * stride;
    for (let x = nextJump(row, stride, 0, width, least); x < width; x = nextJump(row, stride, x + 1, width, least)) {
      const pixel = y * stride + x;
      const level = getI32(plane, pixel);
      if (x > 0 && abs(level - getI32(plane, pixel - 1)) > least) {
        addCrack(ridges, pixel, SOUTH, salientJump(plane, marks, x, y, true, least));
      }
      if (y > 0 && abs(level - getI32(plane, pixel - stride)) > least) {
        addCrack(ridges, pixel, EAST, -salientJump(plane, marks, x, y, false, least));
      }
    }
  }
}
