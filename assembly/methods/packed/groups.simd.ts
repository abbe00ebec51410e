// A block is one vector, and has no branch unless it needs patches.

import { bitLength } from '../../runtime/math';
import { Pointer, setU8, setU16 } from '../../runtime/mem';
import { plainCode } from './blocks';
import {
  BITS,
  chooseWideCode,
  isZero,
  prepareRecords,
  RECORD_BYTES,
  readFields,
  writeFields,
  writeWideBlock,
} from './fields.simd';
import { FIRST_PATCHED, GROUP, PATCHED_BIAS, VERBATIM } from './format';
import { CARRY, Scratch, unpackedGradient } from './groups';

export { CARRY, SCRATCH_BYTES, Scratch, startUnpacking } from './groups';

// The rest of the scratch: each lane's bit, two tables of codes, the group in hand, then fields.simd.ts's records.
const LANE_BITS = 32;
const SMALL_CODES = 48;
const LARGE_CODES = 64;
const UNIONS = 80;
const CODES = 96;
const GROUP_RESIDUALS = 128;

export function prepareScratch(scratch: Scratch): void {
  for (let union = 0; union < 16; union++) {
    setU8(scratch + SMALL_CODES, union, plainCode(union));
    setU8(scratch + LARGE_CODES, union, plainCode(union << 4));
  }
  for (let lane = 0; lane < 8; lane++) setU16(scratch + LANE_BITS, lane, 1 << lane);
  prepareRecords(scratch);
}

/** @inline */
function sixteenHoles(ranks: Pointer): i64 {
  return i64(i8x16.bitmask(i8x16.narrow_i16x8_s(isZero(v128.load(ranks)), isZero(v128.load(ranks, 16)))));
}

/** @inline */
export function findHoles(ranks: Pointer, holes: Pointer): void {
  const low = sixteenHoles(ranks) | (sixteenHoles(ranks + 32) << 16);
  store<i64>(holes, low | (sixteenHoles(ranks + 64) << 32) | (sixteenHoles(ranks + 96) << 48));
}

export function overlay(ranks: Pointer, references: Pointer): void {
  for (let at = 0; at < 2 * GROUP; at += 16) {
    const lanes = v128.load(ranks + at);
    v128.store(references + at, v128.or(lanes, v128.and(v128.load(references + at), isZero(lanes))));
  }
}

/** A block's differences from its references, which it replaces. @inline */
function differencesOf(ranks: Pointer, references: Pointer): v128 {
  const lanes = v128.load(ranks);
  const reference = v128.load(references);
  const differences = v128.andnot(i16x8.sub(lanes, reference), isZero(lanes));
  v128.store(references, i16x8.add(reference, differences));
  return differences;
}

/** @inline */
function residualsOf(left: v128, differences: v128, usesLeft: v128): v128 {
  const shifted = v128.shuffle<i16>(left, differences, 7, 8, 9, 10, 11, 12, 13, 14);
  const signed = i16x8.sub(differences, v128.and(shifted, usesLeft));
  return v128.xor(i16x8.add(signed, signed), i16x8.shr_s(signed, 15));
}

/** A step of a transposing reduction: even lanes hold unions of `a`'s lanes, and odd ones of `b`'s. @inline */
function foldPair(a: v128, b: v128): v128 {
  return v128.or(
    v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11),
    v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15),
  );
}

/** Stores the residuals of four blocks, and returns the union of each one's bits in the low lanes. */
function findResiduals(ranks: Pointer, references: Pointer, usesLeft: v128, scratch: Scratch, output: Pointer): v128 {
  const first = differencesOf(ranks, references);
  const second = differencesOf(ranks + 16, references + 16);
  const third = differencesOf(ranks + 32, references + 32);
  const fourth = differencesOf(ranks + 48, references + 48);
  const a = residualsOf(v128.load(scratch), first, usesLeft);
  const b = residualsOf(first, second, usesLeft);
  const c = residualsOf(second, third, usesLeft);
  const d = residualsOf(third, fourth, usesLeft);
  v128.store(scratch, fourth);
  v128.store(output, a);
  v128.store(output, b, 16);
  v128.store(output, c, 32);
  v128.store(output, d, 48);
  const halves = foldPair(foldPair(a, c), foldPair(b, d));
  return v128.or(halves, v128.shuffle<i32>(halves, halves, 2, 3, 2, 3));
}

/** @inline */
function writePlainBlock(scratch: Scratch, block: i32, output: Pointer): Pointer {
  const record = scratch + RECORD_BYTES * load<u8>(scratch + block, CODES);
  return writeFields(v128.load(scratch + 16 * block, GROUP_RESIDUALS), record, output);
}

