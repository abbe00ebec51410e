// Takes holes out of samples, and puts them back.

import { Plane } from '../../../runtime/grid';
import { getI32, getU8, Pointer, setF64, setI32, setU8 } from '../../../runtime/mem';
import { F32, getSample, Samples, SampleType, setSample } from '../../../runtime/samples';
import { FAR, Kinds, MARKED, MEASURED, MINUS_INFINITY, MINUS_ZERO, NOT_A_NUMBER, PLUS_INFINITY } from './kinds';

const LARGEST: f64 = 1.7976931348623157e308;

/** `invalid` and `far` are NaN if there is no such value. @inline */
function kindOf(value: f64, invalid: f64, far: f64): i32 {
  if (value === invalid) return value === 0 && 1 / value < 0 ? MINUS_ZERO : MARKED;
  if (abs(value) <= LARGEST) return value === far ? FAR : MEASURED;
  return value > 0 ? PLUS_INFINITY : value < 0 ? MINUS_INFINITY : NOT_A_NUMBER;
}

/**
 * Fills the zeroed `kinds`, and returns the set of kinds found. `survey` gets four f64: the least and the greatest
 * measurement, their count, and the greatest but one, or the least if they are all alike.
 */
export function findHoles(
  samples: Samples,
  type: SampleType,
  invalid: f64,
  far: f64,
  kinds: Kinds,
  width: i32,
  height: i32,
  stride: i32,
  survey: Pointer,
): i32 {
  let least = LARGEST;
  let greatest = -LARGEST;
  let second = -LARGEST;
  let count = 0;
  let kindSet = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = getSample(samples, type, y * width + x);
      const kind = kindOf(value, invalid, far);
      kindSet |= 1 << kind;
      if (kind !== MEASURED) {
        setU8(kinds, y * stride + x, kind);
        continue;
      }
      if (value < least) least = value;
      if (value > second && value !== greatest) {
        second = min(value, greatest);
        greatest = max(value, greatest);
      }
      count++;
    }
  }
  setF64(survey, 0, count > 0 ? least : 0);
  setF64(survey, 1, count > 0 ? greatest : 0);
  setF64(survey, 2, f64(count));
  setF64(survey, 3, max(second, least));
  return kindSet;
}

/** Writes a hole that is not the `invalid` value by its bits, since engines differ in those of NaN. */
function setFloatHole(samples: Samples, type: SampleType, index: i32, kind: i32): void {
  const sign = kind === MINUS_INFINITY || kind === MINUS_ZERO ? 1 << 31 : 0;
  if (type === F32) {
    setI32(samples, index, sign | (kind === MINUS_ZERO ? 0 : kind === NOT_A_NUMBER ? 0x7fc00000 : 0x7f800000));
  } else {
    setI32(samples, 2 * index, 0);
    setI32(samples, 2 * index + 1, sign | (kind === MINUS_ZERO ? 0 : kind === NOT_A_NUMBER ? 0x7ff80000 : 0x7ff00000));
  }
}

/**
 * Writes the holes into decoded samples. A measurement that came out as `invalid` becomes `below` if its level is
 * under `invalidLevel`, and `above` otherwise.
 */
export function restoreHoles(
  samples: Samples,
  type: SampleType,
  kinds: Kinds,
  plane: Plane,
  width: i32,
  height: i32,
  stride: i32,
  invalid: f64,
  invalidLevel: f64,
  below: f64,
  above: f64,
  far: f64,
): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const kind = getU8(kinds, y * stride + x);
      const index = y * width + x;
      if (kind === MARKED) setSample(samples, type, index, invalid);
      else if (kind === FAR) setSample(samples, type, index, far);
      else if (kind !== MEASURED) setFloatHole(samples, type, index, kind);
      else if (getSample(samples, type, index) === invalid) {
        setSample(samples, type, index, f64(getI32(plane, y * stride + x)) < invalidLevel ? below : above);
      }
    }
  }
}
