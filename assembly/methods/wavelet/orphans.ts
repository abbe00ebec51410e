// An orphan is an odd sample that contours cut from both its neighbours on the axis being lifted, as at the tip of a
// corner. Lifting would leave its whole depth among the details, so it is predicted from a neighbour on the other axis.

import { pollDeadline } from '../../runtime/deadline';
import { CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, EAST, HOLE, isCut, LinkMask, SOUTH } from '../../runtime/grid';
import { getF32, getI32, getU8, getWord, setF32, setI32 } from '../../runtime/mem';
import {
  COLUMN_ORPHANS,
  Coefficients,
  heightOf,
  linksOf,
  Orphans,
  ROW_ORPHANS,
  rowAt,
  Scale,
  strideOf,
  widthOf,
} from './scale';

const ROW_CUTS = CUT_EAST | CUT_WEST;
const COLUMN_CUTS = CUT_NORTH | CUT_SOUTH;

/** @inline */
function isOrphan(links: LinkMask, sample: i32, cuts: i32): bool {
  return (getU8(links, sample) & (cuts | HOLE)) === cuts;
}

/** Row orphans lean on the next row. Column orphans lean on the next even sample, which is two links away. @inline */
function isLinkedToNext(links: LinkMask, sample: i32, cuts: i32, stride: i32): bool {
  if (cuts === ROW_CUTS) return !isCut(links, sample, SOUTH);
  return !isCut(links, sample, EAST) && !isCut(links, sample + (stride >> 1), EAST);
}

function append(orphans: Orphans, entry: i32): void {
  const count = getI32(orphans, 0) + 1;
  setI32(orphans, 0, count);
  setI32(orphans, count, entry);
}

/** Lists the run of linked orphans that starts at `first`, if one does, outward from the end that has a reference. */
function listRun(orphans: Orphans, links: LinkMask, first: i32, cuts: i32, stride: i32): void {
  const pitch = cuts === ROW_CUTS ? stride : 1;
  const hasBefore = isLinkedToNext(links, first - pitch, cuts, stride);
  if (hasBefore && isOrphan(links, first - pitch, cuts)) return;
  let last = first;
  while (isLinkedToNext(links, last, cuts, stride) && isOrphan(links, last + pitch, cuts)) last += pitch;
  if (!hasBefore && isLinkedToNext(links, last, cuts, stride)) {
    for (let sample = last; sample >= first; sample -= pitch) append(orphans, 2 * sample + 1);
  } else {
    for (let sample = hasBefore ? first : first + pitch; sample <= last; sample += pitch) append(orphans, 2 * sample);
  }
}

function listLine(orphans: Orphans, scale: Scale, first: i32, cuts: i32): void {
  const links = linksOf(scale);
  const end = first + ((widthOf(scale) + 1) >> 1);
  for (let four = first; four < end; four += 4) {
    if (getWord(links + four) === 0) continue;
    for (let sample = four; sample < four + 4; sample++) {
      if (isOrphan(links, sample, cuts)) listRun(orphans, links, sample, cuts, strideOf(scale));
    }
  }
}

export function listOrphans(scale: Scale): void {
  const inRows = getI32(scale, ROW_ORPHANS);
  const inColumns = getI32(scale, COLUMN_ORPHANS);
  setI32(inRows, 0, 0);
  setI32(inColumns, 0, 0);
  for (let y = 0; y < heightOf(scale); y++) {
    pollDeadline(widthOf(scale));
    listLine(inRows, scale, rowAt(scale, y) + (strideOf(scale) >> 1), ROW_CUTS);
    if ((y & 1) !== 0) listLine(inColumns, scale, rowAt(scale, y), COLUMN_CUTS);
  }
}

/** @inline */
function referenceOf(samples: Coefficients, entry: i32, pitch: i32): f32 {
  return getF32(samples, (entry >> 1) + ((entry & 1) !== 0 ? pitch : -pitch));
}

export function predictOrphans(samples: Coefficients, orphans: Orphans, pitch: i32): void {
  for (let i = getI32(orphans, 0); i > 0; i--) {
    const entry = getI32(orphans, i);
    setF32(samples, entry >> 1, f32(getF32(samples, entry >> 1) - referenceOf(samples, entry, pitch)));
  }
}

export function restoreOrphans(samples: Coefficients, orphans: Orphans, pitch: i32): void {
  for (let i = 1; i <= getI32(orphans, 0); i++) {
    const entry = getI32(orphans, i);
    setF32(samples, entry >> 1, f32(getF32(samples, entry >> 1) + referenceOf(samples, entry, pitch)));
  }
}