/** For a group with a wide block, whose code is not yet right. */
function writeMixedBlocks(scratch: Scratch, output: Pointer): Pointer {
  let at = output;
  for (let block = 0; block < 8; block++) {
    const union: i32 = load<u16>(scratch + 2 * block, UNIONS);
    if (union < 256) {
      at = writePlainBlock(scratch, block, at);
    } else {
      const residuals = v128.load(scratch + 16 * block, GROUP_RESIDUALS);
      const code = chooseWideCode(residuals, bitLength(union));
      store<u8>(scratch + block, code, CODES);
      at = writeWideBlock(residuals, code, scratch, at);
    }
  }
  return at;
}

export function packGroup(
  ranks: Pointer,
  references: Pointer,
  gradient: i32,
  scratch: Scratch,
  output: Pointer,
): Pointer {
  const usesLeft = i16x8.splat(i16(-gradient));
  const front = findResiduals(ranks, references, usesLeft, scratch, scratch + GROUP_RESIDUALS);
  const back = findResiduals(ranks + 64, references + 64, usesLeft, scratch, scratch + GROUP_RESIDUALS + 64);
  const unions = v128.shuffle<i64>(front, back, 0, 2);
  if (!v128.any_true(unions)) return output;

  // A union under 16 finds its code in one table, and a larger one by its upper four bits in another.
  const bytes = i8x16.narrow_i16x8_u(unions, unions);
  const small = v128.swizzle(v128.load(scratch, SMALL_CODES), bytes);
  const codes = v128.or(small, v128.swizzle(v128.load(scratch, LARGE_CODES), i8x16.shr_u(bytes, 4)));
  v128.store(scratch, codes, CODES);
  let at = output + 4;
  if (v128.any_true(i16x8.shr_u(unions, 8))) {
    v128.store(scratch, unions, UNIONS);
    at = writeMixedBlocks(scratch, at);
  } else {
    at = writePlainBlock(scratch, 1, writePlainBlock(scratch, 0, at));
    at = writePlainBlock(scratch, 3, writePlainBlock(scratch, 2, at));
    at = writePlainBlock(scratch, 5, writePlainBlock(scratch, 4, at));
    at = writePlainBlock(scratch, 7, writePlainBlock(scratch, 6, at));
  }
  const pairs = v128.load(scratch, CODES);
  const nibbles = v128.and(v128.or(pairs, i16x8.shr_u(pairs, 4)), i16x8.splat(255));
  v128.store32_lane(output, i8x16.narrow_i16x8_u(nibbles, nibbles), 0);
  return at;
}

/** Each lane plus those before it. @inline */
function prefixSums(lanes: v128): v128 {
  const twos = i16x8.add(lanes, i64x2.shl(lanes, 16));
  const fours = i16x8.add(twos, i64x2.shl(twos, 32));
  return i16x8.add(fours, v128.swizzle(fours, i16x8(-1, -1, -1, -1, 0x706, 0x706, 0x706, 0x706)));
}

export function unpackGroup(
  input: Pointer,
  codes: i32,
  holes: Pointer,
  references: Pointer,
  scratch: Scratch,
  ranks: Pointer,
): Pointer {
  const gradient = unpackedGradient;
  const laneBits = v128.load(scratch, LANE_BITS);
  let left = v128.load16_splat(scratch, CARRY);
  let at = input;
  for (let block = 0, rest = codes; block < 8; block++, rest >>>= 4) {
    const code = rest & 15;
    const record = scratch + RECORD_BYTES * code;
    let residuals: v128;
    if (code < FIRST_PATCHED) {
      residuals = readFields(at, record);
      at += load<u8>(record, BITS);
    } else if (code === VERBATIM) {
      residuals = v128.load(at);
      at += 16;
    } else {
      const bits = code - PATCHED_BIAS;
      residuals = readFields(at, record);
      at += bits + 1;
      for (let marks: i32 = load<u8>(at - 1); marks !== 0; marks &= marks - 1) {
        const lane = i16x8.eq(laneBits, i16x8.splat(i16(marks & -marks)));
        residuals = v128.or(residuals, v128.and(lane, i16x8.splat(i16(i32(load<u8>(at++)) << bits))));
      }
    }
    let differences = v128.xor(i16x8.shr_u(residuals, 1), i16x8.shr_s(i16x8.shl(residuals, 15), 15));
    if (gradient !== 0) {
      differences = i16x8.add(prefixSums(differences), left);
      left = v128.shuffle<i16>(differences, differences, 7, 7, 7, 7, 7, 7, 7, 7);
    }
    const lanes = i16x8.add(v128.load(references + 16 * block), differences);
    v128.store(references + 16 * block, lanes);
    v128.store(ranks + 16 * block, v128.and(lanes, isZero(v128.and(v128.load8_splat(holes + block), laneBits))));
  }
  v128.store(scratch, left);
  return at;
}

/** @inline */
export function clearGroup(ranks: Pointer): void {
  for (let at = 0; at < 2 * GROUP; at += 32) {
    v128.store(ranks + at, i16x8.splat(0));
    v128.store(ranks + at, i16x8.splat(0), 16);
  }
}
