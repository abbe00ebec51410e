// The sender's filter: each cell becomes the mean of its pixels on the surface that holds their median.

import { getF64, Pointer, setF64 } from '../../runtime/mem';
import { getSample } from '../../runtime/samples';
import { isMeasured } from '../warp/units';
import {
  columns,
  copySample,
  factor,
  height,
  reduced,
  rows,
  sameSurface,
  storeMeasured,
  type,
  unit,
  width,
} from './maps';

/** Puts the cell's measurements in rising order, and returns their count. */
function sortCell(samples: Pointer, left: i32, top: i32, sorted: Pointer): i32 {
  let count = 0;
  for (let y = top; y < min(top + factor, height); y++) {
    for (let x = left; x < min(left + factor, width); x++) {
      const sample = getSample(samples, type, y * width + x);
      if (!isMeasured(unit, sample)) continue;
      let at = count++;
      for (; at > 0 && getF64(sorted, at - 1) > sample; at--) setF64(sorted, at, getF64(sorted, at - 1));
      setF64(sorted, at, sample);
    }
  }
  return count;
}

/** A cell is a hole only if all its pixels are. `sorted` holds an f64 for each pixel of a cell. */
export function reduceSamples(samples: Pointer, sorted: Pointer): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const cell = row * columns + column;
      const count = sortCell(samples, column * factor, row * factor, sorted);
      if (count === 0) {
        copySample(reduced, cell, samples, factor * (row * width + column));
        continue;
      }
      const median = getF64(sorted, count >> 1);
      let offsets: f64 = 0;
      let taken: f64 = 0;
      for (let i = 0; i < count; i++) {
        if (!sameSurface(getF64(sorted, i), median)) continue;
        offsets += getF64(sorted, i) - median;
        taken += 1;
      }
      storeMeasured(reduced, cell, median + offsets / taken, median);
    }
  }
}
