// Decides, block by block along each chain, whether to code it as traced, to code it without its bumps, or to leave
// the contour to the prediction. A chain that starts again pays for its start, so the choices form a trellis.

import { cracksOf, Ridges } from '../../contours/alignment';
import {
  addEdgel,
  beginChain,
  Chains,
  Corner,
  chainCount,
  chainLength,
  chainStart,
  chainSteps,
  hasRoom,
  leftPixel,
  rightPixel,
} from '../../contours/chains';
import { Direction, Plane, stepIndex, stepX, stepY } from '../../runtime/grid';
import { clamp } from '../../runtime/math';
import { getI32, getU8, Pointer, setI32 } from '../../runtime/mem';
import { BACK, CELL_SHIFT, cellAt, columns, FRONT, field, rows, step, stride } from '../motion/field';

const TRACED = 0;
const SIMPLIFIED = 1;
const INHERITED = 2;

/** The square root of the error that one bit is worth, in steps. */
const JUMP_UNIT: f64 = 0.28;
/** What coding costs: an edgel that the prediction has and one that it lacks, a bump, and the ends of a chain. */
const HINTED_BITS: f64 = 0.4;
const EDGEL_BITS: f64 = 1.1;
const BUMP_BITS: f64 = 6;
const START_BITS: f64 = 14;
const RESTART_BITS: f64 = 30;
const STOP_BITS: f64 = 12;
/** What inheriting costs: MISS_BITS * missed^2 / (1 + MISS_SATURATION * missed) where the prediction's jump is off. */
const MISS_BITS: f64 = 1.2;
const MISS_SATURATION: f64 = 0.2;
/** And for each unit of a jump that is near motion, since a contour that is not coded is not refitted either. */
const WEAR_BITS: f64 = 0.03;

let source: Plane = 0;
let prediction: Plane = 0;
let ridges: Ridges = 0;
let steps: Pointer = 0;
let length: i32 = 0;
let isStill = false;
/** From levels to JUMP_UNIT. */
let jumpScale: f64 = 0;

// What `measureStage` found: where the stage ends, and its cost in bits in each state.
let stageCorner: Corner = 0;
let tracedCost: f64 = 0;
let simplifiedCost: f64 = 0;
let inheritedCost: f64 = 0;

/** @inline */
function jumpAcross(plane: Plane, corner: Corner, direction: Direction): i32 {
  return getI32(plane, leftPixel(corner, direction, stride)) - getI32(plane, rightPixel(corner, direction, stride));
}

/** The pixels in a bump that starts with this edgel: a step aside, one or two ahead, and back into line. 0 if none. */
function bumpAt(index: i32, end: i32): i32 {
  if (index === 0) return 0;
  const ahead = getU8(steps, index - 1);
  const aside = getU8(steps, index);
  for (let run = 1; run <= 2 && aside !== ahead && index + run + 1 < min(end, length - 1); run++) {
    if (getU8(steps, index + run) !== ahead) break;
    if (getU8(steps, index + run + 1) === (aside ^ 2)) return getU8(steps, index + run + 2) === ahead ? run : 0;
  }
  return 0;
}

/** The edgel after the last that a stage has: the chain stays in one block until then. */
function stageEnd(first: i32, corner: Corner): i32 {
  const column = (corner % stride) >> CELL_SHIFT;
  const row = i32(corner / stride) >> CELL_SHIFT;
  let x = corner % stride;
  let y = i32(corner / stride);
  let end = first;
  for (; end < length && x >> CELL_SHIFT === column && y >> CELL_SHIFT === row; end++) {
    x += stepX(getU8(steps, end));
    y += stepY(getU8(steps, end));
  }
  return end;
}

/** Whether the chain lies wholly in blocks that do not move. */
function liesStill(start: Corner): bool {
  for (let i = 0, corner = start; i < length; corner += stepIndex(getU8(steps, i++), stride)) {
    const pixel = rightPixel(corner, getU8(steps, i), stride);
    const cell = cellAt(
      field,
      min((pixel % stride) >> CELL_SHIFT, columns - 1),
      clamp(i32(pixel / stride) >> CELL_SHIFT, 0, rows - 1),
    );
    if ((getI32(cell, FRONT) | getI32(cell, BACK)) !== 0) return false;
  }
  return true;
}

