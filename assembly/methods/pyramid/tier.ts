// One tier of the pyramid. Tier k divides the frame into cells of 2^k pixels a side, and each connected piece of a
// cell is a node. Most cells are one whole piece, linked all round: they live in dense planes alone. The others also
// have a record for each piece.

import { ALL_CUT, Direction, HOLE, stepIndex } from '../../runtime/grid';
import { getF32, getI32, getU8, Pointer } from '../../runtime/mem';

/** A cell's first piece has the cell's index. Further pieces are numbered on from FIRST_EXTRA. */
export type Node = i32;
export const NO_NODE: Node = -1;

/** TIER_WORDS i32, laid out as below. */
export type Tier = Pointer;
export const WIDTH: i32 = 0;
export const HEIGHT: i32 = 1;
export const STRIDE: i32 = 2;
/** k. */
export const SCALE: i32 = 3;
export const FIRST_EXTRA: i32 = 4;
/** A byte for each node. In tier 0 it is the link mask; above, it holds HOLE, or the flags below. */
export const FLAGS: i32 = 5;
/** An i32 for each node: the address of its record, where it has one. In tier 0, any plane. */
export const RECORD_OF: i32 = 6;
/** An i32 for each node: its decoded level. While the pyramid is built, its parent. */
export const VALUES: i32 = 7;
/** An i32 for each node: the true mean of its pixels. The encoder's alone. */
export const MEANS: i32 = 8;
export const RECORDS: i32 = 9;
export const RECORD_COUNT: i32 = 10;
export const EXTRA_COUNT: i32 = 11;
/** The first Entry in the list of roots: nodes with no links, which have no parent and are coded on their own. */
export const ROOTS: i32 = 12;
/** An i32 for each node: the change of level from one cell to the next, eastward and southward. */
export const SLOPES_X: i32 = 13;
export const SLOPES_Y: i32 = 14;
/** A byte for each cell: not 0 if its details are coded. */
export const STATES: i32 = 15;
/** Four bytes for each node: its three quantised details, and the sum of its parent's magnitudes. */
export const NOTES: i32 = 16;
/** The most records that there is room for. */
export const CAPACITY: i32 = 17;
/** Room for a Patch, while a floor is painted. */
export const PATCH: i32 = 18;
export const TIER_WORDS: i32 = 24;

export const HAS_RECORD: i32 = 32;
/** The node is not a whole cell with four whole links. */
export const RAGGED: i32 = 1;
/** A child with any of these flags gives its parent a record. */
export const DISTURBED: i32 = ALL_CUT | HOLE;

/** RECORD_BYTES, of these i32 and f32. The records of one cell follow each other. */
export type Record = Pointer;
export const NODE: i32 = 0;
export const CELL: i32 = 1;
/** In the cell's first record: how many it has. */
export const PIECES: i32 = 2;
export const AREA: i32 = 3;
/** The centroid, in cells from the cell's centre. */
export const CENTER_X: i32 = 4;
export const CENTER_Y: i32 = 5;
export const FIRST_CHILD: i32 = 6;
export const LAST_CHILD: i32 = 7;
/** In a floor, the piece's pixels take the place of its children. */
export const UPPER_BOARD: i32 = FIRST_CHILD;
export const LOWER_BOARD: i32 = LAST_CHILD;
/** For each direction: the neighbour that shares the longest border, and that border's length in pixels. */
export const NEIGHBORS: i32 = 8;
export const BORDERS: i32 = 12;
export const RECORD_BYTES: i32 = 64;

/** Two i32 of a linked list: 4 * node + quadrant, and the next entry or 0. Bit 0 of a quadrant is east, and bit 1 south. */
export type Entry = Pointer;
export const ENTRY_BYTES: i32 = 8;

/** Decoded levels and slopes stay within this, so that the dense kernels cannot overflow. */
export const VALUE_LIMIT: f64 = 16777216;

/** @inline */
export function entryNode(entry: Entry): Node {
  return getI32(entry, 0) >> 2;
}

/** @inline */
export function entryQuadrant(entry: Entry): i32 {
  return getI32(entry, 0) & 3;
}

/** @inline */
export function nextEntry(entry: Entry): Entry {
  return getI32(entry, 1);
}

/** Where a quadrant's centre lies along one axis, in parent cells, given its bit for that axis. @inline */
export function quadrantOffset(bit: i32): f64 {
  return f64(bit) * 0.5 - 0.25;
}

/** @inline */
export function flagsOf(tier: Tier, node: Node): i32 {
  return getU8(getI32(tier, FLAGS), node);
}

// Whether a node has a record is hard to foresee, so these take no branch. Address 0 reads as a record of zeros.

/** The node's record, or 0. NO_NODE has none. @inline */
export function recordOf(tier: Tier, node: Node): Record {
  return field(tier, RECORD_OF, node) & ((flagsOf(tier, node) << clz(HAS_RECORD)) >> 31);
}

/** @inline */
export function recordAt(tier: Tier, index: i32): Record {
  return getI32(tier, RECORDS) + index * RECORD_BYTES;
}

/** @inline */
export function recordsEnd(tier: Tier): Record {
  return recordAt(tier, getI32(tier, RECORD_COUNT));
}

/** One of the tier's i32 arrays, at a node. @inline */
export function field(tier: Tier, array: i32, node: Node): i32 {
  return getI32(getI32(tier, array), node);
}

/** @inline */
export function areaOf(tier: Tier, record: Record): i32 {
  return getI32(record, AREA) | (i32(record === 0) << (2 * getI32(tier, SCALE)));
}

/** `axis` is CENTER_X or CENTER_Y. @inline */
export function centerOf(record: Record, axis: i32): f64 {
  return f64(getF32(record, axis));
}

/** @inline */
export function neighborOf(tier: Tier, node: Node, direction: Direction): Node {
  const record = recordOf(tier, node);
  const isCut = (flagsOf(tier, node) << (31 - direction)) >> 31;
  const adjacent = (node + stepIndex(direction, getI32(tier, STRIDE))) | isCut;
  return getI32(record, NEIGHBORS + direction) | (adjacent & -i32(record === 0));
}

/** The same, for a node that may be NO_NODE. @inline */
export function beyond(tier: Tier, node: Node, direction: Direction): Node {
  return neighborOf(tier, node, direction) | (node >> 31);
}

/** The first of the finer tier's cells that make up a cell. @inline */
export function firstChildCell(coarse: Tier, fine: Tier, cell: i32): i32 {
  const y = i32(cell / getI32(coarse, STRIDE));
  return (y * (getI32(fine, STRIDE) - getI32(coarse, STRIDE)) + cell) << (getI32(coarse, SCALE) - getI32(fine, SCALE));
}

/** @inline */
export function quadrantCell(fine: Tier, firstChild: i32, quadrant: i32): i32 {
  return firstChild + (quadrant & 1) + (quadrant >> 1) * getI32(fine, STRIDE);
}
