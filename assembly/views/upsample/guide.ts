// Colour-guided upsampling: a pixel joins the surface of whichever of its four nearest cells is closest in place and
// colour, and is then interpolated on that surface alone.

import { clamp } from '../../runtime/math';
import { getF64, getI32, getU8, Pointer, setF64, setI32, setU8 } from '../../runtime/mem';
import {
  cellAt,
  cellValue,
  colorDistance,
  columns,
  copySample,
  factor,
  height,
  isHoleCell,
  Owners,
  reduced,
  rows,
  sameSurface,
  storeMeasured,
  stride,
  Values,
  width,
} from './maps';

/** The colour distance that halves a cell's weight. Less follows texture; more follows the grid of cells. */
const COLOR_SCALE: f64 = 24;

/** Writes the mean RGBA of each cell. */
export function averageColors(color: Pointer, cellColors: Pointer): void {
  for (let top = 0; top < height; top += factor) {
    for (let left = 0; left < width; left += factor) {
      const right = min(left + factor, width);
      const bottom = min(top + factor, height);
      const area = (right - left) * (bottom - top);
      for (let channel = 0; channel < 3; channel++) {
        let sum = area >> 1;
        for (let y = top; y < bottom; y++)
          for (let x = left; x < right; x++) sum += getU8(color, 4 * (y * width + x) + channel);
        setU8(cellColors, 4 * cellAt(left, top) + channel, i32(sum / area));
      }
    }
  }
}

/** The first of the two columns or rows of cells whose centres enclose a pixel. It is -1 before the first centre. @inline */
function cellBefore(at: i32): i32 {
  return i32((2 * at + 1 + factor) / (2 * factor)) - 1;
}

/** One of the four cells around a pixel, by the two bits of `corner`. @inline */
export function nearbyCell(x: i32, y: i32, corner: i32): i32 {
  return (
    clamp(cellBefore(y) + (corner >> 1), 0, rows - 1) * columns + clamp(cellBefore(x) + (corner & 1), 0, columns - 1)
  );
}

/** @inline */
function tent(at: i32, side: i32): i32 {
  const past = 2 * at + 1 - factor * (2 * cellBefore(at) + 1);
  return side === 0 ? 2 * factor - past : past;
}

/** @inline */
function bilinearWeight(x: i32, y: i32, corner: i32): f64 {
  return f64(tent(x, corner & 1) * tent(y, corner >> 1));
}

/** The pixels of a hole keep their own cell, and no other pixel takes it. */
export function chooseByColor(color: Pointer, cellColors: Pointer, owners: Owners): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let owner = cellAt(x, y);
      let heaviest: f64 = 0;
      for (let corner = isHoleCell(owner) ? 4 : 0; corner < 4; corner++) {
        const cell = nearbyCell(x, y, corner);
        const unlikeness = f64(colorDistance(color + 4 * (y * width + x), cellColors + 4 * cell)) / COLOR_SCALE;
        const weight = bilinearWeight(x, y, corner) / (1 + unlikeness * unlikeness);
        if (weight <= heaviest || isHoleCell(cell)) continue;
        heaviest = weight;
        owner = cell;
      }
      setI32(owners, y * stride + x, owner);
    }
  }
}

export function interpolate(owners: Owners, values: Values): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const own = cellValue(getI32(owners, y * stride + x));
      let offsets: f64 = 0;
      let total: f64 = 0;
      for (let corner = 0; corner < 4; corner++) {
        const value = cellValue(nearbyCell(x, y, corner));
        if (!sameSurface(own, value)) continue;
        const weight = bilinearWeight(x, y, corner);
        offsets += weight * (value - own);
        total += weight;
      }
      setF64(values, y * stride + x, total > 0 ? own + offsets / total : own);
    }
  }
}

export function writeSamples(owners: Owners, values: Values, samples: Pointer): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const owner = getI32(owners, y * stride + x);
      if (isHoleCell(owner)) copySample(samples, y * width + x, reduced, owner);
      else storeMeasured(samples, y * width + x, getF64(values, y * stride + x), cellValue(owner));
    }
  }
}
