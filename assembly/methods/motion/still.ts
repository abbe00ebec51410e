// The pyramid spreads a residual over the whole frame, which would make what stands still drift and shimmer.

import { pollDeadline } from '../../runtime/deadline';
import { LinkMask, Plane } from '../../runtime/grid';
import { getI32 } from '../../runtime/mem';
import { CELL, cellAt, columns, FRONT, field, height, levelsOf, MODE, reference, rows, stride, WHOLE } from './field';
import { LEAST_CHANGE } from './format';
import { differsBy, moveRows } from './spans';

/** Puts the reference back in the cells that have no motion and have hardly changed. */
export function keepStill(plane: Plane, links: LinkMask): void {
  const least = levelsOf(LEAST_CHANGE);
  for (let row = 0; row < rows; row++) {
    pollDeadline(CELL * stride);
    const count = min(CELL, height - CELL * row);
    for (let column = 0; column < columns; column++) {
      const cell = cellAt(field, column, row);
      if (getI32(cell, MODE) !== WHOLE || getI32(cell, FRONT) !== 0) continue;
      const corner = CELL * (row * stride + column);
      if (!differsBy(plane + 4 * corner, reference + 4 * corner, links + corner, count, stride, least))
        moveRows(plane + 4 * corner, 4 * stride, reference + 4 * corner, 4 * stride, count, 0);
    }
  }
}
