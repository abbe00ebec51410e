// Builds the records of a tier: splits cells into pieces, then links the pieces.

import { pollDeadline } from '../../runtime/deadline';
import { stepIndex } from '../../runtime/grid';
import { getI32, getU8, Pointer } from '../../runtime/mem';
import { floodCell, floodWhole, linkFlooded } from './flood';
import { linkMerged, mergeCell, mergeWhole, startMerging } from './merge';
import { isWhole, settleLinks } from './pieces';
import {
  FLAGS,
  flagsOf,
  HEIGHT,
  RAGGED,
  RECORD_BYTES,
  recordAt,
  recordOf,
  recordsEnd,
  SCALE,
  STRIDE,
  Tier,
} from './tier';

/** A floor stands right on the pixels, with no tiers between. @inline */
function isFloor(coarse: Tier, fine: Tier): bool {
  return getI32(coarse, SCALE) > getI32(fine, SCALE) + 1;
}

function splitCell(coarse: Tier, fine: Tier, cell: i32): bool {
  return isFloor(coarse, fine) ? floodCell(coarse, fine, cell) : mergeCell(cell);
}

/** The dense kernels take a plain cell's neighbours for whole cells, so those beside any other kind get a record. */
function splitRim(coarse: Tier, fine: Tier, cell: i32): bool {
  for (let direction = 0; direction < 4; direction++) {
    const beside = cell + stepIndex(direction, getI32(coarse, STRIDE));
    if (flagsOf(coarse, beside) !== 0) continue;
    if (!(isFloor(coarse, fine) ? floodWhole(coarse, beside) : mergeWhole(beside))) return false;
  }
  return true;
}

/**
 * Fills in the records of `coarse`, whose cells `markCells` has marked, and the roots of `fine`. Returns 0 if they need
 * more than the tier's capacity, or more than `entryCount` entries.
 */
export function buildTier(coarse: Tier, fine: Tier, entries: Pointer, entryCount: i32): i32 {
  startMerging(coarse, fine, entries, entryCount);
  const flags = getI32(coarse, FLAGS);
  for (let word = 0, words = (getI32(coarse, HEIGHT) * getI32(coarse, STRIDE)) >> 2; word < words; word++) {
    if ((getI32(flags, word) & (RAGGED * 0x01010101)) === 0) continue;
    for (let cell = 4 * word; cell < 4 * word + 4; cell++) {
      if (getU8(flags, cell) !== RAGGED) continue;
      pollDeadline(1);
      if (!splitCell(coarse, fine, cell)) return 0;
      const record = recordOf(coarse, cell);
      if ((record === 0 || !isWhole(coarse, record)) && !splitRim(coarse, fine, cell)) return 0;
    }
  }
  for (let record = recordAt(coarse, 0), end = recordsEnd(coarse); record < end; record += RECORD_BYTES) {
    pollDeadline(1);
    if (isFloor(coarse, fine)) linkFlooded(coarse, record);
    else linkMerged(record);
    settleLinks(coarse, record);
  }
  return 1;
}
