// A floor is a lowest tier with cells of 4 or 8 pixels a side, for streams that need no finer details. Most nodes of a
// pyramid lie below that, so it saves most of the work.

import { Plane } from '../../runtime/grid';
import { round } from '../../runtime/math';
import { getI32, getU8, setI32 } from '../../runtime/mem';
import { Board, paintBoards } from './board';
import { wholeBoard } from './flood';
import { middleOf, toValue } from './records';
import {
  AREA,
  CELL,
  FLAGS,
  field,
  firstChildCell,
  HEIGHT,
  LOWER_BOARD,
  MEANS,
  NODE,
  RECORD_BYTES,
  recordAt,
  recordsEnd,
  SCALE,
  SLOPES_X,
  SLOPES_Y,
  STRIDE,
  Tier,
  UPPER_BOARD,
  VALUES,
  WIDTH,
} from './tier';

function sumBoard(plane: Plane, stride: i32, board: Board): i32 {
  let sum = 0;
  for (let rest = board; rest !== 0; rest &= rest - 1)
    sum += getI32(plane, (ctz(rest) >> 3) * stride + (ctz(rest) & 7));
  return sum;
}

/** Gives each record of a floor the mean of its pixels. */
export function averageBoards(tier: Tier, pixels: Tier): void {
  const stride = getI32(pixels, STRIDE);
  for (let record = recordAt(tier, 0), end = recordsEnd(tier); record < end; record += RECORD_BYTES) {
    const plane = getI32(pixels, MEANS) + 4 * firstChildCell(tier, pixels, getI32(record, CELL));
    const sum =
      sumBoard(plane, stride, getI32(record, UPPER_BOARD)) +
      sumBoard(plane + 16 * stride, stride, getI32(record, LOWER_BOARD));
    setI32(getI32(tier, MEANS), getI32(record, NODE), round(f64(sum) / f64(getI32(record, AREA))));
  }
}

/** Each plain cell becomes the quadratic that agrees with `expandCells`, and bends as its neighbours do. */
function paintCells(tier: Tier, pixels: Tier): void {
  const scale = getI32(tier, SCALE);
  const row = getI32(tier, STRIDE);
  const stride = getI32(pixels, STRIDE);
  for (let y = 0; y < getI32(tier, HEIGHT); y++) {
    for (let x = 0; x < getI32(tier, WIDTH); x++) {
      const cell = y * row + x;
      if (getU8(getI32(tier, FLAGS), cell) !== 0) continue;
      const values = getI32(tier, VALUES) + 4 * cell;
      const slopesX = getI32(tier, SLOPES_X) + 4 * cell;
      const slopesY = getI32(tier, SLOPES_Y) + 4 * cell;
      const level = getI32(values, 0);
      paintBoards(
        getI32(pixels, VALUES) + ((4 * (y * stride + x)) << scale),
        stride,
        scale,
        wholeBoard(scale),
        scale === 3 ? -1 : 0,
        level,
        (22 * getI32(slopesX, 0) - 3 * (getI32(slopesX, -1) + getI32(slopesX, 1))) >> 4,
        (22 * getI32(slopesY, 0) - 3 * (getI32(slopesY, -row) + getI32(slopesY, row))) >> 4,
        getI32(values, -1) + getI32(values, 1) - 2 * level,
        getI32(values, -row) + getI32(values, row) - 2 * level,
        (getI32(slopesX, row) - getI32(slopesX, -row) + getI32(slopesY, 1) - getI32(slopesY, -1)) >> 6,
      );
    }
  }
}

/** Makes the pixels from a floor that has its slopes. Records become planes. */
export function paintFloor(tier: Tier, pixels: Tier): void {
  paintCells(tier, pixels);
  for (let record = recordAt(tier, 0), end = recordsEnd(tier); record < end; record += RECORD_BYTES) {
    paintBoards(
      getI32(pixels, VALUES) + 4 * firstChildCell(tier, pixels, getI32(record, CELL)),
      getI32(pixels, STRIDE),
      getI32(tier, SCALE),
      getI32(record, UPPER_BOARD),
      getI32(record, LOWER_BOARD),
      toValue(middleOf(tier, record)),
      field(tier, SLOPES_X, getI32(record, NODE)),
      field(tier, SLOPES_Y, getI32(record, NODE)),
      0,
      0,
      0,
    );
  }
}

/**
 * What a floor misses. Called for scales 1, 2 and so on, on a plane of errors with zeros in its holes and padding: takes
 * one Haar step in place, and returns how far the details' squares exceed `least`, in sum.
 */
export function missedEnergy(errors: Plane, width: i32, height: i32, stride: i32, scale: i32, least: f64): f64 {
  const half = 1 << (scale - 1);
  // Each sample holds the sum of half² pixels.
  const area = f64(1 << (2 * scale));
  const threshold = least * area;
  let missed: f64 = 0;
  for (let y = 0; y < height; y += 2 * half) {
    const upper = errors + 4 * y * stride;
    const lower = errors + 4 * min(y + half, height) * stride;
    for (let x = 0; x < width; x += 2 * half) {
      const a = getI32(upper, x);
      const b = getI32(upper, x + half);
      const c = getI32(lower, x);
      const d = getI32(lower, x + half);
      setI32(upper, x, i32(a + b + c + d));
      const across = f64(b) - f64(a) + f64(d) - f64(c);
      const down = f64(c) + f64(d) - f64(a) - f64(b);
      const twist = f64(a) - f64(b) + f64(d) - f64(c);
      if (across * across > threshold) missed += across * across - threshold;
      if (down * down > threshold) missed += down * down - threshold;
      if (twist * twist > threshold) missed += twist * twist - threshold;
    }
  }
  return missed / area;
}
