// The steps of dense.ts, for the nodes that have records.

import { pollDeadline } from '../../runtime/deadline';
import { stepX, stepY } from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { getF32, getI32, getU8, setI32, setU8 } from '../../runtime/mem';
import { ACTIVE, NOTABLE } from './dense';
import { SLOPE_DAMPING } from './format';
import {
  AREA,
  areaOf,
  BORDERS,
  CELL,
  CENTER_X,
  CENTER_Y,
  centerOf,
  entryNode,
  entryQuadrant,
  FIRST_CHILD,
  field,
  MEANS,
  NEIGHBORS,
  NO_NODE,
  NODE,
  Node,
  nextEntry,
  quadrantOffset,
  RECORD_BYTES,
  Record,
  recordAt,
  recordOf,
  recordsEnd,
  SCALE,
  SLOPES_X,
  SLOPES_Y,
  STATES,
  Tier,
  VALUE_LIMIT,
  VALUES,
} from './tier';

/** @inline */
export function toValue(level: f64): i32 {
  return round(clampF64(level, -VALUE_LIMIT, VALUE_LIMIT));
}

/** @inline */
export function changeValue(tier: Tier, node: Node, change: f64): void {
  setI32(getI32(tier, VALUES), node, toValue(f64(field(tier, VALUES, node)) + change));
}

/** The level of a node's plane at the middle of its cell. @inline */
export function middleOf(tier: Tier, record: Record): f64 {
  const node = getI32(record, NODE);
  return (
    f64(field(tier, VALUES, node)) -
    f64(field(tier, SLOPES_X, node)) * f64(getF32(record, CENTER_X)) -
    f64(field(tier, SLOPES_Y, node)) * f64(getF32(record, CENTER_Y))
  );
}

/** @inline */
function markCell(tier: Tier, record: Record, mark: i32): void {
  const states = getI32(tier, STATES);
  setU8(states, getI32(record, CELL), getU8(states, getI32(record, CELL)) | mark);
}

export function averageRecords(coarse: Tier, fine: Tier): void {
  for (let record = recordAt(coarse, 0), end = recordsEnd(coarse); record < end; record += RECORD_BYTES) {
    let sum: f64 = 0;
    for (let entry = getI32(record, FIRST_CHILD); entry !== 0; entry = nextEntry(entry)) {
      sum += f64(areaOf(fine, recordOf(fine, entryNode(entry)))) * f64(field(fine, MEANS, entryNode(entry)));
    }
    setI32(getI32(coarse, MEANS), getI32(record, NODE), round(sum / f64(getI32(record, AREA))));
  }
}

/** Fits a plane through each node and its neighbours, by least squares. What the fit leaves over can activate the cell. */
export function slopeRecords(tier: Tier, roughness: i32): void {
  const perPixel = 1 / f64(1 << getI32(tier, SCALE));
  const leastMisfit = 0.5 * f64(roughness) * f64(roughness);
  for (let record = recordAt(tier, 0), end = recordsEnd(tier); record < end; record += RECORD_BYTES) {
    pollDeadline(1);
    const node = getI32(record, NODE);
    let xx = SLOPE_DAMPING;
    let yy = SLOPE_DAMPING;
    let xy: f64 = 0;
    let xv: f64 = 0;
    let yv: f64 = 0;
    let vv: f64 = 0;
    for (let direction = 0; direction < 4; direction++) {
      const neighbor = getI32(record, NEIGHBORS + direction);
      if (neighbor === NO_NODE) continue;
      const other = recordOf(tier, neighbor);
      const weight = f64(getI32(record, BORDERS + direction)) * perPixel;
      const x = f64(stepX(direction)) + centerOf(other, CENTER_X) - f64(getF32(record, CENTER_X));
      const y = f64(stepY(direction)) + centerOf(other, CENTER_Y) - f64(getF32(record, CENTER_Y));
      const rise = f64(field(tier, VALUES, neighbor) - field(tier, VALUES, node));
      xx += weight * x * x;
      yy += weight * y * y;
      xy += weight * x * y;
      xv += weight * x * rise;
      yv += weight * y * rise;
      vv += weight * rise * rise;
    }
    const inverse = 1 / (xx * yy - xy * xy);
    const slopeX = (xv * yy - yv * xy) * inverse;
    const slopeY = (yv * xx - xv * xy) * inverse;
    setI32(getI32(tier, SLOPES_X), node, toValue(slopeX));
    setI32(getI32(tier, SLOPES_Y), node, toValue(slopeY));
    if (2 * (vv - slopeX * xv - slopeY * yv) >= leastMisfit || roughness === 0) markCell(tier, record, ACTIVE);
  }
}

/** Puts each child on its parent's plane. */
export function expandRecords(coarse: Tier, fine: Tier): void {
  for (let record = recordAt(coarse, 0), end = recordsEnd(coarse); record < end; record += RECORD_BYTES) {
    pollDeadline(1);
    const node = getI32(record, NODE);
    const slopeX = f64(field(coarse, SLOPES_X, node));
    const slopeY = f64(field(coarse, SLOPES_Y, node));
    const middle = middleOf(coarse, record);
    for (let entry = getI32(record, FIRST_CHILD); entry !== 0; entry = nextEntry(entry)) {
      const child = recordOf(fine, entryNode(entry));
      const x = quadrantOffset(entryQuadrant(entry) & 1) + 0.5 * centerOf(child, CENTER_X);
      const y = quadrantOffset(entryQuadrant(entry) >> 1) + 0.5 * centerOf(child, CENTER_Y);
      setI32(getI32(fine, VALUES), entryNode(entry), toValue(middle + slopeX * x + slopeY * y));
    }
  }
}

/** Marks the cells of nodes whose details have this much energy or more. */
export function noteRecords(coarse: Tier, fine: Tier, least: f64): void {
  for (let record = recordAt(coarse, 0), end = recordsEnd(coarse); record < end; record += RECORD_BYTES) {
    const shared = field(coarse, MEANS, getI32(record, NODE)) - field(coarse, VALUES, getI32(record, NODE));
    let energy: f64 = 0;
    for (let entry = getI32(record, FIRST_CHILD); entry !== 0; entry = nextEntry(entry)) {
      const child = entryNode(entry);
      const error = f64(field(fine, MEANS, child) - field(fine, VALUES, child) - shared);
      energy += f64(areaOf(fine, recordOf(fine, child))) * error * error;
    }
    if (energy >= least) markCell(coarse, record, NOTABLE);
  }
}
