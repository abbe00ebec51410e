// The palette of a frame of floats. A key is a float's bits as 64 bits that sort like its value, low word first.

import { pollDeadline } from '../../runtime/deadline';
import { getI32, imul, Pointer, setI32 } from '../../runtime/mem';
import { highWord, isFiniteValue, lowWord, Size, setWords, valueAt } from './samples';

const SIGN = 1 << 31;
/** A longer search means keys that collide by design. The frame then goes without a palette, in linear time. */
const MAX_PROBES = 200;

/** @inline */
function keyHigh(high: i32): i32 {
  return high ^ ((high >> 31) | SIGN);
}

/** @inline */
function keyLow(high: i32, low: i32): i32 {
  return low ^ (high >> 31);
}

/** @inline */
function haveSameBits(first: Pointer, second: Pointer, size: Size): bool {
  return highWord(first, size, 0) === highWord(second, size, 0) && lowWord(first, size, 0) === lowWord(second, size, 0);
}

/** Puts the commonest kind of hole in `entries`, if one kind has a majority; otherwise any kind, or 0. */
export function electBlank(samples: Pointer, count: i32, size: Size, hole: f64, entries: Pointer): void {
  let blankHigh = 0;
  let blankLow = 0;
  let lead = 0;
  for (let i = 0; i < count; i++) {
    const value = valueAt(samples, size, i);
    if (isFiniteValue(value) && value !== hole) continue;
    const high = highWord(samples, size, i);
    const low = lowWord(samples, size, i);
    if (lead === 0) {
      blankHigh = high;
      blankLow = low;
    }
    lead += high === blankHigh && low === blankLow ? 1 : -1;
  }
  setWords(entries, size, 0, blankHigh, blankLow);
}

// The set of keys: an open hash table whose slots hold 0, or 1 + a key's number.
let slots: Pointer = 0;
let slotBits: i32 = 0;
let keys: Pointer = 0;
let keyCount: i32 = 0;

/** `emptySlots` is 2^`bits` zeros. */
export function startKeySet(emptySlots: Pointer, bits: i32, keyList: Pointer): void {
  slots = emptySlots;
  slotBits = bits;
  keys = keyList;
  keyCount = 0;
}

/** A key's number, which is the next one if the key is new; or -1 if the search is too long. @inline */
function intern(high: i32, low: i32): i32 {
  const mixed = imul(high ^ imul(low ^ (low >>> 15), 0x2c1b3c6d), 0x6b43a9b5);
  const home = imul(mixed ^ (mixed >>> 16), 0x61c88647) >>> (32 - slotBits);
  for (let probe = 0; probe < MAX_PROBES; probe++) {
    const slot = (home + probe) & ((1 << slotBits) - 1);
    const key = getI32(slots, slot) - 1;
    if (key < 0) {
      setWords(keys, 8, keyCount, high, low);
      setI32(slots, slot, ++keyCount);
      return keyCount - 1;
    }
    if (highWord(keys, 8, key) === high && lowWord(keys, 8, key) === low) return key;
  }
  return -1;
}

/** Numbers the distinct samples into `numbers`, the blank first. Returns how many there are, or -1 if over `limit`. */
export function collectKeys(
  samples: Pointer,
  count: i32,
  size: Size,
  blank: Pointer,
  limit: i32,
  numbers: Pointer,
): i32 {
  for (let i = -1, key = 0; i < count; i++) {
    const at = i < 0 ? blank : samples + i * size;
    const high = highWord(at, size, 0);
    // Quantised floats come in runs.
    if (i < 1 || !haveSameBits(at, at - size, size)) key = intern(keyHigh(high), keyLow(high, lowWord(at, size, 0)));
    if (key < 0 || keyCount > limit) return -1;
    if (i >= 0) setI32(numbers, i, key);
  }
  return keyCount;
}

/** Turns the keys after the blank's, which `sorted` holds in order, into entries, and notes each number's rank. */
export function listFloats(sorted: Pointer, size: Size, entries: Pointer, rankOfNumber: Pointer): void {
  setI32(rankOfNumber, 0, 0);
  for (let rank = 1; rank < keyCount; rank++) {
    const high = highWord(sorted, 8, rank);
    const low = lowWord(sorted, 8, rank);
    setI32(rankOfNumber, intern(high, low), rank);
    setWords(entries, size, rank, high ^ (~(high >> 31) | SIGN), low ^ ~(high >> 31));
  }
}

/** An array: an i32 for each of these. */
export type List = Pointer;
export enum ListField {
  address,
  length,
  /** Of an element, in bytes. */
  size,
}

/** Looks each index up in a table. An index past its end gives 0. */
export function lookUp(indexList: List, tableList: List, output: Pointer, outputSize: Size): void {
  const indices = getI32(indexList, ListField.address);
  const indexSize = getI32(indexList, ListField.size);
  const table = getI32(tableList, ListField.address);
  const length = getI32(tableList, ListField.length);
  const size = getI32(tableList, ListField.size);
  for (let i = 0, count = getI32(indexList, ListField.length); i < count; i++) {
    if ((i & 4095) === 0) pollDeadline(4096);
    const index = highWord(indices, indexSize, i);
    if (index < 0 || index >= length) setWords(output, outputSize, i, 0, 0);
    else setWords(output, outputSize, i, highWord(table, size, index), lowWord(table, size, index));
  }
}

/** What `invertToNearest` does for integers, by binary search. */
export function findNearest(sampleList: List, entries: Pointer, length: i32, ranks: Pointer, rankSize: Size): void {
  const samples = getI32(sampleList, ListField.address);
  const size = getI32(sampleList, ListField.size);
  let rank = 0;
  for (let i = 0, count = getI32(sampleList, ListField.length); i < count; i++) {
    if ((i & 4095) === 0) pollDeadline(4096);
    if (i === 0 || !haveSameBits(samples + i * size, samples + (i - 1) * size, size)) {
      rank = haveSameBits(samples + i * size, entries, size) ? 0 : 1;
      const value = valueAt(samples, size, i);
      for (let step = rank << (31 - clz(length)); step > 0; step >>= 1) {
        if (rank + step < length && valueAt(entries, size, rank + step) <= value) rank += step;
      }
    }
    setWords(ranks, rankSize, i, rank, 0);
  }
}
