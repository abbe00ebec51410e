// The odds of a pixel's flag and of its correction's sign. Each mixes three counters.

import { Counters, learnBit, logitOf, MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { codeMixed, setMixerInput } from '../../runtime/entropy/mixer';
import { getU8, setI32 } from '../../runtime/mem';
import { FIRST_WEIGHT, FLAG_MEMORY, MIXER_RATE } from './format';
import { states, width } from './frame';
import { BEND_CLASS, FELL, HOLLOW, ROSE } from './states';

const INPUTS = 3;
const CONTEXTS = 1024;
/** Flags have a set of weights for each number of corrected neighbours from 0 to 2, and signs have one. */
const WEIGHT_SETS = 4;
const SIGN_WEIGHTS = 3;

// Indices of i32 in the model.
const FLAGS = 0;
const SIGNS = FLAGS + INPUTS * CONTEXTS;
const WEIGHTS = SIGNS + INPUTS * CONTEXTS;
export const COPIES: i32 = WEIGHTS + INPUTS * WEIGHT_SETS;
export const DISTANCES: i32 = COPIES + 2 * (BEND_CLASS + 1);
export const STEPS: i32 = DISTANCES + MAGNITUDE_CONTEXTS;
export const ESCAPE: i32 = STEPS + 8 * MAGNITUDE_CONTEXTS;

export let model: Counters = 0;

export function correctionModelBytes(): i32 {
  return 4 * (ESCAPE + 1);
}

export function startModel(zeros: Counters): void {
  model = zeros;
  for (let i = 0; i < INPUTS * WEIGHT_SETS; i++) setI32(model, WEIGHTS + i, FIRST_WEIGHT);
}

/** @inline */
function codeByThree(bit: i32, first: i32, second: i32, third: i32, weights: i32): i32 {
  setMixerInput(0, logitOf(model, first));
  setMixerInput(1, logitOf(model, second + CONTEXTS));
  setMixerInput(2, logitOf(model, third + 2 * CONTEXTS));
  const coded = codeMixed(bit, model + 4 * (WEIGHTS + INPUTS * weights), INPUTS, MIXER_RATE);
  learnBit(model, first, coded, FLAG_MEMORY);
  learnBit(model, second + CONTEXTS, coded, FLAG_MEMORY);
  learnBit(model, third + 2 * CONTEXTS, coded, FLAG_MEMORY);
  return coded;
}

/** 0 for none, 1 if it rose and 2 if it fell. @inline */
function changeAt(pixel: i32): i32 {
  return (getU8(states, pixel) & (ROSE | FELL)) >> 4;
}

/** @inline */
function changedAt(pixel: i32): i32 {
  return i32(changeAt(pixel) !== 0);
}

/** The change of the nearest neighbour that has one. @inline */
function nearestChange(pixel: i32): i32 {
  const beside = changeAt(pixel - 1) !== 0 ? changeAt(pixel - 1) : changeAt(pixel - width);
  if (beside !== 0) return beside;
  return changeAt(pixel - width + 1) !== 0 ? changeAt(pixel - width + 1) : changeAt(pixel - width - 1);
}

/** 0 where the base is straight, 1 where it bulges and 2 where it is hollow. @inline */
function shapeAt(pixel: i32): i32 {
  const state = getU8(states, pixel);
  return i32((state & BEND_CLASS) !== 0) + i32((state & HOLLOW) !== 0);
}

/** @inline */
function bendAt(pixel: i32): i32 {
  return getU8(states, pixel) & BEND_CLASS;
}

/** Whether the pixel is corrected. */
export function codeFlag(pixel: i32, wanted: i32): i32 {
  const above = pixel - width;
  const beside = changedAt(pixel - 1) | (changedAt(above) << 1);
  const touching = beside | (changedAt(above - 1) << 2) | (changedAt(above + 1) << 3);
  const distant =
    changedAt(pixel - 2) | (changedAt(above - width) << 1) | (changedAt(above - 2) << 2) | (changedAt(above + 2) << 3);
  const corners = changedAt(above - width - 1) | (changedAt(above - width + 1) << 1);
  const company = min(popcnt(touching), 2) + min(popcnt(distant | (corners << 4)), 1) * 3;
  const nearest = nearestChange(pixel);
  const accord = nearest === 0 || shapeAt(pixel) === 0 ? 0 : 1 + i32(nearest === shapeAt(pixel));
  const across = min(bendAt(pixel - 1) + bendAt(pixel + 1), 8) >> 1;
  const down = min(bendAt(above) + bendAt(pixel + width), 8) >> 1;
  return codeByThree(
    wanted,
    FLAGS + (touching | (distant << 4) | (corners << 8)),
    FLAGS + bendAt(pixel) + 8 * (accord + 3 * touching),
    FLAGS + min(bendAt(pixel), 5) + 6 * (company + 6 * (min(across, down) + 5 * max(across, down))),
    popcnt(beside),
  );
}

/** Whether the correction lowers the sample. `isOtherLower` is of its farthest neighbour. */
export function codeSign(pixel: i32, wanted: i32, isOtherLower: i32): i32 {
  const above = pixel - width;
  const touching = changeAt(pixel - 1) + 3 * (changeAt(above) + 3 * (changeAt(above - 1) + 3 * changeAt(above + 1)));
  const distant =
    changeAt(pixel - 2) + 3 * (changeAt(above - width) + 3 * (changeAt(above - 2) + 3 * changeAt(above + 2)));
  const shape = shapeAt(pixel) + 3 * (isOtherLower + 2 * bendAt(pixel));
  const turn = shapeAt(pixel) + 3 * (changeAt(pixel - 1) !== 0 ? shapeAt(pixel - 1) : shapeAt(above));
  const nearest = nearestChange(pixel);
  return codeByThree(
    wanted,
    SIGNS + touching + 81 * turn,
    SIGNS + nearest + 3 * shape,
    SIGNS + nearest + 3 * distant,
    SIGN_WEIGHTS,
  );
}

/** How many of the pixels to the west and north were corrected. @inline */
export function companyOf(pixel: i32): i32 {
  return changedAt(pixel - 1) + changedAt(pixel - width);
}
