// RVL (Wilson 2017): runs of zeros and of non-zeros, and the non-zeros' differences, in nibbles of three bits each.
// Nibbles fill little-endian words from the top, and bit 3 of a nibble means that another follows.

import { fillBytes, getI32, getU16, Pointer, setI32, setU16 } from '../../runtime/mem';

/** What `decodeRvl` returns. */
const DONE: i32 = 0;
const CUT_SHORT: i32 = 1;
const NONSENSE: i32 = 2;

/** Ten nibbles hold 30 bits, which is more than any count. */
const MAX_SHIFT: i32 = 30;

let words: Pointer = 0;
let wordCount: i32 = 0;
let nextWord: i32 = 0;
let word: i32 = 0;
/** The nibbles in `word`: written so far, or left to read. */
let nibbles: i32 = 0;

function start(at: Pointer): void {
  words = at;
  nextWord = 0;
  word = 0;
  nibbles = 0;
}

/** @inline */
function writeNumber(value: i32): void {
  let rest = value;
  do {
    word = (word << 4) | (rest & 7) | (rest > 7 ? 8 : 0);
    rest >>= 3;
    if (++nibbles === 8) {
      setI32(words, nextWord++, word);
      nibbles = 0;
    }
  } while (rest > 0);
}

/** The number, or minus the reason why there is none. @inline */
function readNumber(): i32 {
  let value: i32 = 0;
  for (let shift: i32 = 0; shift < MAX_SHIFT; shift += 3) {
    if (nibbles === 0) {
      if (nextWord === wordCount) return -CUT_SHORT;
      word = getI32(words, nextWord++);
      nibbles = 8;
    }
    const isLast = word >= 0;
    value |= ((word >> 28) & 7) << shift;
    word <<= 4;
    nibbles--;
    if (isLast) return value;
  }
  return -NONSENSE;
}

/** The most bytes that `count` samples take: six nibbles each, and a little for the lengths of long runs. */
export function maxRvlBytes(count: i32): i32 {
  return 3 * count + (count >> 10) + 16;
}

/** Returns the length in bytes. */
export function encodeRvl(samples: Pointer, count: i32, output: Pointer): i32 {
  start(output);
  let previous: i32 = 0;
  for (let at: i32 = 0; at < count; ) {
    let end = at;
    while (end < count && getU16(samples, end) === 0) end++;
    writeNumber(end - at);
    at = end;
    while (end < count && getU16(samples, end) !== 0) end++;
    writeNumber(end - at);
    for (; at < end; at++) {
      const difference = getU16(samples, at) - previous;
      writeNumber((difference << 1) ^ (difference >> 31));
      previous += difference;
    }
  }
  if (nibbles > 0) setI32(words, nextWord++, word << (32 - 4 * nibbles));
  return 4 * nextWord;
}

/** Returns 0, or 1 if the input is cut short, or 2 if it makes no sense. */
export function decodeRvl(input: Pointer, length: i32, samples: Pointer, count: i32): i32 {
  start(input);
  wordCount = length >> 2;
  fillBytes(samples, 0, 2 * count);
  let previous: i32 = 0;
  for (let at: i32 = 0; at < count; ) {
    const zeros = readNumber();
    if (zeros < 0) return -zeros;
    const others = readNumber();
    if (others < 0) return -others;
    if (zeros > count - at || others > count - at - zeros) return NONSENSE;
    at += zeros;
    for (const end = at + others; at < end; at++) {
      const zigzag = readNumber();
      if (zigzag < 0) return -zigzag;
      // Some writers take differences of signed values, which agree with these in their low 16 bits.
      previous = (previous + ((zigzag >> 1) ^ -(zigzag & 1))) & 65535;
      setU16(samples, at, previous);
    }
  }
  return DONE;
}
