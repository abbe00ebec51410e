// Codes which pixels are holes, and of which kind.

import { codeBits } from '../../../runtime/entropy/coder';
import { Counters, codeAdaptive, learnBit, logitOf } from '../../../runtime/entropy/counter';
import { codeMixed, setMixerInput, UNIT_WEIGHT } from '../../../runtime/entropy/mixer';
import { getU8, Pointer, setI32, setU8 } from '../../../runtime/mem';
import { KIND_COUNT, Kinds, MEASURED } from './kinds';

// Where each group of counters starts in the model.
const WIDE = 0;
const NEAR = WIDE + (1 << 16);
const TIMED = NEAR + (1 << 10);
const UNIFORM = TIMED + (1 << 9);
const KIND = UNIFORM + 2;
const WEIGHTS = KIND + KIND_COUNT * KIND_COUNT * KIND_COUNT;
const INPUTS = 3;

export function maskModelBytes(): i32 {
  return 4 * (WEIGHTS + INPUTS);
}

const MEMORY = 1023;
const MIXER_RATE = 8;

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
  const coded = codeMixed(hole, model + 4 * WEIGHTS, INPUTS, MIXER_RATE);
  learnBit(model, wide, coded, MEMORY);
  learnBit(model, near, coded, MEMORY);
  learnBit(model, timed, coded, MEMORY);
  return coded;
}

/** Asks for each kind of hole in the set but the last, in order, whether this is it. */
function codeKind(kind: i32, holeKinds: i32, model: Counters, context: i32): i32 {
  let rest = holeKinds;
  for (; (rest & (rest - 1)) !== 0; rest &= rest - 1) {
    if (codeAdaptive(i32(kind === ctz(rest)), model, KIND + context * KIND_COUNT + ctz(rest), MEMORY) !== 0) break;
  }
  return ctz(rest);
}

/**
 * Codes `kinds`, which is zeroed for a decoder, and returns the set of kinds in it: bit k for kind k. The encoder
 * passes that set. `earlier` is the previous frame's kinds, or 0. `model` is zeroed.
 */
export function codeHoles(
  kinds: Kinds,
  earlier: Kinds,
  width: i32,
  height: i32,
  stride: i32,
  kindSet: i32,
  model: Pointer,
): i32 {
  const present = codeBits(kindSet, KIND_COUNT);
  const holeKinds = present & ~1;
  if (holeKinds === 0) return 1;
  for (let i = 0; i < INPUTS; i++) setI32(model, WEIGHTS + i, UNIT_WEIGHT >> (i === 2 ? 3 : 1));
  let lastKind = MEASURED;
  for (let y = 0; y < height; y++) {
    let west = 0;
    let above = 0;
    let twoAbove = 0;
    // The first three turns only fill the windows.
    for (let x = -3, pixel = y * stride - 3; x < width; x++, pixel++) {
      above = ((above << 1) | (x + 3 < width ? holeAt(kinds, pixel - stride + 3) : 0)) & 127;
      twoAbove = ((twoAbove << 1) | (x > -3 && x + 2 < width ? holeAt(kinds, pixel - 2 * stride + 2) : 0)) & 31;
      if (x < 0) continue;
      let hole = 1;
      if ((present & 1) !== 0) {
        const side = west & 1;
        const before = earlier !== 0 ? earlierPattern(earlier, pixel, stride) : 31 * side;
        const uniform = west === 15 * side && above === 127 * side && twoAbove === 31 * side && before === 31 * side;
        hole = uniform
          ? codeAdaptive(holeAt(kinds, pixel), model, UNIFORM + side, MEMORY)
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
