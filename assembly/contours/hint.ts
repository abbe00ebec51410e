// What the contours of a prediction say about a chain's next move: a second network sees the chain as the first does,
// and also the stretch of those contours that it is following.

import { Direction, stepIndex } from '../runtime/grid';
import { clamp } from '../runtime/math';
import { getI32, Pointer } from '../runtime/mem';
import { recordExample, setAnswer } from '../runtime/network/examples';
import { getOutput, Network, ONE, setInput } from '../runtime/network/network';
import { ALIGNMENT_BYTES, align, alignedCorner, alignedSide, cracksOf, describeAlignment, Ridges } from './alignment';
import { MOVE_INPUTS, predictMove } from './outlook';
import { HAND, headingOf, LENGTH, RUN, STOP, STRAIGHT, TURN_AGAIN, TURN_BACK, Walker } from './walker';

/** Four i32, then ALIGNMENT_BYTES of working memory. */
export type Hint = Pointer;
const RIDGES = 0;
/** The link mask that the chains are being cut into. */
const LINKS = 1;
const NETWORK = 2;
/** For training, or 0. */
const EXAMPLE_LOG = 3;
export const HINT_BYTES: i32 = 16 + ALIGNMENT_BYTES;

/** The hint adds a context to the mix for each of the network's outputs. Each is under HINT_CONTEXTS. */
export const HINT_INPUTS: i32 = 3;
export const HINT_CONTEXTS: i32 = 64;
/** Sets of mixer weights that `hintTrust` chooses from. */
export const HINT_TRUSTS: i32 = 2;

/** The inputs are those of the move network, then two courses and the alignment. */
const FIRST_INPUT = MOVE_INPUTS;
export const HINT_NETWORK_INPUTS: i32 = FIRST_INPUT + 48;
/** Steps of the followed contour that are inputs one by one, ahead and behind. The rest, up to SIGHT, are summed. */
const STEPS_AHEAD = 7;
const STEPS_BEHIND = 6;
const SIGHT = 16;

let network: Network = 0;
let isNear = false;
// In training: the example that waits for its answer, and the walker's hand at the time.
let answers: Pointer = 0;
let askedHand = 0;

/**
 * Follows a contour from the aligned corner, straight on where it can. Each step is two inputs, as for the walker's
 * own; then come the sum of the later steps and the contour's length. Returns the next input.
 */
function describeCourse(
  first: i32,
  detailed: i32,
  ridges: Ridges,
  side: i32,
  start: Direction,
  walker: Walker,
  stride: i32,
): i32 {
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

/** An example's answer is STOP until its chain is seen to go on. */
function answerExample(walker: Walker): void {
  const turn = getI32(walker, HAND) === askedHand ? TURN_AGAIN : TURN_BACK;
  if (getI32(walker, LENGTH) > 1) setAnswer(answers, 0, getI32(walker, RUN) > 1 ? STRAIGHT : turn);
  answers = 0;
}

/** Called at each corner of a chain, before its move is coded. */
export function readHint(hint: Hint, walker: Walker, stride: i32): void {
  const ridges = getI32(hint, RIDGES);
  network = getI32(hint, NETWORK);
  isNear = align(hint + 16, ridges, walker, stride);
  if (getI32(hint, EXAMPLE_LOG) !== 0) answerExample(walker);
  if (!isNear) return;
  const heading = headingOf(walker);
  const behind = describeCourse(FIRST_INPUT, STEPS_AHEAD, ridges, alignedSide, heading, walker, stride);
  describeAlignment(
    network,
    describeCourse(behind, STEPS_BEHIND, ridges, 1 - alignedSide, heading ^ 2, walker, stride),
    walker,
  );
  predictMove(network, walker, getI32(hint, LINKS), stride);
  if (getI32(hint, EXAMPLE_LOG) === 0) return;
  answers = recordExample(getI32(hint, EXAMPLE_LOG), network);
  askedHand = getI32(walker, HAND);
  setAnswer(answers, 0, STOP);
}

/** An output in quarters of a unit of logit, from -9 to 6.5; or 0 if no contour is near. */
export function hintContext(input: i32): i32 {
  return isNear ? clamp((getOutput(network, input) >> 6) + 37, 1, HINT_CONTEXTS - 1) : 0;
}

export function hintTrust(): i32 {
  return i32(isNear);
}

/** The better informed of the hint's network and the move network. @inline */
export function leadingNetwork(moveNetwork: Network): Network {
  return isNear ? network : moveNetwork;
}
