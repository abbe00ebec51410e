// Planes of 32-bit words, as floats without a palette have. Each word is predicted here, one after another. The lanes
// code the bit length of its residual, and the rest is raw.

import { pollDeadline } from '../../runtime/deadline';
import { bitLength, clampF64 } from '../../runtime/math';
import { getF64, getI32, getU16, Pointer, setF64, setI32, setU16 } from '../../runtime/mem';
import { addSample, Equations, setColumn } from './equations';
import { WORD_LEAST_REACH, WORD_REACH_SHARE } from './format';
import { Coder, NEXT_RAW_BYTE, TAPS } from './layout';
import { readRaw, writeRaw } from './raw';

export enum WordsField {
  /** Only its raw stream is used. */
  coder,
  /** `wordRowsBytes` of zeros. */
  rows,
  width,
  words,
  /** From one word to the next, in bytes. */
  size,
  /** The previous frame's words, or 0. */
  reference,
  /** A u16 for each pixel: 0 for a hole, UNCHANGED, or NO_BITS plus the residual's bit length. */
  lengths,
  /** A double for each tap. */
  weights,
}

const UNCHANGED = 1;
const NO_BITS = 2;
export const MAX_LENGTH: i32 = NO_BITS + 32;
/** Slopes, and then the reference. */
export const WORD_TAPS: i32 = 11;

/** A pixel's record, in doubles. A hole's value is 0. */
const VALUE = 0;
const SLOPE_X = 1;
const SLOPE_Y = 2;
const MISS = 3;
const FIELDS = 4;
const MARGIN = 2;
const MAX_CORRECTION: f64 = 2147483647;

let coder: Coder = 0;
let rows: Pointer = 0;
let width: i32 = 0;
let words: Pointer = 0;
let size: i32 = 0;
let reference: Pointer = 0;
let lengths: Pointer = 0;
let weights: Pointer = 0;

/** Two rows of records. */
export function wordRowsBytes(columns: i32): i32 {
  return 2 * 8 * FIELDS * (columns + 2 * MARGIN);
}

export function openWords(plane: Pointer): void {
  coder = getI32(plane, WordsField.coder);
  rows = getI32(plane, WordsField.rows);
  width = getI32(plane, WordsField.width);
  words = getI32(plane, WordsField.words);
  size = getI32(plane, WordsField.size);
  reference = getI32(plane, WordsField.reference);
  lengths = getI32(plane, WordsField.lengths);
  weights = getI32(plane, WordsField.weights);
}

/** @inline */
function field(record: Pointer, dx: i32, name: i32): f64 {
  return getF64(record, dx * FIELDS + name);
}

/** As in predict.ts. `here` is the pixel's record, and `above` that of the pixel to its north. @inline */
function baseAt(here: Pointer, above: Pointer): f64 {
  const west = field(here, -1, VALUE);
  const north = field(above, 0, VALUE);
  const corner = field(above, -1, VALUE);
  if (west === 0 && north === 0) return field(above, 1, VALUE);
  const usesWest = north === 0 || (west !== 0 && abs(north - corner) < abs(west - corner));
  return usesWest ? west + field(above, 0, SLOPE_X) : north + field(here, -1, SLOPE_Y);
}

/** Until it is replaced, `here` holds the pixel two rows up. @inline */
function slopeTap(here: Pointer, above: Pointer, tap: i32): f64 {
  if (tap < 4) return field(above, tap - 1, SLOPE_X);
  if (tap < 7) return field(above, tap - 5, SLOPE_Y);
  return tap === 7 ? field(here, 0, SLOPE_Y) : field(here, -1, tap === 8 ? SLOPE_X : SLOPE_Y);
}

/** @inline */
function weighed(here: Pointer, above: Pointer, tap: i32): f64 {
  return getF64(weights, tap) * slopeTap(here, above, tap) + getF64(weights, tap + 1) * slopeTap(here, above, tap + 1);
}

/** @inline */
function believedSlope(value: f64, from: f64, last: f64, across: f64, reach: f64): f64 {
  return from !== 0 && abs(value - from) <= reach + 2 * abs(last) ? value - from : across;
}

