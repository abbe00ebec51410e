// Once the contours are known, the encoder can see which details of the prediction are false: ghosts of edges that
// moved on, or noise. Such tiles are filled in from around them. A smooth tile has no such details, and no flag.

import { Ridges } from '../../contours/alignment';
import { pollDeadline } from '../../runtime/deadline';
import { Counters, codeAdaptive } from '../../runtime/entropy/counter';
import { CUT_EAST, CUT_WEST, LinkMask, Plane } from '../../runtime/grid';
import { bitLength } from '../../runtime/math';
import { fillBytes, getU8, getWord, Pointer } from '../../runtime/mem';
import { height, levelsOf, step, stride, width } from './field';
import { INPAINT_MEMORY, LEAST_ROUGHNESS, ROUGHNESS_CLASSES } from './format';
import { UNKNOWN } from './refit';
import { bendAt, roughness, TILE } from './roughness';

export const INPAINT_MODEL_BYTES: i32 = 4 * 6 * ROUGHNESS_CLASSES;

/** The encoder's guesses: the bits for each step of a large second difference, and what inpainting must save. */
const BEND_BITS: f64 = 3;
const INPAINT_BITS: f64 = 1.5;

let links: LinkMask = 0;
let left: i32 = 0;
let top: i32 = 0;
let right: i32 = 0;
let bottom: i32 = 0;

/** About the bits, or their worth in error, that a second difference adds to a residual. */
function bendCost(bend: i32): f64 {
  const size = f64(abs(bend)) / step;
  return (BEND_BITS * size * size) / (1 + size);
}

/** What the prediction's details save in the tile. It is negative if they are false. */
function saving(prediction: Plane, source: Plane): f64 {
  let sum: f64 = 0;
  for (let row = top * stride; row < bottom * stride; row += stride) {
    for (let pixel = row + left; pixel < row + right; pixel++) {
      for (let axis = 0; axis < 2; axis++) {
        if ((getU8(links, pixel) & ((CUT_EAST | CUT_WEST) << axis)) !== 0) continue;
        const gap = axis === 0 ? 1 : stride;
        const bend = bendAt(source, pixel, gap);
        sum += bendCost(bend) - bendCost(bend - bendAt(prediction, pixel, gap));
      }
    }
  }
  return sum;
}

/** @inline */
function isBlank(tile: Ridges, count: i32, gap: i32): bool {
  let cracks = 0;
  for (let at = tile; at < tile + count * gap; at += gap) cracks |= getWord(at) | getWord(at + 4);
  return cracks === 0;
}

/**
 * Codes which tiles are inpainted, and marks their pixels UNKNOWN in `marks`. Unless `ridges` is 0, only the tiles that
 * have one take part. `source` is 0 in a decoder.
 */
export function codeInpainting(
  prediction: Plane,
  linkMask: LinkMask,
  marks: Pointer,
  counters: Counters,
  ridges: Ridges,
  source: Plane,
): void {
  links = linkMask;
  const least = max(levelsOf(LEAST_ROUGHNESS), 1);
  for (top = 0; top < height; top += TILE) {
    pollDeadline(TILE * width);
    bottom = min(top + TILE, height);
    for (left = 0; left < width; left += TILE) {
      right = min(left + TILE, width);
      const corner = top * stride + left;
      if (ridges !== 0 && isBlank(ridges + corner, bottom - top, stride)) continue;
      const measured = roughness(prediction, links, corner, bottom - top, stride);
      const rough = min(bitLength(i32((measured >> 1) / least)), ROUGHNESS_CLASSES);
      if (rough === 0) continue;
      const neighbors = i32(getU8(marks, corner - 1) !== 0) + i32(getU8(marks, corner - stride) !== 0);
      const context = 6 * (rough - 1) + 2 * neighbors + (measured & 1);
      const wanted = source !== 0 && saving(prediction, source) < -INPAINT_BITS;
      if (codeAdaptive(i32(wanted), counters, context, INPAINT_MEMORY) === 0) continue;
      for (let y = top; y < bottom; y++) fillBytes(marks + y * stride + left, UNKNOWN, right - left);
    }
  }
}
