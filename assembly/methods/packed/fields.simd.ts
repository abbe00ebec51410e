// The blocks of blocks.ts as vectors. A record for each code turns its shifts into multiplications and shuffles.

import { Pointer, setU16 } from '../../runtime/mem';
import { packedBits, RESIDUALS } from './blocks';
import { PATCHED_BIAS, PLUS_ONE, VERBATIM } from './format';

/** Where the records start in the scratch. The fields include it, so a record is `scratch + RECORD_BYTES * code`. */
const RECORDS = 256;
export const RECORD_BYTES = 96;
/** Unpacking: the two bytes that hold each lane, the factor that moves its field to bit 8, and the field's mask. */
const BYTE_PAIRS = RECORDS;
const ALIGNERS = RECORDS + 16;
const FIELD_MASK = RECORDS + 32;
/** Packing: the factors that join lanes in pairs, then pairs in fours, and fours in one. */
const JOIN_LANES = RECORDS + 48;
const JOIN_PAIRS = RECORDS + 64;
const JOIN_FOURS = RECORDS + 72;
export const BITS = RECORDS + 80;
const DOUBLED = RECORDS + 81;

export function prepareRecords(scratch: Pointer): void {
  for (let code = 0; code < VERBATIM; code++) {
    const record = scratch + RECORD_BYTES * code;
    const bits = packedBits(code);
    const doubled = i32(code === PLUS_ONE);
    for (let lane = 0; lane < 8; lane++) {
      setU16(record + BYTE_PAIRS, lane, 0x101 * ((lane * bits) >> 3) + 0x100);
      setU16(record + ALIGNERS, lane, (256 << doubled) >> ((lane * bits) & 7));
      setU16(record + FIELD_MASK, lane, ((1 << bits) - 1) << doubled);
      setU16(record + JOIN_LANES, lane, 1 << (bits * (lane & 1)));
    }
    store<i64>(record, i64(1) << (2 * bits), JOIN_PAIRS);
    store<i64>(record, i64(1) << (4 * bits), JOIN_FOURS);
    store<u8>(record, bits, BITS);
    store<u8>(record, doubled, DOUBLED);
  }
}

/** @inline */
export function isZero(lanes: v128): v128 {
  return i16x8.eq(lanes, i16x8.splat(0));
}

/** Writes 8 bytes, of which the block's are the first. @inline */
export function writeFields(fields: v128, record: Pointer, output: Pointer): Pointer {
  const joined = i32x4.dot_i16x8_s(fields, v128.load(record, JOIN_LANES));
  const pairs = u64(i64x2.extract_lane(i16x8.narrow_i32x4_u(joined, joined), 0));
  const fours = (pairs & 0xffff0000ffff) + ((pairs >> 16) & 0xffff0000ffff) * load<u64>(record, JOIN_PAIRS);
  store<u64>(output, (u64(u32(fours)) + (fours >> 32) * load<u64>(record, JOIN_FOURS)) >> load<u8>(record, DOUBLED));
  return output + load<u8>(record, BITS);
}

/** A bit for each lane that has more than so many bits. @inline */
function widerLanes(residuals: v128, bits: i32): i32 {
  return i16x8.bitmask(isZero(i16x8.shr_u(residuals, bits))) ^ 255;
}

/** @inline */
export function chooseWideCode(residuals: v128, width: i32): i32 {
  // The bytes go above the code, so the least of these is the best.
  let least = 256;
  for (let bits = 2; bits <= 6; bits++) {
    const bytes = bits + 1 + popcnt(widerLanes(residuals, bits));
    least = min(least, select(16 * bytes + bits + PATCHED_BIAS, 256, bits >= width - 8));
  }
  return least === 256 ? VERBATIM : least & 15;
}

/** @inline */
export function writeWideBlock(residuals: v128, code: i32, scratch: Pointer, output: Pointer): Pointer {
  if (code === VERBATIM) {
    v128.store(output, residuals);
    return output + 16;
  }
  const record = scratch + RECORD_BYTES * code;
  let at = writeFields(v128.and(residuals, v128.load(record, FIELD_MASK)), record, output);
  const bits = code - PATCHED_BIAS;
  let marks = widerLanes(residuals, bits);
  store<u8>(at++, marks);
  v128.store(scratch, i16x8.shr_u(residuals, bits), RESIDUALS);
  for (; marks !== 0; marks &= marks - 1) store<u8>(at++, load<u8>(scratch + 2 * ctz(marks), RESIDUALS));
  return at;
}

/** @inline */
export function readFields(input: Pointer, record: Pointer): v128 {
  const windows = v128.swizzle(v128.load(input), v128.load(record, BYTE_PAIRS));
  return v128.and(i16x8.shr_u(i16x8.mul(windows, v128.load(record, ALIGNERS)), 8), v128.load(record, FIELD_MASK));
}
