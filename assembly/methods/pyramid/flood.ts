// Makes the records of a floor straight from the pixels' links. A piece is two boards, the second empty in a 4×4 cell.

import {
  CUT_EAST,
  CUT_NORTH,
  CUT_SOUTH,
  CUT_WEST,
  Direction,
  EAST,
  HOLE,
  NORTH,
  SOUTH,
  stepIndex,
  WEST,
} from '../../runtime/grid';
import { getI32, setF32, setI32 } from '../../runtime/mem';
import { Board, boardOf } from './board';
import { newRecord, newWholeRecord, offerLink } from './pieces';
import {
  AREA,
  BORDERS,
  CELL,
  CENTER_X,
  CENTER_Y,
  FLAGS,
  firstChildCell,
  HEIGHT,
  LOWER_BOARD,
  NEIGHBORS,
  NO_NODE,
  NODE,
  PIECES,
  RECORD_BYTES,
  Record,
  recordOf,
  recordsEnd,
  SCALE,
  STRIDE,
  Tier,
  UPPER_BOARD,
} from './tier';

const FIRST_COLUMN: Board = 0x01010101;

/** The upper board of a whole cell. @inline */
function wholeBoard(scale: i32): Board {
  return scale === 3 ? -1 : 15 * FIRST_COLUMN;
}

/** A bit for each of the pixels along one side of the cell, in an order that opposite sides share. @inline */
function edgeOf(upper: Board, lower: Board, direction: Direction, scale: i32): i32 {
  if (direction === NORTH) return upper & 255;
  if (direction === SOUTH) return (scale === 3 ? lower : upper) >>> 24;
  const column = direction === EAST ? (1 << scale) - 1 : 0;
  return ((upper >> column) & FIRST_COLUMN) | (((lower >> column) & FIRST_COLUMN) << 1);
}

/** Adds the pixels that are linked to those of `board`. The carry of a sum goes east along a whole run of links. @inline */
function spread(board: Board, east: Board, south: Board): Board {
  const along = board | (i32((board & east) + east) ^ east) | ((board >>> 1) & east);
  return along | ((along & south) << 8) | ((along >>> 8) & south);
}

/** The sum of the pixels' coordinates along one axis, given the boards on which each bit of that coordinate is set. @inline */
function momentOf(board: Board, ones: Board, twos: Board, fours: Board): i32 {
  return popcnt(board & ones) + 2 * popcnt(board & twos) + 4 * popcnt(board & fours);
}

/** @inline */
function setShape(record: Record, upper: Board, lower: Board, scale: i32): void {
  const area = popcnt(upper) + popcnt(lower);
  const x =
    momentOf(upper, ~0x55555555, ~0x33333333, ~0x0f0f0f0f) + momentOf(lower, ~0x55555555, ~0x33333333, ~0x0f0f0f0f);
  const y = momentOf(upper, ~0x00ff00ff, ~0xffff, 0) + momentOf(lower, ~0x00ff00ff, ~0xffff, -1);
  const middle = area * ((1 << scale) - 1);
  setI32(record, UPPER_BOARD, upper);
  setI32(record, LOWER_BOARD, lower);
  setI32(record, AREA, area);
  setF32(record, CENTER_X, f32(f64(2 * x - middle) / f64(area << (scale + 1))));
  setF32(record, CENTER_Y, f32(f64(2 * y - middle) / f64(area << (scale + 1))));
}

/**
 * Makes a record for each piece of a cell. Until they are linked, their BORDERS hold the edges' pixels that have a link
 * outward. False if there is no room.
 */
