// The loop filter. It leaves alone the tiles that were only moved, so that what stands still does not fade.

import { pollDeadline } from '../../runtime/deadline';
import { MAX_LEVEL, Plane } from '../../runtime/grid';
import { getU8 } from '../../runtime/mem';
import { DERING_LIMIT } from './format';
import { columns, putTile, rows, spareTile, step, width, windowAt, windowPitch } from './frame';
import { CODED, STEEP, stateAt, TileStates } from './residual';
import { deringTile, TILE } from './tile';
import { Vectors, vectorAt } from './vectors';

/** @inline */
function isAtSeam(vectors: Vectors, column: i32, row: i32): bool {
  const own = vectorAt(vectors, column, row);
  const across =
    (vectorAt(vectors, max(column - 1, 0), row) ^ own) | (vectorAt(vectors, min(column + 1, columns - 1), row) ^ own);
  const down =
    (vectorAt(vectors, column, max(row - 1, 0)) ^ own) | (vectorAt(vectors, column, min(row + 1, rows - 1)) ^ own);
  return (across | down) !== 0;
}

/** Works in place, tile after tile. */
export function dering(plane: Plane, vectors: Vectors, states: TileStates): void {
  const limit = i32(min(DERING_LIMIT * step, f64(MAX_LEVEL)));
  for (let row = 0; row < rows; row++) {
    pollDeadline(width);
    for (let column = 0; column < columns; column++) {
      const state = getU8(stateAt(states, column, row), 0);
      if ((state & CODED) === 0 && !((state & STEEP) !== 0 && isAtSeam(vectors, column, row))) continue;
      const window = windowAt(plane, TILE * column, TILE * row, 2);
      deringTile(spareTile(0), window, windowPitch, limit);
      putTile(plane, TILE * column, TILE * row, spareTile(0));
    }
  }
}
