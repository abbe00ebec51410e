// Planes of nearness: made from samples, searched for gaps, and widened at contours.

import { getF32, getF64, Pointer, setF32 } from '../../runtime/mem';
import { getSample } from '../../runtime/samples';
import { View } from './layout';
import { isMeasured, nearnessOf, RECIPROCAL, TYPE, Unit } from './units';
import { EMPTY, heightOf, jumpOf, MAX_NEARNESS, NearnessPlane, nearnessPlaneOf, strideOf, widthOf } from './view';

/** Holes are EMPTY, and so are distances that do not lie in front of the camera. */
export function loadNearness(view: View, samples: Pointer, unit: Unit, plane: NearnessPlane): void {
  const width = widthOf(view);
  const type = i32(getF64(unit, TYPE));
  const isDistance = getF64(unit, RECIPROCAL) !== 0;
  for (let y = 0; y < heightOf(view); y++) {
    const row = plane + 4 * y * strideOf(view);
    for (let x = 0; x < width; x++) {
      const sample = getSample(samples, type, y * width + x);
      const nearness = f32(nearnessOf(unit, sample));
      const usable = isMeasured(unit, sample) && abs(nearness) <= MAX_NEARNESS && (!isDistance || sample > 0);
      setF32(row, x, usable ? nearness : EMPTY);
    }
  }
}

/** The first EMPTY pixel of a row from `start` on, or `width`. */
export function nextGap(row: NearnessPlane, start: i32, width: i32): i32 {
  let x = start;
  while (x < width && getF32(row, x) !== EMPTY) x++;
  return x;
}

/**
 * Writes the view's nearness, in which the pixels just behind a contour have joined its front. Their colours are partly
 * the front's, and would otherwise be left on the background as a ghost outline.
 */
export function widenForeground(view: View, plane: NearnessPlane): void {
  const width = widthOf(view);
  const stride = strideOf(view);
  const jump = jumpOf(view);
  const widened = nearnessPlaneOf(view);
  for (let row = 0; row < heightOf(view) * stride; row += stride) {
    for (let pixel = row; pixel < row + width; pixel++) {
      const own = getF32(plane, pixel);
      const beside = max(getF32(plane, pixel - 1), getF32(plane, pixel + 1));
      const front = max(beside, max(getF32(plane, pixel - stride), getF32(plane, pixel + stride)));
      setF32(widened, pixel, f32(front - own) > jump ? front : own);
    }
  }
}
