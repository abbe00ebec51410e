// What the contours of a prediction say about a chain's next move: a second network sees the chain as the first does,
// and also the stretch of those contours that it is following.

import { stepIndex } from '../runtime/grid';
import { clamp } from '../runtime/math';
import { getI32, Pointer } from '../runtime/mem';
import { getOutput, Network, ONE, setInput } from '../runtime/network/network';
import { ALIGNMENT_BYTES, align, alignedCorner, alignedSide, cracksOf, describeAlignment, Ridges } from './alignment';
import { EVEN_CONTEXT, SIGHT, STEPS_AHEAD, STEPS_BEHIND } from './hint/format';
import { LIGHT_HINT_BYTES } from './light-hint';
import { MOVE_INPUTS, predictMove } from './outlook';
import { HAND, headingOf, Walker } from './walker';

/** A record of the fields below. */
export type Hint = Pointer;
export enum HintField {
  ridges,
  /** The link mask that the chains are being cut into. */
  links,
  network,
  /** HINT_MEMORY_BYTES of working memory. */
  memory,
}
export const HINT_MEMORY_BYTES: i32 = ALIGNMENT_BYTES + LIGHT_HINT_BYTES;

/** The hint adds a context to the mix for each of the network's outputs. Each is under HINT_CONTEXTS. */
export const HINT_INPUTS: i32 = 3;
export const HINT_CONTEXTS: i32 = 64;
/** Sets of mixer weights that `hintTrust` chooses from. */
export const HINT_TRUSTS: i32 = 2;

/** The inputs are those of the move network, then two courses and the alignment. */
const FIRST_INPUT = MOVE_INPUTS;

let network: Network = 0;
let isNear = false;

/**
 * Follows a contour from the aligned corner, straight on where it can. Each step is two inputs, as for the walker's
 * own; then come the sum of the later steps and the contour's length. Returns the next input.
 */
function describeCourse(first: i32, isAhead: bool, ridges: Ridges, walker: Walker, stride: i32): i32 {
  const detailed = isAhead ? STEPS_AHEAD : STEPS_BEHIND;
  const side = isAhead ? alignedSide : 1 - alignedSide;
  const start = isAhead ? headingOf(walker) : headingOf(walker) ^ 2;
  const hand = getI32(walker, HAND);
  let corner = alignedCorner;
  let direction = start;
  let ahead = 0;
  let aside = 0;
  let length = 0;
  for (let i = 0; i < detailed; i++) setPair(first + 2 * i, 0, 0);
  for (; length < SIGHT; length++) {
    const cracks = cracksOf(ridges, corner, side);
    if (((cracks >> direction) & 1) === 0) {
      direction = (direction + (((cracks >> ((direction + hand) & 3)) & 1) !== 0 ? hand : -hand)) & 3;
      if (((cracks >> direction) & 1) === 0) break;
    }
    corner += stepIndex(direction, stride);
    const turn = ((direction - start) * (2 - hand)) & 3;
    const forward = (turn & 1) === 0 ? 1 - turn : 0;
    const sideways = (turn & 1) === 0 ? 0 : 2 - turn;
    if (length < detailed) {
      setPair(first + 2 * length, forward * ONE, sideways * ONE);
    } else {
      ahead += forward;
      aside += sideways;
    }
  }
  setPair(first + 2 * detailed, ahead * (ONE >> 2), aside * (ONE >> 2));
  setInput(network, first + 2 * detailed + 2, (SIGHT - length) * (ONE >> 3));
  return first + 2 * detailed + 3;
}

/** @inline */
function setPair(input: i32, first: i32, second: i32): void {
  setInput(network, input, first);
  setInput(network, input + 1, second);
}

/** Called at each corner of a chain, before its move is coded. */
export function readHint(hint: Hint, walker: Walker, stride: i32): void {
  const ridges = getI32(hint, HintField.ridges);
  network = getI32(hint, HintField.network);
  isNear = align(getI32(hint, HintField.memory), ridges, walker, stride);
  if (!isNear) return;
  const behind = describeCourse(FIRST_INPUT, true, ridges, walker, stride);
  describeAlignment(network, describeCourse(behind, false, ridges, walker, stride), walker);
  predictMove(network, walker, getI32(hint, HintField.links), stride);
}

/** An output in quarters of a unit of logit, from -9 to 6.5; or 0 if no contour is near. */
export function hintContext(input: i32): i32 {
  return isNear ? clamp((getOutput(network, input) >> 6) + EVEN_CONTEXT, 1, HINT_CONTEXTS - 1) : 0;
}

export function hintTrust(): i32 {
  return i32(isNear);
}

/** The better informed of the hint's network and the move network. @inline */
export function leadingNetwork(moveNetwork: Network): Network {
  return isNear ? network : moveNetwork;
}
