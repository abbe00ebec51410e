// Makes the records of a tier from the nodes of the tier below.

import { ALL_CUT, Direction, EAST, HOLE, NORTH, SOUTH, stepIndex, WEST } from '../../runtime/grid';
import { getI32, Pointer, setF32, setI32, setU8 } from '../../runtime/mem';
import { newRecord, newWholeRecord, offerLink } from './pieces';
import {
  AREA,
  areaOf,
  BORDERS,
  CELL,
  CENTER_X,
  CENTER_Y,
  centerOf,
  ENTRY_BYTES,
  Entry,
  entryNode,
  entryQuadrant,
  FIRST_CHILD,
  FLAGS,
  firstChildCell,
  flagsOf,
  LAST_CHILD,
  NEIGHBORS,
  NO_NODE,
  NODE,
  Node,
  neighborOf,
  nextEntry,
  PIECES,
  quadrantCell,
  quadrantOffset,
  RECORD_BYTES,
  Record,
  ROOTS,
  recordOf,
  recordsEnd,
  SCALE,
  STRIDE,
  Tier,
  VALUES,
} from './tier';

let coarse: Tier = 0;
let fine: Tier = 0;
/** Of each fine node in a cell with records: at first its group in a union-find, and at last its parent. */
let parents: Pointer = 0;
let freeEntry: Entry = 0;
let entriesEnd: Entry = 0;
let lastRoot: Entry = 0;

/** The lists of children, and of the lower tier's roots, go into `entries`. */
export function startMerging(upper: Tier, lower: Tier, entries: Pointer, entryCount: i32): void {
  coarse = upper;
  fine = lower;
  parents = getI32(fine, VALUES);
  freeEntry = entries;
  entriesEnd = entries + entryCount * ENTRY_BYTES;
  lastRoot = 0;
  setI32(fine, ROOTS, 0);
}

/** @inline */
function hasLinks(node: Node): bool {
  const record = recordOf(fine, node);
  const level = getI32(record, BORDERS + EAST) | getI32(record, BORDERS + WEST);
  const upright = getI32(record, BORDERS + SOUTH) | getI32(record, BORDERS + NORTH);
  return (level | upright | (i32(record === 0) & i32(flagsOf(fine, node) !== ALL_CUT))) !== 0;
}

/** @inline */
function addEntry(node: Node, quadrant: i32): void {
  setI32(freeEntry, 0, 4 * node + quadrant);
  setI32(freeEntry, 1, 0);
  setI32(parents, node, node | (i32(hasLinks(node)) - 1));
  freeEntry += ENTRY_BYTES;
}

/** Makes an entry for each node of the cell's four children. False if there is no room. */
function listChildren(cell: i32): bool {
  const firstChild = firstChildCell(coarse, fine, cell);
  for (let quadrant = 0; quadrant < 4; quadrant++) {
    const child = quadrantCell(fine, firstChild, quadrant);
    if ((flagsOf(fine, child) & HOLE) !== 0) continue;
    const record = recordOf(fine, child);
    const pieces = getI32(record, PIECES) | i32(record === 0);
    if (freeEntry + pieces * ENTRY_BYTES > entriesEnd) return false;
    addEntry(child, quadrant);
    for (let piece = 1; piece < pieces; piece++) addEntry(getI32(record + piece * RECORD_BYTES, NODE), quadrant);
  }
  return true;
}

/** @inline */
function groupOf(node: Node): Node {
  let at = node;
  for (let above = getI32(parents, at); above !== at; above = getI32(parents, at)) {
    setI32(parents, at, getI32(parents, above));
    at = above;
  }
  return at;
}

/** @inline */
function join(node: Node, direction: Direction): void {
  const neighbor = neighborOf(fine, node, direction);
  if (neighbor !== NO_NODE && getI32(parents, neighbor) !== NO_NODE) setI32(parents, groupOf(node), groupOf(neighbor));
}

/** Leaves each child with its group in the second word of its entry: NO_NODE for a root. */
function groupChildren(first: Entry): void {
  for (let entry = first; entry < freeEntry; entry += ENTRY_BYTES) {
    if (getI32(parents, entryNode(entry)) === NO_NODE) continue;
    join(entryNode(entry), EAST + 2 * (entryQuadrant(entry) & 1));
    join(entryNode(entry), SOUTH + (entryQuadrant(entry) & 2));
  }
  for (let entry = first; entry < freeEntry; entry += ENTRY_BYTES) {
    setI32(entry, 1, getI32(parents, entryNode(entry)) === NO_NODE ? NO_NODE : groupOf(entryNode(entry)));
  }
}