export function floodCell(tier: Tier, pixels: Tier, cell: i32): bool {
  const scale = getI32(tier, SCALE);
  const stride = getI32(pixels, STRIDE);
  const first = firstChildCell(tier, pixels, cell);
  const hasLower = scale === 3 && first + 4 * stride < getI32(pixels, HEIGHT) * stride;
  const above = getI32(pixels, FLAGS) + first;
  const below = hasLower ? above + 4 * stride : above;
  const upperEast = ~boardOf(above, stride, CUT_EAST);
  const lowerEast = ~boardOf(below, stride, CUT_EAST);
  const upperSouth = ~boardOf(above, stride, CUT_SOUTH);
  const lowerSouth = ~boardOf(below, stride, CUT_SOUTH);
  const upperWest = ~boardOf(above, stride, CUT_WEST);
  const lowerWest = ~boardOf(below, stride, CUT_WEST);
  const upperNorth = ~boardOf(above, stride, CUT_NORTH);
  const inner = wholeBoard(scale) & ~(FIRST_COLUMN << ((1 << scale) - 1));
  const between = hasLower ? upperSouth : 0;
  const firstRecord = recordsEnd(tier);

  let upperRest = wholeBoard(scale) & ~boardOf(above, stride, HOLE);
  let lowerRest = hasLower ? ~boardOf(below, stride, HOLE) : 0;
  while ((upperRest | lowerRest) !== 0) {
    let upper = upperRest & -upperRest;
    let lower = upper !== 0 ? 0 : lowerRest & -lowerRest;
    for (let grown = 1; grown !== 0; ) {
      const nextUpper = spread(upper | ((lower << 24) & between), upperEast & inner, upperSouth);
      const nextLower = spread(lower | ((upper & between) >>> 24), lowerEast & inner, lowerSouth);
      grown = (nextUpper ^ upper) | (nextLower ^ lower);
      upper = nextUpper;
      lower = nextLower;
    }
    upperRest &= ~upper;
    lowerRest &= ~lower;
    const record = newRecord(tier, cell, firstRecord);
    if (record === 0) return false;
    setShape(record, upper, lower, scale);
    setI32(record, BORDERS + EAST, edgeOf(upper & upperEast, lower & lowerEast, EAST, scale));
    setI32(record, BORDERS + SOUTH, edgeOf(upper & upperSouth, lower & lowerSouth, SOUTH, scale));
    setI32(record, BORDERS + WEST, edgeOf(upper & upperWest, lower & lowerWest, WEST, scale));
    setI32(record, BORDERS + NORTH, edgeOf(upper & upperNorth, 0, NORTH, scale));
  }
  return true;
}

/** The same for a cell whose pixels have all their links. */
export function floodWhole(tier: Tier, cell: i32): bool {
  const record = newWholeRecord(tier, cell);
  if (record === 0) return false;
  const scale = getI32(tier, SCALE);
  const lower = scale === 3 ? -1 : 0;
  setI32(record, UPPER_BOARD, wholeBoard(scale));
  setI32(record, LOWER_BOARD, lower);
  for (let direction = 0; direction < 4; direction++)
    setI32(record, BORDERS + direction, edgeOf(wholeBoard(scale), lower, direction, scale));
  return true;
}

/** @inline */
function linkSide(tier: Tier, record: Record, direction: Direction): void {
  const edge = getI32(record, BORDERS + direction);
  const beside = getI32(record, CELL) + stepIndex(direction, getI32(tier, STRIDE));
  const first = recordOf(tier, beside);
  const pieces = first !== 0 ? getI32(first, PIECES) : 1;
  const isSimple = pieces === 1 && edge !== 0;
  setI32(record, NEIGHBORS + direction, isSimple ? beside : NO_NODE);
  setI32(record, BORDERS + direction, isSimple ? popcnt(edge) : 0);
  if (pieces === 1) return;
  for (let other = first; other < first + pieces * RECORD_BYTES; other += RECORD_BYTES) {
    const facing = edgeOf(getI32(other, UPPER_BOARD), getI32(other, LOWER_BOARD), direction ^ 2, getI32(tier, SCALE));
    offerLink(record, direction, getI32(other, NODE), popcnt(edge & facing));
  }
}

/** Once every cell has its records. */
export function linkFlooded(tier: Tier, record: Record): void {
  linkSide(tier, record, EAST);
  linkSide(tier, record, SOUTH);
  linkSide(tier, record, WEST);
  linkSide(tier, record, NORTH);
}
