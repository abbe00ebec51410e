// The order in which a tier's nodes are coded.
//
// Only active cells are. Roughness activates a cell, and so does a detail in its parent or in a cell before it. The
// encoder can also signal a quiet cell, by sending the distance to it.

import { pollDeadline } from '../../runtime/deadline';
import { isDecoding } from '../../runtime/entropy/coder';
import { codeMagnitude, MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { HOLE } from '../../runtime/grid';
import { fillBytes, getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { ACTIVE, NOTABLE } from './dense';
import { flagsOf, HEIGHT, NO_NODE, NODE, Node, PIECES, RECORD_BYTES, recordOf, STATES, STRIDE, Tier } from './tier';

/** SCAN_BYTES, of these i32. */
export type Scan = Pointer;
const TIER = 0;
const CURRENT_CELL = 1;
/** The next cell to be signalled, or the tier's end. */
const SIGNALLED_CELL = 2;
/** The records of the current cell that are still to come: the first, and their end. */
const NEXT_RECORD = 3;
const RECORDS_END = 4;
/** For the distances, throughout the stream. */
const COUNTERS = 5;
export const SCAN_BYTES: i32 = 4 * (COUNTERS + MAGNITUDE_CONTEXTS);

/** Once for a stream. */
export function resetScan(scan: Scan): void {
  fillBytes(scan, 0, SCAN_BYTES);
}

export function startScan(scan: Scan, tier: Tier): void {
  setI32(scan, TIER, tier);
  setI32(scan, CURRENT_CELL, -1);
  setI32(scan, SIGNALLED_CELL, -1);
  setI32(scan, NEXT_RECORD, 0);
  setI32(scan, RECORDS_END, 0);
}

/** @inline */
export function scannedCell(scan: Scan): i32 {
  return getI32(scan, CURRENT_CELL);
}

/** @inline */
export function isSignalled(scan: Scan): bool {
  return scannedCell(scan) === getI32(scan, SIGNALLED_CELL);
}

/** The first cell from `from` on, and before `end`, whose marks under `mask` are `wanted`; or `end`. @inline */
function findCell(states: Pointer, from: i32, end: i32, mask: i32, wanted: i32): i32 {
  let cell = from;
  while (cell < end && (getU8(states, cell) & mask) !== wanted) {
    cell++;
    while ((cell & 3) === 0 && cell < end && (getI32(states, cell >> 2) & (wanted * 0x01010101)) === 0) cell += 4;
  }
  return min(cell, end);
}

/** Codes the distance to the next cell to signal, plus 1; or 0 if there is none. */
function codeSignal(scan: Scan, states: Pointer, from: i32, cells: i32): void {
  const wanted = isDecoding() ? cells : findCell(states, from, cells, ACTIVE | NOTABLE, NOTABLE);
  const distance = codeMagnitude(wanted < cells ? wanted - from + 1 : 0, scan + 4 * COUNTERS, 0);
  setI32(scan, SIGNALLED_CELL, distance > 0 ? min(from + distance - 1, cells) : cells);
}

/** The next node to code, or NO_NODE at the tier's end. */
export function nextNode(scan: Scan): Node {
  const waiting = getI32(scan, NEXT_RECORD);
  if (waiting < getI32(scan, RECORDS_END)) {
    setI32(scan, NEXT_RECORD, waiting + RECORD_BYTES);
    return getI32(waiting, NODE);
  }
  const tier = getI32(scan, TIER);
  const states = getI32(tier, STATES);
  const cells = getI32(tier, HEIGHT) * getI32(tier, STRIDE);
  while (scannedCell(scan) + 1 < cells) {
    pollDeadline(4);
    const from = scannedCell(scan) + 1;
    if (isSignalled(scan)) codeSignal(scan, states, from, cells);
    const cell = findCell(states, from, getI32(scan, SIGNALLED_CELL), ACTIVE, ACTIVE);
    setI32(scan, CURRENT_CELL, cell);
    if (cell === cells || (flagsOf(tier, cell) & HOLE) !== 0) continue;
    // A plain cell's record is 0, where the arena keeps zeros.
    const record = recordOf(tier, cell);
    setI32(scan, NEXT_RECORD, record + RECORD_BYTES);
    setI32(scan, RECORDS_END, record + getI32(record, PIECES) * RECORD_BYTES);
    return cell;
  }
  return NO_NODE;
}

/** After a node with a detail: activates the cells to the east and in the row below. @inline */
export function activateOnward(scan: Scan): void {
  const tier = getI32(scan, TIER);
  const states = getI32(tier, STATES) + scannedCell(scan);
  const below = states + getI32(tier, STRIDE);
  setU8(states, 1, ACTIVE);
  for (let x = -1; x <= 1; x++) setU8(below, x, ACTIVE);
}
