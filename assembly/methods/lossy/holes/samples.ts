// Takes holes out of samples, and puts them back.

import { pollDeadline } from '../../../runtime/deadline';
import { Grid, gridHeight, gridStride, gridWidth, Plane } from '../../../runtime/grid';
import { getF64, getI32, getU8, Pointer, setF64, setI32, setU8 } from '../../../runtime/mem';
import { F32, getSample, Samples, SampleType, setSample, U16 } from '../../../runtime/samples';
import { FAR, Kinds, MARKED, MEASURED, MINUS_INFINITY, MINUS_ZERO, NOT_A_NUMBER, PLUS_INFINITY } from './kinds';
import { markRow, restoreRow } from './rows';

const LARGEST: f64 = 1.7976931348623157e308;

/** An f64 for each of these fields. The first two are NaN if there is no such value. */
export type HoleValues = Pointer;
export enum HoleValue {
  invalid,
  far,
  /** For `restoreHoles`: a measurement that came out as `invalid` becomes `below` under this level, or else `above`. */
  invalidLevel,
  below,
  above,
}

/** What `findHoles` writes, an f64 each. */
export type Survey = Pointer;
export enum SurveyField {
  least,
  greatest,
  measured,
  /** Of floats: the greatest measurement but one, or the least if they are all alike. */
  second,
}
export const SURVEY_FIELDS: i32 = 4;

/** `invalid` and `far` are NaN if there is no such value. @inline */
function kindOf(value: f64, invalid: f64, far: f64): i32 {
  if (value === invalid) return value === 0 && 1 / value < 0 ? MINUS_ZERO : MARKED;
  if (abs(value) <= LARGEST) return value === far ? FAR : MEASURED;
  return value > 0 ? PLUS_INFINITY : value < 0 ? MINUS_INFINITY : NOT_A_NUMBER;
}

function findMarkedHoles(samples: Samples, kinds: Kinds, grid: Grid, invalid: i32, survey: Survey): i32 {
  const width = gridWidth(grid);
  const extremes = survey + 8 * SurveyField.second;
  setI32(extremes, 0, 0xffff);
  setI32(extremes, 1, 0);
  let count = 0;
  for (let y = 0; y < gridHeight(grid); y++)
    count += markRow(kinds + y * gridStride(grid), samples + 2 * y * width, width, invalid, extremes);
  setF64(survey, SurveyField.least, count > 0 ? f64(getI32(extremes, 0)) : 0);
  setF64(survey, SurveyField.greatest, f64(getI32(extremes, 1)));
  setF64(survey, SurveyField.measured, f64(count));
  return (i32(count > 0) << MEASURED) | (i32(count < width * gridHeight(grid)) << MARKED);
}

/** Whether 16-bit samples can hold a value. @inline */
function isU16(type: SampleType, value: f64): bool {
  return type === U16 && value >= 0 && value <= 0xffff && value === floor(value);
}

/** Fills the zeroed `kinds` and the survey, and returns the set of kinds found. */
export function findHoles(
  samples: Samples,
  type: SampleType,
  kinds: Kinds,
  grid: Grid,
  values: HoleValues,
  survey: Survey,
): i32 {
  const width = gridWidth(grid);
  const height = gridHeight(grid);
  const stride = gridStride(grid);
  const invalid = getF64(values, HoleValue.invalid);
  const far = getF64(values, HoleValue.far);
  if (isU16(type, invalid)) return findMarkedHoles(samples, kinds, grid, i32(invalid), survey);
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
  setF64(survey, SurveyField.least, count > 0 ? least : 0);
  setF64(survey, SurveyField.greatest, count > 0 ? greatest : 0);
  setF64(survey, SurveyField.measured, f64(count));
  setF64(survey, SurveyField.second, max(second, least));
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

/** Writes the holes into decoded samples. `plane` is their levels, or 0 if no measurement can have come out as `invalid`. */
export function restoreHoles(
  samples: Samples,
  type: SampleType,
  kinds: Kinds,
  grid: Grid,
  values: HoleValues,
  plane: Plane,
): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const invalid = getF64(values, HoleValue.invalid);
  const far = getF64(values, HoleValue.far);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    if (plane === 0 && isU16(type, invalid)) {
      restoreRow(samples + 2 * y * width, kinds + y * stride, width, i32(invalid));
      continue;
    }
    for (let x = 0; x < width; x++) {
      const kind = getU8(kinds, y * stride + x);
      const index = y * width + x;
      if (kind === MARKED) setSample(samples, type, index, invalid);
      else if (kind === FAR) setSample(samples, type, index, far);
      else if (kind !== MEASURED) setFloatHole(samples, type, index, kind);
      else if (plane !== 0 && getSample(samples, type, index) === invalid) {
        const isBelow = f64(getI32(plane, y * stride + x)) < getF64(values, HoleValue.invalidLevel);
        setSample(samples, type, index, getF64(values, isBelow ? HoleValue.below : HoleValue.above));
      }
    }
  }
}
