// A group is 64 ranks of a row: eight blocks. Each rank is predicted by its reference, the last rank in its column
// that was not a hole. The `gradient` predictor adds the difference that the rank to the left had from its own.

import { getU8, getU16, Pointer, setU8, setU16, setWord } from '../../runtime/mem';
import { chooseCode, RESIDUALS, readBlock, writeBlock } from './blocks';
import { BLOCK, GROUP } from './format';

/** Working memory. It starts with the difference that the group to the left ended on, and a block of residuals. */
export type Scratch = Pointer;
export const CARRY: i32 = 14;
export const SCRATCH_BYTES: i32 = 2048;

/** Fills the tables that only the SIMD sibling has. */
export function prepareScratch(_scratch: Scratch): void {}

/** Writes 8 bytes, with a bit for each rank that is 0. */
export function findHoles(ranks: Pointer, holes: Pointer): void {
  for (let block = 0; block < GROUP / BLOCK; block++) {
    let bits = 0;
    for (let lane = 0; lane < BLOCK; lane++) bits |= i32(getU16(ranks, BLOCK * block + lane) === 0) << lane;
    setU8(holes, block, bits);
  }
}

/** Makes the ranks that are not holes the references. */
export function overlay(ranks: Pointer, references: Pointer): void {
  for (let i = 0; i < GROUP; i++) if (getU16(ranks, i) !== 0) setU16(references, i, getU16(ranks, i));
}

/** Writes the codes and the blocks, or nothing if every residual is 0. Returns the end of what it wrote. */
export function packGroup(
  ranks: Pointer,
  references: Pointer,
  gradient: i32,
  scratch: Scratch,
  output: Pointer,
): Pointer {
  let left = getU16(scratch + CARRY, 0);
  let codes = 0;
  let at = output + 4;
  for (let block = 0; block < GROUP / BLOCK; block++) {
    for (let lane = 0, i = BLOCK * block; lane < BLOCK; lane++, i++) {
      const rank = getU16(ranks, i);
      const difference = rank === 0 ? 0 : rank - getU16(references, i);
      if (rank !== 0) setU16(references, i, rank);
      const residual = ((difference - gradient * left) << 16) >> 16;
      setU16(scratch + RESIDUALS, lane, (residual << 1) ^ (residual >> 15));
      left = difference;
    }
    const code = chooseCode(scratch + RESIDUALS);
    codes |= code << (4 * block);
    at = writeBlock(scratch + RESIDUALS, code, at);
  }
  setU16(scratch + CARRY, 0, left);
  setWord(output, codes);
  return codes === 0 ? output : at;
}

/** 1 if the plane that is being unpacked has the gradient predictor. */
export let unpackedGradient: i32 = 0;

export function startUnpacking(gradient: i32): void {
  unpackedGradient = gradient;
}

/** `input` is at the first block. Returns the end of what it read. */
export function unpackGroup(
  input: Pointer,
  codes: i32,
  holes: Pointer,
  references: Pointer,
  scratch: Scratch,
  ranks: Pointer,
): Pointer {
  const gradient = unpackedGradient;
  let difference = getU16(scratch + CARRY, 0);
  let at = input;
  for (let block = 0; block < GROUP / BLOCK; block++) {
    at = readBlock(at, (codes >> (4 * block)) & 15, scratch + RESIDUALS);
    for (let lane = 0, i = BLOCK * block; lane < BLOCK; lane++, i++) {
      const zigzag = getU16(scratch + RESIDUALS, lane);
      difference = gradient * difference + ((zigzag >> 1) ^ -(zigzag & 1));
      setU16(references, i, getU16(references, i) + difference);
      setU16(ranks, i, ((getU8(holes, block) >> lane) & 1) !== 0 ? 0 : getU16(references, i));
    }
  }
  setU16(scratch + CARRY, 0, difference);
  return at;
}

/** The ranks of a group that is all holes. */
export function clearGroup(ranks: Pointer): void {
  for (let i = 0; i < GROUP; i++) setU16(ranks, i, 0);
}
