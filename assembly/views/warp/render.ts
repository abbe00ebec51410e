// The renderer's stages, in order. They share a block of scratch.

import { fillBytes, Pointer } from '../../runtime/mem';
import { blendRow } from './blend';
import { fillGaps } from './fill';
import { View } from './layout';
import { loadNearness, widenForeground } from './nearness';
import { locateRow, PHASE_BITS } from './project';
import { sampleRow, Taps } from './sample';
import { softenContours } from './soften';
import { Unit } from './units';
import { colorsOf, extendBorders, heightOf, nearnessPlaneOf, strideOf, widthOf } from './view';
import { warpNearness } from './zbuffer';

/** Four i16 for each phase. */
export function tapsBytes(): i32 {
  return 8 << PHASE_BITS;
}

/** For the stride of the widest view: the bounds of a gap, and five rows. */
export function scratchBytes(stride: i32): i32 {
  return 64 + 5 * 4 * stride;
}

/** Turns a source's samples into its z-buffer. `spare` is a plane of the source's size. */
export function warpSource(
  source: View,
  target: View,
  samples: Pointer,
  unit: Unit,
  spare: Pointer,
  scratch: Pointer,
): void {
  const plane = nearnessPlaneOf(source);
  loadNearness(source, samples, unit, spare);
  // With no depth at all, the picture is taken to be infinitely far away.
  if (fillGaps(source, spare, 0, plane, scratch) === 0) fillBytes(spare, 0, 4 * heightOf(source) * strideOf(source));
  extendBorders(source, spare);
  widenForeground(source, spare);
  extendBorders(source, plane);
  warpNearness(source, target, scratch);
}

/** Colours the pixels that a source covers. With one source, `second` is `first` and `share` is 0. */
export function shadeTarget(first: View, second: View, target: View, share: i32, taps: Taps, scratch: Pointer): void {
  const rowBytes = 4 * strideOf(target);
  for (let y = 0; y < heightOf(target); y++) {
    locateRow(first, target, y, scratch);
    if (second !== first) locateRow(second, target, y, scratch + 2 * rowBytes);
    blendRow(first, second, target, y, share, scratch + 4 * rowBytes);
    sampleRow(first, second, target, y, scratch, taps);
  }
}

/** Completes the picture, which is transparent if no source reaches it. `spare` is a plane of the target's size. */
export function finishTarget(target: View, rgba: Pointer, spare: Pointer, scratch: Pointer): void {
  if (fillGaps(target, nearnessPlaneOf(target), colorsOf(target), spare, scratch) === 0) {
    fillBytes(rgba, 0, 4 * widthOf(target) * heightOf(target));
    return;
  }
  extendBorders(target, nearnessPlaneOf(target));
  extendBorders(target, colorsOf(target));
  softenContours(target, rgba);
}
