// Pixel augmentation: gives a bump in a contour to the surface around it, if the other view matches about as well.

import { clampF64, round } from '../../runtime/math';
import { getF64, getU8, Pointer, setF64 } from '../../runtime/mem';
import { getSample, Samples, setSample } from '../../runtime/samples';
import { isMeasured, nearnessOf, TYPE, Unit } from '../warp/units';

/** Pixels of disparity. A smaller jump is not a contour. */
const LEAST_JUMP: f64 = 0.5;

let samples: Samples = 0;
let unit: Unit = 0;
let width: i32 = 0;
let ownColor: Pointer = 0;
let otherColor: Pointer = 0;
let side: f64 = 0;
let sorted: Pointer = 0;

function sampleAt(pixel: i32): f64 {
  return getSample(samples, i32(getF64(unit, TYPE)), pixel);
}

/** The difference in disparity, or -1 if either pixel is a hole. */
function jumpBetween(a: i32, b: i32): f64 {
  if (!isMeasured(unit, sampleAt(a)) || !isMeasured(unit, sampleAt(b))) return -1;
  return abs(nearnessOf(unit, sampleAt(a)) - nearnessOf(unit, sampleAt(b)));
}

function areApart(a: i32, b: i32): bool {
  return jumpBetween(a, b) > LEAST_JUMP;
}

function areTogether(a: i32, b: i32): bool {
  return jumpBetween(a, b) >= 0 && !areApart(a, b);
}

/** Whether a run of pixels sticks out by one from a straight stretch of contour. */
function isBump(first: i32, run: i32, along: i32, outward: i32): bool {
  if (!areApart(first, first - along) || !areApart(first, first + run * along)) return false;
  for (let i = -1; i <= run; i++) {
    const pixel = first + i * along;
    if (!areTogether(first, pixel - outward) || !areApart(first, pixel + outward)) return false;
  }
  return areTogether(first, first + (run - 1) * along);
}

/** The median of those of a pixel's eight neighbours that are across the contour. */
function medianAcross(pixel: i32): f64 {
  let count = 0;
  for (let i = 0; i < 9; i++) {
    const neighbor = pixel + (i32(i / 3) - 1) * width + (i % 3) - 1;
    if (!areApart(pixel, neighbor)) continue;
    let at = count++;
    for (; at > 0 && getF64(sorted, at - 1) > sampleAt(neighbor); at--) setF64(sorted, at, getF64(sorted, at - 1));
    setF64(sorted, at, sampleAt(neighbor));
  }
  return count > 0 ? getF64(sorted, count >> 1) : sampleAt(pixel);
}

/** How far a pixel's colour is from where this sample puts it in the other picture, summed over three channels. */
function mismatch(pixel: i32, sample: f64): i32 {
  const x = pixel % width;
  const landing = pixel - x + round(clampF64(f64(x) + side * nearnessOf(unit, sample), 0, f64(width - 1)));
  let sum = 0;
  for (let channel = 0; channel < 3; channel++) {
    sum += abs(getU8(ownColor, 4 * pixel + channel) - getU8(otherColor, 4 * landing + channel));
  }
  return sum;
}

function removeBump(first: i32, last: i32, tolerance: f64): void {
  const firstSample = medianAcross(first);
  const lastSample = medianAcross(last);
  const firstLoss = mismatch(first, firstSample) - mismatch(first, sampleAt(first));
  const lastLoss = mismatch(last, lastSample) - mismatch(last, sampleAt(last));
  if (f64(max(firstLoss, lastLoss)) > 3 * tolerance) return;
  setSample(samples, i32(getF64(unit, TYPE)), first, firstSample);
  setSample(samples, i32(getF64(unit, TYPE)), last, lastSample);
}

/** The pictures are RGBA. A point moves by `direction`, 1 or -1, times its disparity from the first to the second. */
export function usePictures(own: Pointer, other: Pointer, direction: f64): void {
  ownColor = own;
  otherColor = other;
  side = direction;
}

/** An f64 for each of a pixel's neighbours. */
export function scratchBytes(): i32 {
  return 8 * 8;
}

/** Works in place. */
export function augment(
  map: Samples,
  mapUnit: Unit,
  mapWidth: i32,
  height: i32,
  tolerance: f64,
  scratch: Pointer,
): void {
  samples = map;
  unit = mapUnit;
  width = mapWidth;
  sorted = scratch;
  for (let y = 1; y < height - 2; y++) {
    for (let pixel = y * width + 1; pixel < (y + 1) * width - 2; pixel++) {
      for (let vertical = 0; vertical < 2; vertical++) {
        const along = vertical !== 0 ? width : 1;
        const across = vertical !== 0 ? 1 : width;
        for (let run = 1; run <= 2 && areApart(pixel, pixel - along); run++) {
          if (isBump(pixel, run, along, across) || isBump(pixel, run, along, -across)) {
            removeBump(pixel, pixel + (run - 1) * along, tolerance);
          }
        }
      }
    }
  }
}
