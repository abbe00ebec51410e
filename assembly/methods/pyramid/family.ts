// The children of the node being coded, gathered by quadrant, and the orthonormal basis of its details.

import { getF64, getI32, Pointer, setF64, setI32 } from '../../runtime/mem';
import {
  areaOf,
  ENTRY_BYTES,
  Entry,
  entryNode,
  entryQuadrant,
  FIRST_CHILD,
  field,
  firstChildCell,
  MEANS,
  NO_NODE,
  Node,
  nextEntry,
  quadrantCell,
  recordOf,
  Tier,
  VALUES,
} from './tier';

/** FAMILY_BYTES: the f64 arrays below, each with an element for each quadrant; then the i32 ones. */
export type Family = Pointer;
export const AREAS: i32 = 0;
/** The area times the mean of (true - decoded). The encoder's alone. */
const ERRORS = 4;
/** What the coded details add to the children. */
export const CHANGES: i32 = 8;
/** Three vectors: east against west, south against north, and the diagonals against each other. */
const BASIS = 12;
/** The largest child, or NO_NODE. */
const HEIRS = 48;
const COARSE = 52;
const FINE = 53;
const PARENT = 54;
/** The first Entry of its children, which are in the order of their quadrants. */
const CHILDREN = 55;
/** A plain cell's children are listed here, since it has no list of its own. */
const PLAIN_ENTRIES_OFFSET = 4 * (CHILDREN + 1);
export const FAMILY_BYTES: i32 = PLAIN_ENTRIES_OFFSET + 4 * ENTRY_BYTES;

export const DETAILS: i32 = 3;

export function setTiers(family: Family, coarse: Tier, fine: Tier): void {
  setI32(family, COARSE, coarse);
  setI32(family, FINE, fine);
}

/** @inline */
export function coarseOf(family: Family): Tier {
  return getI32(family, COARSE);
}

/** @inline */
export function fineOf(family: Family): Tier {
  return getI32(family, FINE);
}

/** @inline */
export function parentOf(family: Family): Node {
  return getI32(family, PARENT);
}

/** @inline */
export function childrenOf(family: Family): Entry {
  return getI32(family, CHILDREN);
}

/** @inline */
export function heirOf(family: Family, quadrant: i32): Node {
  return getI32(family, HEIRS + quadrant);
}

/** @inline */
function basisAt(family: Family, detail: i32, quadrant: i32): f64 {
  return getF64(family, BASIS + 4 * detail + quadrant);
}

/** @inline */
function haarSign(detail: i32, quadrant: i32): f64 {
  // A bit for each quadrant of each vector, set where it is positive.
  return f64(((0x9ca >> (4 * detail + quadrant)) & 1) * 2 - 1);
}

/** @inline */
function listPlainChildren(family: Family, cell: i32): Entry {
  const fine = fineOf(family);
  const firstChild = firstChildCell(coarseOf(family), fine, cell);
  const entries = family + PLAIN_ENTRIES_OFFSET;
  for (let quadrant = 0; quadrant < 4; quadrant++) {
    setI32(entries, 2 * quadrant, 4 * quadrantCell(fine, firstChild, quadrant) + quadrant);
    setI32(entries, 2 * quadrant + 1, quadrant < 3 ? entries + (quadrant + 1) * ENTRY_BYTES : 0);
  }
  return entries;
}

/** Makes it the family of a node in `cell`. Returns how many children share a quadrant with an earlier one, or -1 for an only child. */
export function gatherFamily(family: Family, parent: Node, cell: i32, encoding: bool): i32 {
  const fine = fineOf(family);
  const record = recordOf(coarseOf(family), parent);
  const children = record !== 0 ? getI32(record, FIRST_CHILD) : listPlainChildren(family, cell);
  if (nextEntry(children) === 0) return -1;
  setI32(family, PARENT, parent);
  setI32(family, CHILDREN, children);
  for (let quadrant = 0; quadrant < 4; quadrant++) {
    setF64(family, AREAS + quadrant, 0);
    setF64(family, ERRORS + quadrant, 0);
    setF64(family, CHANGES + quadrant, 0);
    setI32(family, HEIRS + quadrant, NO_NODE);
  }
  let twins = 0;
  let largest: f64 = 0;
  for (let entry = children; entry !== 0; entry = nextEntry(entry)) {
    const child = entryNode(entry);
    const quadrant = entryQuadrant(entry);
    const area = f64(areaOf(fine, recordOf(fine, child)));
    const isTwin = heirOf(family, quadrant) !== NO_NODE;
    twins += i32(isTwin);
    if (!isTwin || area > largest) {
      largest = area;
      setI32(family, HEIRS + quadrant, child);
    }
    setF64(family, AREAS + quadrant, getF64(family, AREAS + quadrant) + area);
    if (!encoding) continue;
    const error = f64(field(fine, MEANS, child) - field(fine, VALUES, child));
    setF64(family, ERRORS + quadrant, getF64(family, ERRORS + quadrant) + area * error);
  }
  return twins;
}

/** The inner product, weighted by area, of two vectors that start at these f64 of the family. @inline */
function overlap(family: Family, first: i32, second: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < 4; i++) sum += getF64(family, AREAS + i) * getF64(family, first + i) * getF64(family, second + i);
  return sum;
}

/** Gram-Schmidt on the Haar vectors. Returns a bit for each that is left: one fewer than the quadrants in use. */
export function makeBasis(family: Family, area: f64, isWhole: bool): i32 {
  if (isWhole) {
    const size = 1 / sqrt(area);
    for (let i = 0; i < 4 * DETAILS; i++) setF64(family, BASIS + i, haarSign(0, i) * size);
    return (1 << DETAILS) - 1;
  }
  let present = 0;
  for (let detail = 0; detail < DETAILS; detail++) {
    const vector = BASIS + 4 * detail;
    let mean: f64 = 0;
    for (let i = 0; i < 4; i++) mean += getF64(family, AREAS + i) * haarSign(detail, i);
    mean /= area;
    for (let i = 0; i < 4; i++) setF64(family, vector + i, haarSign(detail, i) - mean);
    for (let earlier = BASIS; earlier < vector; earlier += 4) {
      const share = overlap(family, vector, earlier);
      for (let i = 0; i < 4; i++)
        setF64(family, vector + i, getF64(family, vector + i) - share * getF64(family, earlier + i));
    }
    // Areas are whole numbers, so a vector that is not in the span of the others keeps a square length of 1 or more.
    const squared = overlap(family, vector, vector);
    const scale = squared > 0.01 ? 1 / sqrt(squared) : 0;
    for (let i = 0; i < 4; i++) setF64(family, vector + i, getF64(family, vector + i) * scale);
    present |= i32(scale !== 0) << detail;
  }
  return present;
}

/** The true coefficient of what is still missing from the children. @inline */
export function trueDetail(family: Family, detail: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < 4; i++) sum += getF64(family, ERRORS + i) * basisAt(family, detail, i);
  return sum;
}

/** @inline */
export function addDetail(family: Family, detail: i32, coefficient: f64): void {
  for (let i = 0; i < 4; i++)
    setF64(family, CHANGES + i, getF64(family, CHANGES + i) + coefficient * basisAt(family, detail, i));
}
