// Codes which pixels are holes, and of which kind.

import { pollDeadline } from '../../../runtime/deadline';
import { codeBits } from '../../../runtime/entropy/coder';
import { Counters, codeAdaptive, learnBit, logitOf } from '../../../runtime/entropy/counter';
import { codeMixed, setMixerInput } from '../../../runtime/entropy/mixer';
import { Grid, gridHeight, gridStride, gridWidth } from '../../../runtime/grid';
import { bitLength } from '../../../runtime/math';
import { fillBytes, getI32, getU8, Pointer, setI32, setU8 } from '../../../runtime/mem';
import { HOLE_MEMORY, HOLE_MIXER_RATE, LEAST_RUN, RUN_BITS, SPATIAL_WEIGHT, TIMED_WEIGHT } from './format';
import { KIND_COUNT, Kinds, MEASURED } from './kinds';
import { runOf } from './rows';

// Where each group of counters starts in the model.
const WIDE = 0;
const NEAR = WIDE + (1 << 16);
const TIMED = NEAR + (1 << 10);
const UNIFORM = TIMED + (1 << 9);
/** For the pixel that breaks a run. */
const BREAK = UNIFORM + 2;
const BROKEN = BREAK + 2;
const KIND = BROKEN + 2 * (RUN_BITS + 1);
const WEIGHTS = KIND + KIND_COUNT * KIND_COUNT * KIND_COUNT;
const INPUTS = 3;

export function maskModelBytes(): i32 {
  return 4 * (WEIGHTS + INPUTS);
}

/** @inline */
function holeAt(kinds: Kinds, pixel: i32): i32 {
  return i32(getU8(kinds, pixel) !== MEASURED);
}

/** The same pixel and its four neighbours in the frame before. @inline */
function earlierPattern(earlier: Kinds, pixel: i32, stride: i32): i32 {
  const across = (holeAt(earlier, pixel - 1) << 1) | holeAt(earlier, pixel + 1);
  const along = (holeAt(earlier, pixel - stride) << 1) | holeAt(earlier, pixel + stride);
  return (holeAt(earlier, pixel) << 4) | (across << 2) | along;
}

/** `west` holds 4 pixels, `above` 7 and `twoAbove` 5, each with its rightmost in bit 0. */
function codeBorderPixel(hole: i32, model: Counters, west: i32, above: i32, twoAbove: i32, before: i32): i32 {
  const wide = WIDE + ((twoAbove << 11) | (above << 4) | west);
  const near = NEAR + ((((twoAbove >> 1) & 7) << 7) | (((above >> 1) & 31) << 2) | (west & 3));
  const timed = TIMED + ((before << 4) | (((above >> 2) & 7) << 1) | (west & 1));
  setMixerInput(0, logitOf(model, wide));
  setMixerInput(1, logitOf(model, near));
  setMixerInput(2, logitOf(model, timed));
  const coded = codeMixed(hole, model + 4 * WEIGHTS, INPUTS, HOLE_MIXER_RATE);
  learnBit(model, wide, coded, HOLE_MEMORY);
  learnBit(model, near, coded, HOLE_MEMORY);
  learnBit(model, timed, coded, HOLE_MEMORY);
  return coded;
}

/** Asks for each kind of hole in the set but the last, in order, whether this is it. @inline */
function codeKind(kind: i32, holeKinds: i32, model: Counters, context: i32): i32 {
  let rest = holeKinds;
  for (; (rest & (rest - 1)) !== 0; rest &= rest - 1) {
    if (codeAdaptive(i32(kind === ctz(rest)), model, KIND + context * KIND_COUNT + ctz(rest), HOLE_MEMORY) !== 0) break;
  }
  return ctz(rest);
}