/** Sums the area and the centroid, and tells the children their parent. */
function adoptChildren(record: Record): void {
  let area = 0;
  let x: f64 = 0;
  let y: f64 = 0;
  for (let entry = getI32(record, FIRST_CHILD); entry !== 0; entry = nextEntry(entry)) {
    const child = recordOf(fine, entryNode(entry));
    const share = areaOf(fine, child);
    area += share;
    x += f64(share) * (quadrantOffset(entryQuadrant(entry) & 1) + 0.5 * centerOf(child, CENTER_X));
    y += f64(share) * (quadrantOffset(entryQuadrant(entry) >> 1) + 0.5 * centerOf(child, CENTER_Y));
    setI32(parents, entryNode(entry), getI32(record, NODE));
  }
  setI32(record, AREA, area);
  setF32(record, CENTER_X, f32(x / f64(area)));
  setF32(record, CENTER_Y, f32(y / f64(area)));
}

/** Makes a record for each piece of a cell. False if there is no room. */
export function mergeCell(cell: i32): bool {
  const firstEntry = freeEntry;
  const firstRecord = recordsEnd(coarse);
  if (!listChildren(cell)) return false;
  groupChildren(firstEntry);
  setU8(getI32(coarse, FLAGS), cell, HOLE);
  for (let entry = firstEntry; entry < freeEntry; entry += ENTRY_BYTES) {
    const group = getI32(entry, 1);
    setI32(entry, 1, 0);
    if (group === NO_NODE) {
      if (lastRoot === 0) setI32(fine, ROOTS, entry);
      else setI32(lastRoot, 1, entry);
      lastRoot = entry;
    } else if (getI32(parents, group) >= 0) {
      const record = newRecord(coarse, cell, firstRecord);
      if (record === 0) return false;
      setI32(record, FIRST_CHILD, entry);
      setI32(record, LAST_CHILD, entry);
      // For now the group holds its record, negated.
      setI32(parents, group, -record);
    } else {
      const record = -getI32(parents, group);
      setI32(getI32(record, LAST_CHILD), 1, entry);
      setI32(record, LAST_CHILD, entry);
    }
  }
  for (let record = firstRecord, end = recordsEnd(coarse); record < end; record += RECORD_BYTES) adoptChildren(record);
  return true;
}

/** The same for a cell whose four children are whole and have all their links. */
export function mergeWhole(cell: i32): bool {
  const record = freeEntry + 4 * ENTRY_BYTES <= entriesEnd ? newWholeRecord(coarse, cell) : 0;
  if (record === 0) return false;
  const firstChild = firstChildCell(coarse, fine, cell);
  setI32(record, FIRST_CHILD, freeEntry);
  let offCenter = 0;
  for (let quadrant = 0; quadrant < 4; quadrant++, freeEntry += ENTRY_BYTES) {
    const child = quadrantCell(fine, firstChild, quadrant);
    setI32(freeEntry, 0, 4 * child + quadrant);
    setI32(freeEntry, 1, quadrant < 3 ? freeEntry + ENTRY_BYTES : 0);
    setI32(parents, child, cell);
    offCenter |= getI32(recordOf(fine, child), CENTER_X) | getI32(recordOf(fine, child), CENTER_Y);
  }
  // A whole child that was merged from ragged ones may have a centroid that rounding has moved off 0.
  if (offCenter !== 0) adoptChildren(record);
  return true;
}

/** Offers the parent of a child's neighbour in the next cell. @inline */
function offerAcross(record: Record, child: Node, direction: Direction): void {
  const across = neighborOf(fine, child, direction);
  const beside = getI32(record, CELL) + stepIndex(direction, getI32(coarse, STRIDE));
  const isPlain = -i32(flagsOf(coarse, beside) === 0);
  const neighbor = (beside & isPlain) | (getI32(parents, across) & ~isPlain) | (across >> 31);
  const own = recordOf(fine, child);
  const border = getI32(own, BORDERS + direction) | (i32(own === 0) << getI32(fine, SCALE));
  // An offer of no border changes nothing.
  offerLink(record, direction, neighbor, border & ~(neighbor >> 31));
}

/** Once every cell has its records. @inline */
export function linkMerged(record: Record): void {
  for (let direction = 0; direction < 4; direction++) {
    setI32(record, NEIGHBORS + direction, NO_NODE);
    setI32(record, BORDERS + direction, 0);
  }
  for (let entry = getI32(record, FIRST_CHILD); entry !== 0; entry = nextEntry(entry)) {
    offerAcross(record, entryNode(entry), WEST - 2 * (entryQuadrant(entry) & 1));
    offerAcross(record, entryNode(entry), NORTH - (entryQuadrant(entry) & 2));
  }
}