function measureStage(first: i32, end: i32): void {
  tracedCost = 0;
  simplifiedCost = 0;
  inheritedCost = 0;
  let bumpEnd = 0;
  for (let i = first; i < end; i++) {
    const direction = getU8(steps, i);
    const jump = jumpAcross(source, stageCorner, direction);
    const lack = (jump - jumpAcross(prediction, stageCorner, direction)) * (jump < 0 ? -1 : 1);
    const missed = f64(isStill ? max(lack, 0) : abs(lack)) * jumpScale;
    inheritedCost += (MISS_BITS * missed * missed) / (1 + MISS_SATURATION * missed);
    if (!isStill) inheritedCost += WEAR_BITS * min(f64(abs(jump)) * jumpScale, 10);
    const hinted = ((cracksOf(ridges, stageCorner, i32(jump < 0)) >> direction) & 1) !== 0;
    tracedCost += hinted ? HINTED_BITS : EDGEL_BITS;
    const run = i >= bumpEnd ? bumpAt(i, end) : 0;
    if (run > 0) {
      const misplaced = f64(jump) * jumpScale;
      simplifiedCost += f64(run) * misplaced * misplaced - (hinted ? 0 : BUMP_BITS);
      bumpEnd = i + run + 2;
    }
    stageCorner += stepIndex(direction, stride);
  }
  simplifiedCost += tracedCost;
}

/**
 * Runs the trellis, and returns the last state. Each stage leaves a record at its last edgel: its first edgel times 8,
 * plus 1 if it is best simplified, 2 if it is best coded after an inherited stage, and 4 if best inherited after one.
 */
function findPath(start: Corner, choices: Pointer): i32 {
  // The two states that code the contour are followed by the same costs, so only the better one is carried on.
  let coded = START_BITS;
  let inherited: f64 = 0;
  stageCorner = start;
  for (let first = 0; first < length; ) {
    const end = stageEnd(first, stageCorner);
    measureStage(first, end);
    const restarted = inherited + RESTART_BITS;
    const stopped = coded + STOP_BITS;
    const simplifies = simplifiedCost < tracedCost;
    const way = i32(simplifies) | (i32(restarted < coded) << 1) | (i32(inherited <= stopped) << 2);
    setI32(choices, end - 1, (first << 3) | way);
    coded = min(coded, restarted) + min(tracedCost, simplifiedCost);
    inherited = min(inherited, stopped) + inheritedCost;
    first = end;
  }
  return inherited <= coded ? INHERITED : TRACED;
}

/** Replaces the record of each stage by its end and its state, at its first edgel. */
function walkBack(lastState: i32, choices: Pointer): void {
  let inherits = lastState === INHERITED;
  for (let end = length; end > 0; ) {
    const choice = getI32(choices, end - 1);
    const first = choice >> 3;
    setI32(choices, first, (end << 2) | (inherits ? INHERITED : (choice & 1) !== 0 ? SIMPLIFIED : TRACED));
    inherits = (choice & (inherits ? 4 : 2)) !== 0;
    end = first;
  }
}

function emit(output: Chains, start: Corner, choices: Pointer): void {
  let corner = start;
  let open = false;
  for (let first = 0; first < length; ) {
    const end = getI32(choices, first) >> 2;
    const state = getI32(choices, first) & 3;
    if (state === INHERITED) open = false;
    else if (!open && hasRoom(output, 1, 0)) {
      beginChain(output, corner);
      open = true;
    }
    let bumpEnd = 0;
    for (let i = first; i < end; i++) {
      const run = state === SIMPLIFIED && i >= bumpEnd ? bumpAt(i, end) : 0;
      if (run > 0) bumpEnd = i + run + 2;
      if (open && run === 0 && i !== bumpEnd - 1) addEdgel(output, getU8(steps, i));
      corner += stepIndex(getU8(steps, i), stride);
    }
    first = end;
  }
}

/** Adds what is worth coding of `chains` to the empty list `output`. `choices` has an i32 for each edgel of a chain. */
export function pruneChains(
  output: Chains,
  chains: Chains,
  levels: Plane,
  predicted: Plane,
  moved: Ridges,
  choices: Pointer,
): void {
  source = levels;
  prediction = predicted;
  ridges = moved;
  jumpScale = 1 / (JUMP_UNIT * step);
  for (let chain = 0; chain < chainCount(chains); chain++) {
    steps = chainSteps(chains, chain);
    length = chainLength(chains, chain);
    isStill = liesStill(chainStart(chains, chain));
    walkBack(findPath(chainStart(chains, chain), choices), choices);
    emit(output, chainStart(chains, chain), choices);
  }
}
