// Finds the cells that stand still, and gives them as their target what they decoded to when they last changed.

import { Grid, gridHeight, gridStride, gridWidth, isHole, LinkMask, Plane } from '../../runtime/grid';
import { getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { CELL } from '../motion/field';

/** A record of the fields below. */
export type Steadying = Pointer;
export enum SteadyingField {
  source,
  links,
  reference,
  /** Each cell of the source as it was when it last changed. It is brought up to date. */
  seen,
  /** The last frame's target, which becomes this one's. */
  target,
  /** A byte for each cell, brought up to date too: 1 if it is held. */
  held,
}

/** In steps. A cell is held while no pixel changes by more than the first, and its mean not by more than the second. */
const MOST_CHANGE: f64 = 0.05;
const MOST_DRIFT: f64 = 0.008;
/** A pixel that was decoded more steps off than this, perhaps since it was a hole, gets another chance. */
const MOST_ERROR: f64 = 4;

let stride: i32 = 0;

/** `source` and `seen` point at the cell. */
function isUnchanged(source: Plane, seen: Plane, across: i32, down: i32, step: f64): bool {
  const most = i32(min(MOST_CHANGE * step, 1e6));
  let drift = 0;
  for (let row = 0; row < down * stride; row += stride) {
    for (let i = row; i < row + across; i++) {
      const change = getI32(source, i) - getI32(seen, i);
      if (abs(change) > most) return false;
      drift += change;
    }
  }
  return f64(abs(drift)) <= MOST_DRIFT * step * f64(across * down);
}

/** Returns the number of cells that are held. */
export function holdSteady(steadying: Steadying, grid: Grid, step: f64): i32 {
  stride = gridStride(grid);
  const source: Plane = getI32(steadying, SteadyingField.source);
  const links: LinkMask = getI32(steadying, SteadyingField.links);
  const seen: Plane = getI32(steadying, SteadyingField.seen);
  const target: Plane = getI32(steadying, SteadyingField.target);
  const held = getI32(steadying, SteadyingField.held);
  const mostError = i32(min(MOST_ERROR * step, 1e9));
  let count = 0;
  for (let top = 0, cell = 0; top < gridHeight(grid); top += CELL) {
    for (let left = 0; left < gridWidth(grid); left += CELL, cell++) {
      const corner = top * stride + left;
      const across = min(CELL, gridWidth(grid) - left);
      const down = min(CELL, gridHeight(grid) - top);
      const isHeld = isUnchanged(source + 4 * corner, seen + 4 * corner, across, down, step);
      const anchor = getU8(held, cell) !== 0 ? target : getI32(steadying, SteadyingField.reference);
      for (let row = corner; row < corner + down * stride; row += stride) {
        for (let i = row; i < row + across; i++) {
          const level = getI32(source, i);
          const isKept = isHeld && !isHole(links, i) && abs(getI32(anchor, i) - level) <= mostError;
          setI32(target, i, isKept ? getI32(anchor, i) : level);
          if (!isHeld) setI32(seen, i, level);
        }
      }
      setU8(held, cell, i32(isHeld));
      count += i32(isHeld);
    }
  }
  return count;
}
