// Features ignore depth itself. But a part that is off in depth leaves a seam around it, so a few probes check that too.

import { Plane } from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { getI32, getU8, Pointer, setI32 } from '../../runtime/mem';
import {
  height,
  levelAt,
  levelsOf,
  Motion,
  motionOf,
  motionX,
  motionY,
  offsetLevels,
  reference,
  step,
  width,
} from '../motion/field';
import { OFFSET_UNIT } from '../motion/format';

const PROBES_A_SIDE = 4;
/** Each probe is its x, its y and the source's level; then there is room to sort a number for each. */
export const PROBE_BYTES: i32 = 16 * PROBES_A_SIDE * PROBES_A_SIDE;
/** The bits that a probe which is a step or more off stands for, for each pixel of the block's width and height. */
const SEAM_BITS: f64 = 0.07;
const MAX_OFFSET: f64 = 2047;

let source: Plane = 0;
let probes: Pointer = 0;
let count: i32 = 0;
let bitsPerProbe: f64 = 0;

export function useProbes(levels: Plane, scratch: Pointer): void {
  source = levels;
  probes = scratch;
}

/** Spreads the probes over a block, or over those of its pixels that `mask` has, if that is not 0. */
export function placeProbes(left: i32, top: i32, blockWidth: i32, blockHeight: i32, mask: Pointer): void {
  count = 0;
  for (let i = 0; i < PROBES_A_SIDE * PROBES_A_SIDE; i++) {
    const x = i32(((2 * (i % PROBES_A_SIDE) + 1) * min(blockWidth, width - left)) / (2 * PROBES_A_SIDE));
    const y = i32(((2 * i32(i / PROBES_A_SIDE) + 1) * min(blockHeight, height - top)) / (2 * PROBES_A_SIDE));
    if (mask !== 0 && getU8(mask, y * blockWidth + x) === 0) continue;
    setI32(probes, 3 * count, left + x);
    setI32(probes, 3 * count + 1, top + y);
    setI32(probes, 3 * count++ + 2, levelAt(source, left + x, top + y));
  }
  bitsPerProbe = SEAM_BITS * f64(blockWidth + blockHeight);
}

/** @inline */
function changeAt(probe: i32, motion: Motion): i32 {
  const x = getI32(probes, 3 * probe) + motionX(motion);
  return getI32(probes, 3 * probe + 2) - levelAt(reference, x, getI32(probes, 3 * probe + 1) + motionY(motion));
}

/** A guess at the bits that the seams around the part would cost. */
export function driftBits(motion: Motion): f64 {
  const offset = offsetLevels(motion);
  const most = levelsOf(1);
  let sum = 0;
  for (let i = 0; i < count; i++) sum += min(abs(changeAt(i, motion) - offset), most);
  return (f64(sum) / step) * bitsPerProbe;
}

/** The same vector, with the probes' median change in depth as its offset. */
export function withFittedOffset(motion: Motion): Motion {
  if (count === 0) return motion;
  const sorted = probes + 12 * count;
  for (let i = 0; i < count; i++) {
    const change = changeAt(i, motion);
    let at = i;
    for (; at > 0 && getI32(sorted, at - 1) > change; at--) setI32(sorted, at, getI32(sorted, at - 1));
    setI32(sorted, at, change);
  }
  const offset = clampF64(f64(getI32(sorted, count >> 1)) / (step * OFFSET_UNIT), -MAX_OFFSET, MAX_OFFSET);
  return motionOf(motionX(motion), motionY(motion), round(offset));
}
