// Codes a palette. Entries tend to lie on a lattice, so each is predicted as a whole number of units past the last.

import { pollDeadline } from '../../runtime/deadline';
import { codeBits, isDecoding } from '../../runtime/entropy/coder';
import { Counters, codeAdaptive } from '../../runtime/entropy/counter';
import { bitLength, clampF64, round } from '../../runtime/math';
import { Pointer } from '../../runtime/mem';
import { highWord, lowWord, Size, setValue, setWords, valueAt } from '../exact/samples';
import { MAX_F32, MAX_F64, PALETTE_MEMORY, UNITS_BITS } from './format';

/** Counters for one kind of number: a tree over its bit length, then for each length its sign and its second bit. */
const NUMBER_CONTEXTS = 192;
const MAX_UNITS: f64 = f64(1 << (UNITS_BITS - 1));
const UNITS_MASK = (1 << UNITS_BITS) - 1;

/** Each kind has a second set of counters, for after a number other than 0. */
const UNITS = 0;
const HIGH_WORD = 2;
const LOW_WORD = 4;

export function paletteModelBytes(): i32 {
  return 6 * 4 * NUMBER_CONTEXTS;
}

/** Codes any i32. */
function codeNumber(value: i32, model: Counters, kind: i32): i32 {
  const counters = model + 4 * NUMBER_CONTEXTS * kind;
  const magnitude = value < 0 ? i32(0 - value) : value;
  if (codeAdaptive(i32(value !== 0), counters, 0, PALETTE_MEMORY) === 0) return 0;
  const wanted = bitLength(magnitude) - 1;
  let node = 1;
  for (let bit = 4; bit >= 0; bit--)
    node = 2 * node + codeAdaptive((wanted >> bit) & 1, counters, node, PALETTE_MEMORY);
  const exponent = node - 32;
  let coded = 1 << exponent;
  if (exponent > 0) {
    coded |= codeAdaptive((magnitude >> (exponent - 1)) & 1, counters, 64 + exponent, PALETTE_MEMORY) << (exponent - 1);
    coded |= codeBits(magnitude, exponent - 1);
  }
  return codeAdaptive(i32(value < 0), counters, 128 + exponent, PALETTE_MEMORY) !== 0 ? i32(0 - coded) : coded;
}

/** `model` is zeros. A decoder's entries start as zeros too. */
export function codePalette(entries: Pointer, length: i32, size: Size, model: Counters): void {
  const top = size === 2 ? 65535 : size === 4 ? MAX_F32 : MAX_F64;
  let last: f64 = 0;
  let lastGap: f64 = 0;
  let unit: f64 = 0;
  let units = 1;
  let highMiss = 0;
  let lowMiss = 0;
  for (let i = 0; i < length; i++) {
    pollDeadline(1);
    const high = highWord(entries, size, i);
    const low = lowWord(entries, size, i);
    const wanted = unit > 0 && !isDecoding() ? (valueAt(entries, size, i) - last) / unit : 0;
    const wantedUnits = wanted < MAX_UNITS ? round(max(wanted, 0)) : 0;
    units = (codeNumber(wantedUnits - 1, model, UNITS + i32(units !== 1)) + 1) & UNITS_MASK;
    setValue(entries, size, i, clampF64(last + f64(units) * unit, -top, top));
    const predictedHigh = highWord(entries, size, i);
    const predictedLow = lowWord(entries, size, i);
    highMiss = codeNumber(i32(high - predictedHigh), model, HIGH_WORD + i32(highMiss !== 0));
    if (size === 8) lowMiss = codeNumber(i32(low - predictedLow), model, LOW_WORD + i32(lowMiss !== 0));
    setWords(entries, size, i, i32(predictedHigh + highMiss), i32(predictedLow + lowMiss));

    const value = clampF64(valueAt(entries, size, i), -top, top);
    const gap = i < 2 ? 0 : clampF64(value - last, 0, top);
    // Integers often come from a curve, whose gaps jitter by 1; floats from a scale, which is exact.
    unit = size === 2 ? min(gap, lastGap) : gap / f64(max(units, 1));
    lastGap = gap;
    last = i === 0 ? 0 : value;
  }
}