/** Sets a word's length, and writes its raw bits. @inline */
function writeWord(pixel: i32, word: i32, guess: i32, earlier: i32): void {
  const residual = i32(word - guess);
  const folded = (residual << 1) ^ (residual >> 31);
  const bits = bitLength(folded);
  const isUnchanged = word === earlier && (bits > 2 || (pixel > 0 && getU16(lengths, pixel - 1) === UNCHANGED));
  setU16(lengths, pixel, word === 0 ? 0 : isUnchanged ? UNCHANGED : NO_BITS + bits);
  if (word === 0 || isUnchanged || bits < 2) return;
  writeRaw(coder, folded, min(bits - 1, 16));
  if (bits > 17) writeRaw(coder, folded >> 16, bits - 17);
}

/** @inline */
function readWord(length: i32, guess: i32, earlier: i32): i32 {
  if (length <= UNCHANGED) return length === 0 ? 0 : earlier;
  const bits = min(length, MAX_LENGTH) - NO_BITS;
  if (bits === 0) return guess;
  let folded = (1 << (bits - 1)) | readRaw(coder, min(bits - 1, 16));
  if (bits > 17) folded |= readRaw(coder, bits - 17) << 16;
  return i32(guess + ((folded >>> 1) ^ -(folded & 1)));
}

/** @inline */
function codeRow(decoding: bool, y: i32, equations: Equations): void {
  const rowBytes = wordRowsBytes(width) >> 1;
  let here = rows + (y & 1) * rowBytes + 8 * FIELDS * MARGIN;
  let above = rows + (~y & 1) * rowBytes + 8 * FIELDS * MARGIN;
  for (let pixel = y * width; pixel < (y + 1) * width; pixel++, here += 8 * FIELDS, above += 8 * FIELDS) {
    const around = field(above, -1, MISS) + field(above, 0, MISS) + field(above, 1, MISS) + field(here, -1, MISS);
    const reach = WORD_LEAST_REACH + WORD_REACH_SHARE * around;
    const base = baseAt(here, above);
    const earlier = reference !== 0 ? getI32(reference + pixel * size, 0) : 0;
    const change = earlier !== 0 && abs(f64(earlier) - base) <= reach ? f64(earlier) - base : 0;
    const distant =
      weighed(here, above, 0) + weighed(here, above, 2) + weighed(here, above, 4) + weighed(here, above, 6);
    const guess = base + (distant + getF64(weights, WORD_TAPS - 1) * change + weighed(here, above, 8));
    const rounded = i32(clampF64(floor(guess + 0.5), -MAX_CORRECTION, MAX_CORRECTION));
    const word = decoding ? readWord(getU16(lengths, pixel), rounded, earlier) : getI32(words + pixel * size, 0);
    const value = f64(word);
    if (decoding) setI32(words + pixel * size, 0, word);
    else if (equations === 0) writeWord(pixel, word, rounded, earlier);
    else if ((pixel & 3) === 0 && word !== 0 && abs(value - base) <= reach) {
      for (let tap = 0; tap < WORD_TAPS - 1; tap++) setColumn(equations, tap, slopeTap(here, above, tap));
      setColumn(equations, WORD_TAPS - 1, change);
      setColumn(equations, TAPS, value - base);
      addSample(equations, 16 / (reach * reach));
    }
    const miss = abs(value - guess);
    const slopeX = believedSlope(
      value,
      field(here, -1, VALUE),
      field(here, -1, SLOPE_X),
      field(above, 0, SLOPE_X),
      reach,
    );
    const slopeY = believedSlope(
      value,
      field(above, 0, VALUE),
      field(above, 0, SLOPE_Y),
      field(here, -1, SLOPE_Y),
      reach,
    );
    setF64(here, VALUE, value);
    setF64(here, SLOPE_X, word === 0 ? 0 : slopeX);
    setF64(here, SLOPE_Y, word === 0 ? 0 : slopeY);
    setF64(here, MISS, word === 0 ? 0 : min(miss, 2 * reach));
  }
}

/** With `equations`, it only adds samples to them. */
export function encodeWordRow(y: i32, equations: Equations): void {
  codeRow(false, y, equations);
}

/** It reads at most four raw bytes for each pixel. Returns the end of those that it has read. */
export function decodeWordRow(y: i32): Pointer {
  pollDeadline(width);
  codeRow(true, y, 0);
  return getI32(coder + NEXT_RAW_BYTE, 0);
}
