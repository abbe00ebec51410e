// A block is eight residuals in zigzag form, and a 4-bit code that says how they are packed.

import { bitLength } from '../../runtime/math';
import { copyBytes, getU8, getU16, Pointer, setU8, setU16 } from '../../runtime/mem';
import { BLOCK, FIRST_PATCHED, PATCHED_BIAS, PLUS_ONE, VERBATIM } from './format';

/** Where the scratch has room for a block. */
export const RESIDUALS: i32 = 16;

/** The code of a block that needs no patches, from the union of its residuals' bits. @inline */
export function plainCode(union: i32): i32 {
  return union === 2 ? PLUS_ONE : bitLength(union);
}

/** The bits of each residual that a code packs side by side. @inline */
export function packedBits(code: i32): i32 {
  return code <= 8 ? code : code === PLUS_ONE ? 1 : code - PATCHED_BIAS;
}

/** The bytes that a patched block takes. */
function patchedBytes(residuals: Pointer, bits: i32): i32 {
  let bytes = bits + 1;
  for (let lane = 0; lane < BLOCK; lane++) bytes += i32(getU16(residuals, lane) >> bits !== 0);
  return bytes;
}

export function chooseCode(residuals: Pointer): i32 {
  let union = 0;
  for (let lane = 0; lane < BLOCK; lane++) union |= getU16(residuals, lane);
  const width = bitLength(union);
  // Patches for narrower blocks would save 1% of the bytes, and cost many mispredicted branches.
  if (width <= 8) return plainCode(union);
  let code = VERBATIM;
  let least = 2 * BLOCK;
  for (let bits = max(width - 8, 2); bits <= 6; bits++) {
    const bytes = patchedBytes(residuals, bits);
    if (bytes < least) {
      least = bytes;
      code = bits + PATCHED_BIAS;
    }
  }
  return code;
}

/** Returns the end of what it wrote. */
export function writeBlock(residuals: Pointer, code: i32, output: Pointer): Pointer {
  if (code === VERBATIM) {
    copyBytes(output, residuals, 2 * BLOCK);
    return output + 2 * BLOCK;
  }
  const bits = packedBits(code);
  let at = output;
  let pending = 0;
  let pendingBits = 0;
  for (let lane = 0; lane < BLOCK; lane++) {
    pending |= ((getU16(residuals, lane) >> i32(code === PLUS_ONE)) & ((1 << bits) - 1)) << pendingBits;
    pendingBits += bits;
    if (pendingBits < 8) continue;
    setU8(at++, 0, pending & 255);
    pending >>= 8;
    pendingBits -= 8;
  }
  if (code < FIRST_PATCHED) return at;
  const marks = at++;
  setU8(marks, 0, 0);
  for (let lane = 0; lane < BLOCK; lane++) {
    const patch = getU16(residuals, lane) >> bits;
    if (patch === 0) continue;
    setU8(marks, 0, getU8(marks, 0) | (1 << lane));
    setU8(at++, 0, patch);
  }
  return at;
}

/** Returns the end of what it read. */
export function readBlock(input: Pointer, code: i32, residuals: Pointer): Pointer {
  if (code === VERBATIM) {
    copyBytes(residuals, input, 2 * BLOCK);
    return input + 2 * BLOCK;
  }
  const bits = packedBits(code);
  const marks = code < FIRST_PATCHED ? 0 : getU8(input, bits);
  let at = input + bits + i32(code >= FIRST_PATCHED);
  for (let lane = 0; lane < BLOCK; lane++) {
    const first = (lane * bits) >> 3;
    const window = getU8(input, first) | (getU8(input, first + 1) << 8);
    const low = ((window >> ((lane * bits) & 7)) & ((1 << bits) - 1)) << i32(code === PLUS_ONE);
    setU16(residuals, lane, ((marks >> lane) & 1) !== 0 ? low | (getU8(at++, 0) << bits) : low);
  }
  return at;
}
