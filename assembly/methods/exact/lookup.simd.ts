// Neither pass has a vector instruction. The gain is in skipping zeros, which holes mostly are, and in unrolling.

import { Pointer } from '../../runtime/mem';
import { lookUpIntegers as lookUpTail, markIntegers as markTail } from './lookup';

/** Samples that are skipped or handled together. */
const RUN = 32;

/** @inline */
function isZeroRun(at: Pointer): bool {
  const first = v128.or(v128.load(at), v128.load(at, 16));
  return !v128.any_true(v128.or(first, v128.or(v128.load(at, 32), v128.load(at, 48))));
}

/** @inline */
function markEight(at: Pointer, present: Pointer): void {
  store<u8>(present + load<u16>(at, 0), 1);
  store<u8>(present + load<u16>(at, 2), 1);
  store<u8>(present + load<u16>(at, 4), 1);
  store<u8>(present + load<u16>(at, 6), 1);
  store<u8>(present + load<u16>(at, 8), 1);
  store<u8>(present + load<u16>(at, 10), 1);
  store<u8>(present + load<u16>(at, 12), 1);
  store<u8>(present + load<u16>(at, 14), 1);
}

export function markIntegers(samples: Pointer, count: i32, present: Pointer): void {
  const end = samples + 2 * (count & -RUN);
  for (let at = samples; at < end; at += 2 * RUN) {
    if (isZeroRun(at)) continue;
    markEight(at, present);
    markEight(at + 16, present);
    markEight(at + 32, present);
    markEight(at + 48, present);
  }
  markTail(end, count & (RUN - 1), present);
}

/** @inline */
function entryAt(table: Pointer, index: i32): Pointer {
  return table + (index << 1);
}

/** @inline */
function lookUpEight(at: Pointer, table: Pointer): void {
  let found = v128.load32_zero(entryAt(table, load<u16>(at, 0)));
  found = v128.load16_lane(entryAt(table, load<u16>(at, 2)), found, 1);
  found = v128.load16_lane(entryAt(table, load<u16>(at, 4)), found, 2);
  found = v128.load16_lane(entryAt(table, load<u16>(at, 6)), found, 3);
  found = v128.load16_lane(entryAt(table, load<u16>(at, 8)), found, 4);
  found = v128.load16_lane(entryAt(table, load<u16>(at, 10)), found, 5);
  found = v128.load16_lane(entryAt(table, load<u16>(at, 12)), found, 6);
  v128.store(at, v128.load16_lane(entryAt(table, load<u16>(at, 14)), found, 7));
}

export function lookUpIntegers(samples: Pointer, count: i32, table: Pointer): void {
  const keepsZero = load<u16>(table) === 0;
  const end = samples + 2 * (count & -RUN);
  for (let at = samples; at < end; at += 2 * RUN) {
    if (keepsZero && isZeroRun(at)) continue;
    lookUpEight(at, table);
    lookUpEight(at + 16, table);
    lookUpEight(at + 32, table);
    lookUpEight(at + 48, table);
  }
  lookUpTail(end, count & (RUN - 1), table);
}
