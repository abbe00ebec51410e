// Float samples to levels and back. Each is scaled before it is subtracted, so that extreme values cannot overflow.

import { pollDeadline } from '../../runtime/deadline';
import { Grid, gridHeight, gridStride, gridWidth, MAX_LEVEL, Plane } from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { fillBytes, getI32, setI32 } from '../../runtime/mem';
import { getSample, Samples, SampleType, setSample } from '../../runtime/samples';
import { greatestOf, leastOf, Range, scaleOf } from './range';

/** The padding becomes 0. */
export function floatsToLevels(plane: Plane, samples: Samples, type: SampleType, grid: Grid, range: Range): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const least = leastOf(range);
  const scale = scaleOf(range);
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x++) {
      const level = getSample(samples, type, y * width + x) * scale - least * scale;
      setI32(plane, y * stride + x, round(clampF64(level, 0, f64(MAX_LEVEL))));
    }
    fillBytes(plane + 4 * (y * stride + width), 0, 4 * (stride - width));
  }
}

export function levelsToFloats(samples: Samples, plane: Plane, type: SampleType, grid: Grid, range: Range): void {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const least = leastOf(range);
  const greatest = greatestOf(range);
  const scale = scaleOf(range);
  const unit = 1 / scale;
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let x = 0; x < width; x++) {
      const value = (f64(getI32(plane, y * stride + x)) + least * scale) * unit;
      setSample(samples, type, y * width + x, clampF64(value, least, greatest));
    }
  }
}

/** The sum of squared differences, in levels. Holes are alike in both, so their difference is 0 or NaN. */
export function floatError(original: Samples, copy: Samples, type: SampleType, count: i32, scale: f64): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const difference = getSample(original, type, i) * scale - getSample(copy, type, i) * scale;
    if (difference === difference) sum += difference * difference;
  }
  return sum;
}
