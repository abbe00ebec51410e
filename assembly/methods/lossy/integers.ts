// Integer samples to levels and back. A level is (sample - least) << shift.

import { pollDeadline } from '../../runtime/deadline';
import { Grid, gridHeight, gridStride, gridWidth, Plane } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { fillBytes, getI32, getU8, getU16, setI32, setU8, setU16 } from '../../runtime/mem';
import { Samples, SampleType, U8 } from '../../runtime/samples';
import { greatestOf, leastOf, Range, shiftOf } from './range';

/** @inline */
function getInteger(samples: Samples, type: SampleType, index: i32): i32 {
  return type === U8 ? getU8(samples, index) : getU16(samples, index);
}

/** The padding becomes 0. */
export function integersToLevels(plane: Plane, samples: Samples, type: SampleType, grid: Grid, range: Range): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const least = i32(leastOf(range));
  const shift = shiftOf(range);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x++)
      setI32(plane, y * stride + x, (getInteger(samples, type, y * width + x) - least) << shift);
    fillBytes(plane + 4 * (y * stride + width), 0, 4 * (stride - width));
  }
}

export function levelsToIntegers(samples: Samples, plane: Plane, type: SampleType, grid: Grid, range: Range): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const least = i32(leastOf(range));
  const greatest = i32(greatestOf(range));
  const shift = shiftOf(range);
  const top = (greatest - least) << shift;
  const bias = (least << shift) + (1 << (shift - 1));
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x++) {
      const sample = (clamp(getI32(plane, y * stride + x), 0, top) + bias) >> shift;
      if (type === U8) setU8(samples, y * width + x, sample);
      else setU16(samples, y * width + x, sample);
    }
  }
}

/** The sum of squared differences. Each is under 2^32, so the sum is exact for any real error. */
export function integerError(original: Samples, copy: Samples, type: SampleType, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const difference = f64(getInteger(original, type, i) - getInteger(copy, type, i));
    sum += difference * difference;
  }
  return sum;
}
