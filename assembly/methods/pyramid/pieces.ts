// What the records of a tier have in common, whether merge.ts makes them or flood.ts.

import { Direction } from '../../runtime/grid';
import { getI32, setF32, setI32, setU8 } from '../../runtime/mem';
import { NECK } from './format';
import {
  AREA,
  areaOf,
  BORDERS,
  CAPACITY,
  CELL,
  CENTER_X,
  CENTER_Y,
  EXTRA_COUNT,
  FIRST_EXTRA,
  FLAGS,
  HAS_RECORD,
  NEIGHBORS,
  NO_NODE,
  NODE,
  Node,
  PIECES,
  RAGGED,
  RECORD_BYTES,
  RECORD_COUNT,
  RECORD_OF,
  Record,
  recordAt,
  recordOf,
  recordsEnd,
  SCALE,
  Tier,
} from './tier';

/** Adds a piece to a cell whose first record is, or will be, `first`. Returns 0 if there is no room. @inline */
export function newRecord(tier: Tier, cell: i32, first: Record): Record {
  const count = getI32(tier, RECORD_COUNT);
  if (count === getI32(tier, CAPACITY)) return 0;
  const record = recordAt(tier, count);
  const extras = getI32(tier, EXTRA_COUNT);
  const node = record === first ? cell : getI32(tier, FIRST_EXTRA) + extras;
  setI32(tier, RECORD_COUNT, count + 1);
  setI32(tier, EXTRA_COUNT, extras + i32(record !== first));
  setU8(getI32(tier, FLAGS), node, HAS_RECORD);
  setI32(getI32(tier, RECORD_OF), node, record);
  setI32(record, NODE, node);
  setI32(record, CELL, cell);
  setI32(first, PIECES, 1 + ((record - first) >> (31 - clz(RECORD_BYTES))));
  return record;
}

/** The one record of a cell that is whole, with no children yet. Returns 0 if there is no room. @inline */
export function newWholeRecord(tier: Tier, cell: i32): Record {
  const record = newRecord(tier, cell, recordsEnd(tier));
  if (record === 0) return 0;
  setI32(record, AREA, 1 << (2 * getI32(tier, SCALE)));
  setF32(record, CENTER_X, 0);
  setF32(record, CENTER_Y, 0);
  return record;
}

/** @inline */
export function isWhole(tier: Tier, record: Record): bool {
  return getI32(tier, SCALE) < 16 && getI32(record, AREA) === 1 << (2 * getI32(tier, SCALE));
}

/** Makes `neighbor` the one on a side if it has the longest border so far. Offers in a row from one add up. @inline */
export function offerLink(record: Record, direction: Direction, neighbor: Node, border: i32): void {
  const best = getI32(record, NEIGHBORS + direction);
  const bestBorder = getI32(record, BORDERS + direction);
  const total = border + (bestBorder & -i32(neighbor === best));
  setI32(record, NEIGHBORS + direction, total > bestBorder ? neighbor : best);
  setI32(record, BORDERS + direction, max(total, bestBorder));
}

/** After the last offer: drops the links that are necks, and flags the node if it is ragged. @inline */
export function settleLinks(tier: Tier, record: Record): void {
  const side = 1 << getI32(tier, SCALE);
  const area = f64(getI32(record, AREA));
  let lacks = i32(!isWhole(tier, record));
  for (let direction = 0; direction < 4; direction++) {
    const border = getI32(record, BORDERS + direction);
    const neck = NECK * f64(border);
    lacks |= border ^ side;
    if ((i32(border > 0) & i32(neck * neck < area)) === 0) continue;
    if (neck * neck >= f64(areaOf(tier, recordOf(tier, getI32(record, NEIGHBORS + direction))))) continue;
    setI32(record, NEIGHBORS + direction, NO_NODE);
    setI32(record, BORDERS + direction, 0);
  }
  setU8(getI32(tier, FLAGS), getI32(record, NODE), lacks !== 0 ? HAS_RECORD | RAGGED : HAS_RECORD);
}