/** How many pixels from `at` on, up to `limit`, have nothing but `kind` in the rows above and in the frame before. */
function quietRun(at: Kinds, earlier: Kinds, stride: i32, kind: i32, limit: i32): i32 {
  let length = runOf(at - 2 * stride + 2, kind, runOf(at - stride + 3, kind, limit));
  if (earlier === 0) return length;
  length = runOf(earlier + 1, kind, length);
  return runOf(earlier + stride, kind, runOf(earlier - stride, kind, length));
}

/** Codes how many of `length` pixels go on with `kind`, and writes those. */
function codeRun(at: Kinds, kind: i32, length: i32, model: Counters): i32 {
  const wanted = runOf(at, kind, length);
  const context = BROKEN + 2 * bitLength(length) + i32(kind !== MEASURED);
  const isBroken = codeAdaptive(i32(wanted < length), model, context, HOLE_MEMORY) !== 0;
  const coded = isBroken ? min(codeBits(wanted, bitLength(length - 1)), length - 1) : length;
  if (kind !== MEASURED) fillBytes(at, kind, coded);
  return coded;
}

/**
 * Codes `kinds`, which is zeroed for a decoder, and returns the set of kinds in it: bit k for kind k. The encoder
 * passes that set. `earlier` is the previous frame's kinds, or 0. `model` is zeroed, or what an earlier frame left.
 * With `hasRuns`, which is 0 or 1, pixels with nothing but their own kind around them are coded together.
 */
export function codeHoles(kinds: Kinds, earlier: Kinds, grid: Grid, kindSet: i32, model: Pointer, hasRuns: i32): i32 {
  const width = gridWidth(grid);
  const stride = gridStride(grid);
  const present = codeBits(kindSet, KIND_COUNT);
  const holeKinds = present & ~1;
  if (holeKinds === 0) return 1;
  if (getI32(model, WEIGHTS) === 0) {
    for (let i = 0; i < INPUTS; i++) setI32(model, WEIGHTS + i, i === 2 ? TIMED_WEIGHT : SPATIAL_WEIGHT);
  }
  let lastKind = MEASURED;
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    let west = 0;
    let above = 0;
    let twoAbove = 0;
    let breakAt = -1;
    // The first three turns only fill the windows.
    for (let x = -3; x < width; x++) {
      const pixel = y * stride + x;
      above = ((above << 1) | (x + 3 < width ? holeAt(kinds, pixel - stride + 3) : 0)) & 127;
      twoAbove = ((twoAbove << 1) | (x > -3 && x + 2 < width ? holeAt(kinds, pixel - 2 * stride + 2) : 0)) & 31;
      if (x < 0) continue;
      let hole = 1;
      if ((present & 1) !== 0) {
        const side = west & 1;
        const before = earlier !== 0 ? earlierPattern(earlier, pixel, stride) : 31 * side;
        const uniform = west === 15 * side && above === 127 * side && twoAbove === 31 * side && before === 31 * side;
        if (uniform && hasRuns !== 0 && x !== breakAt) {
          const kind = side * lastKind;
          const limit = min(width - 3 - x, (1 << RUN_BITS) - 1);
          const length = quietRun(kinds + pixel, earlier === 0 ? 0 : earlier + pixel, stride, kind, limit);
          if (length >= LEAST_RUN) {
            // The windows stay as they are, all along the run.
            const coded = codeRun(kinds + pixel, kind, length, model);
            if (coded < length) breakAt = x + coded;
            x += coded - 1;
            continue;
          }
        }
        hole = uniform
          ? codeAdaptive(holeAt(kinds, pixel), model, (x === breakAt ? BREAK : UNIFORM) + side, HOLE_MEMORY)
          : codeBorderPixel(holeAt(kinds, pixel), model, west, above, twoAbove, earlier !== 0 ? before : 0);
      }
      west = ((west << 1) | hole) & 15;
      if (hole === 0) continue;
      lastKind = codeKind(getU8(kinds, pixel), holeKinds, model, lastKind * KIND_COUNT + getU8(kinds, pixel - stride));
      setU8(kinds, pixel, lastKind);
    }
  }
  return present;
}
