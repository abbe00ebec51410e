// The binary range coder. One function serves both directions, so a model is written once: it passes the bit that it
// wants to write, which a decoder ignores, and goes on with the bit that comes back.

import { CODER_STATE } from '../layout';
import { bitLength } from '../math';
import { getI32, getU8, Pointer, setI32, setU8 } from '../mem';
import { RANGE_BITS } from './format';
import { EVEN, Probability } from './probability';

// The registers live in memory, so that one stream can pass through several kernel libraries.
const DECODING = 0;
/** The interval's width, in (2^22, 2^30]. */
const RANGE = 1;
/** Encoder: the interval's start, under 2^31 with its carry. Decoder: the code value's distance from that start. */
const LOW = 2;
const START = 3;
const POSITION = 4;
const END = 5;

const FULL_RANGE = 1 << RANGE_BITS;
const BYTE_SHIFT = RANGE_BITS - 8;
const LEAST_RANGE = 1 << BYTE_SHIFT;

/** Only a guard against overflow in a damaged stream: no method codes a value that long. */
const MAX_GOLOMB_BITS = 29;

function start(decoding: i32, bytes: Pointer, length: i32): void {
  setI32(CODER_STATE, DECODING, decoding);
  setI32(CODER_STATE, RANGE, FULL_RANGE);
  setI32(CODER_STATE, LOW, 0);
  setI32(CODER_STATE, START, bytes);
  setI32(CODER_STATE, POSITION, bytes);
  setI32(CODER_STATE, END, bytes + length);
}

export function startEncoder(bytes: Pointer, capacity: i32): void {
  start(0, bytes, capacity);
}

export function startDecoder(bytes: Pointer, length: i32): void {
  start(1, bytes, length);
  setI32(
    CODER_STATE,
    LOW,
    (byteAt(bytes) << 22) | (byteAt(bytes + 1) << 14) | (byteAt(bytes + 2) << 6) | (byteAt(bytes + 3) >> 2),
  );
  setI32(CODER_STATE, POSITION, bytes + 4);
}

/** @inline */
export function isDecoding(): bool {
  return getI32(CODER_STATE, DECODING) !== 0;
}

/** Bytes written so far, or read so far. The decoder reads 4 bytes ahead of what the encoder had written. */
export function coderPosition(): i32 {
  return getI32(CODER_STATE, POSITION) - getI32(CODER_STATE, START);
}

/** A stream goes on in zeros past its end, so the encoder leaves trailing zeros out. @inline */
function byteAt(address: Pointer): i32 {
  return address < getI32(CODER_STATE, END) ? getU8(address, 0) : 0;
}

/** Writes the top byte of `low`, and any carry into the bytes before it. Bytes past the capacity are only counted. */
function emit(low: i32): void {
  const position = getI32(CODER_STATE, POSITION);
  setI32(CODER_STATE, POSITION, position + 1);
  if (position >= getI32(CODER_STATE, END)) return;
  setU8(position, 0, (low >> BYTE_SHIFT) & 255);
  if (low < FULL_RANGE) return;
  let carried = position - 1;
  for (; getU8(carried, 0) === 255; carried--) setU8(carried, 0, 0);
  setU8(carried, 0, getU8(carried, 0) + 1);
}

function renormalize(): void {
  let range = getI32(CODER_STATE, RANGE);
  let low = getI32(CODER_STATE, LOW);
  for (; range <= LEAST_RANGE; range <<= 8) {
    if (isDecoding()) {
      // The 30-bit window straddles the stream's bytes by two bits.
      const position = getI32(CODER_STATE, POSITION);
      low = (low << 8) | ((byteAt(position - 1) & 3) << 6) | (byteAt(position) >> 2);
      setI32(CODER_STATE, POSITION, position + 1);
    } else {
      emit(low);
      low = (low & (LEAST_RANGE - 1)) << 8;
    }
  }
  setI32(CODER_STATE, RANGE, range);
  setI32(CODER_STATE, LOW, low);
}

/** Codes one bit, 0 or 1, that is 1 with probability `p`, and returns it. @inline */
export function codeBit(bit: i32, p: Probability): i32 {
  let range = getI32(CODER_STATE, RANGE);
  const low = getI32(CODER_STATE, LOW);
  // floor(range * p / 2^16), in two products that each fit 32 bits.
  const split = (range >> 16) * p + (((range & 0xffff) * p) >>> 16);
  const decoding = isDecoding();
  const coded = decoding ? i32(low < split) : bit;
  if (coded !== 0) {
    range = split;
  } else {
    range -= split;
    setI32(CODER_STATE, LOW, decoding ? low - split : low + split);
  }
  setI32(CODER_STATE, RANGE, range);
  if (range <= LEAST_RANGE) renormalize();
  return coded;
}

/** Codes the low `count` bits of a value, at most 31, each at even odds. */
export function codeBits(value: i32, count: i32): i32 {
  let coded = 0;
  for (let i = count - 1; i >= 0; i--) coded = (coded << 1) | codeBit((value >> i) & 1, EVEN);
  return coded;
}

/** Codes a value from 0 to 2^30 - 2 in the Exp-Golomb code, at even odds. */
export function codeGolomb(value: i32): i32 {
  const wanted = bitLength(value + 1) - 1;
  let bits = 0;
  while (bits < MAX_GOLOMB_BITS && codeBit(i32(bits < wanted), EVEN) !== 0) bits++;
  return ((1 << bits) | codeBits(value + 1, bits)) - 1;
}

/** Ends the stream with the fewest bytes that name its interval. Returns their count, or -1 if they did not fit. */
export function finishEncoder(): i32 {
  const low = getI32(CODER_STATE, LOW);
  const next = low === 0 ? 0 : FULL_RANGE;
  const fitsWithoutByte = next >= low && next - low < getI32(CODER_STATE, RANGE);
  emit(fitsWithoutByte ? next : (low + LEAST_RANGE - 1) & -LEAST_RANGE);
  if (getI32(CODER_STATE, POSITION) > getI32(CODER_STATE, END)) return -1;
  let length = coderPosition();
  while (length > 0 && getU8(getI32(CODER_STATE, START), length - 1) === 0) length--;
  return length;
}
