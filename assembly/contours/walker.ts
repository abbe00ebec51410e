// What is known at the tip of a chain, and how the network that predicts its next move sees that.

import { BIT } from '../runtime/entropy/probability';
import { Direction, stepIndex, stepX, stepY } from '../runtime/grid';
import { clamp } from '../runtime/math';
import { getI32, Pointer, setI32 } from '../runtime/mem';
import { Network, ONE, setInput } from '../runtime/network/network';
import { Corner } from './chains';
import { SURPRISE_MEMORY } from './format';
import { DETAILED_STEPS, setSteps } from './steps';

/** WALKER_WORDS i32, laid out as below. */
export type Walker = Pointer;

export const CORNER: i32 = 0;
/** The last 16 directions, two bits each with the newest lowest, and the 16 before them. */
export const RECENT: i32 = 1;
export const OLDER: i32 = 2;
export const LENGTH: i32 = 3;
/** Edgels since the last turn. */
export const RUN: i32 = 4;
/** The runs before that, a byte each with the newest lowest: four, and four more. */
export const RUNS: i32 = 5;
const OLDER_RUNS = 6;
/** 1 if the last turn was to the right and 3 if to the left: what it added to the direction. */
export const HAND: i32 = 7;
/** A running mean of what the moves cost, in 1/256 of a bit. It tells a ragged contour from a smooth one. */
export const SURPRISE: i32 = 8;
/** Where the tip is, from the chain's start. */
export const X: i32 = 9;
export const Y: i32 = 10;
/** Right turns less left turns. */
const WINDING: i32 = 11;
export const WALKER_WORDS: i32 = 12;

export const WALKER_INPUTS: i32 = 59;

/** The network sees the chain mirrored so that its last turn is to the right, which halves what it must learn. */
export type Move = i32;
export const STRAIGHT: Move = 0;
export const TURN_AGAIN: Move = 1;
export const TURN_BACK: Move = 2;
export const STOP: Move = 3;

/** The network's outputs: the logits of three bins, coded in this order. */
export const STOPS: i32 = 0;
export const TURNS: i32 = 1;
export const TURNS_AGAIN: i32 = 2;

/** @inline */
export function headingOf(walker: Walker): Direction {
  return getI32(walker, RECENT) & 3;
}

/** @inline */
export function directionAfter(walker: Walker, move: Move): Direction {
  const hand = getI32(walker, HAND);
  return (headingOf(walker) + (move === STRAIGHT ? 0 : move === TURN_AGAIN ? hand : -hand)) & 3;
}

/** @inline */
export function moveTowards(walker: Walker, direction: Direction): Move {
  const turn = (direction - headingOf(walker)) & 3;
  return turn === 0 ? STRAIGHT : turn === getI32(walker, HAND) ? TURN_AGAIN : TURN_BACK;
}

/** Places a walker after a chain's first edgel. */
export function startWalker(walker: Walker, start: Corner, direction: Direction, stride: i32): void {
  for (let i = 0; i < WALKER_WORDS; i++) setI32(walker, i, 0);
  setI32(walker, CORNER, start + stepIndex(direction, stride));
  setI32(walker, RECENT, direction);
  setI32(walker, LENGTH, 1);
  setI32(walker, RUN, 1);
  setI32(walker, HAND, 1);
  setI32(walker, SURPRISE, BIT);
  setI32(walker, X, stepX(direction));
  setI32(walker, Y, stepY(direction));
}

/** `next`, which may be `walker` itself, becomes the walker after a step that the network priced at `cost`. @inline */
export function advance(next: Walker, walker: Walker, direction: Direction, cost: i32, stride: i32): void {
  const turn = (direction - headingOf(walker)) & 3;
  const recent = getI32(walker, RECENT);
  const run = getI32(walker, RUN);
  const runs = getI32(walker, RUNS);
  const olderRuns = getI32(walker, OLDER_RUNS);
  const surprise = getI32(walker, SURPRISE);
  setI32(next, CORNER, getI32(walker, CORNER) + stepIndex(direction, stride));
  setI32(next, OLDER, (getI32(walker, OLDER) << 2) | (recent >>> 30));
  setI32(next, RECENT, (recent << 2) | direction);
  setI32(next, LENGTH, getI32(walker, LENGTH) + 1);
  setI32(next, RUN, turn === 0 ? min(run + 1, 255) : 1);
  setI32(next, RUNS, turn === 0 ? runs : (runs << 8) | run);
  setI32(next, OLDER_RUNS, turn === 0 ? olderRuns : (olderRuns << 8) | (runs >>> 24));
  setI32(next, HAND, turn === 0 ? getI32(walker, HAND) : turn);
  setI32(next, SURPRISE, surprise + ((cost - surprise) >> SURPRISE_MEMORY));
  setI32(next, X, getI32(walker, X) + stepX(direction));
  setI32(next, Y, getI32(walker, Y) + stepY(direction));
  setI32(next, WINDING, getI32(walker, WINDING) + (turn === 0 ? 0 : 2 - turn));
}

/** Sixteen packed directions as the walker sees them: 0 ahead, 1 towards its hand, 2 behind, 3 away from its hand. @inline */
export function relativeSteps(steps: i32, heading: Direction, hand: i32): i32 {
  const lowBits = 0x55555555;
  const quarter = (heading & 1) !== 0 ? steps ^ lowBits ^ ((~steps & lowBits) << 1) : steps;
  const turned = (heading & 2) !== 0 ? quarter ^ (lowBits << 1) : quarter;
  return hand === 1 ? turned : turned ^ ((turned & lowBits) << 1);
}

/** A stand-in for log2(1 + value) / 4 as an activation: exact at powers of two, and straight between them. @inline */
export function softLog(value: i32): i32 {
  const octave = 31 - clz(value + 1);
  return ((octave - 1) << 6) + (((value + 1) << 6) >> octave);
}

/** The latest steps are inputs one by one, and the 11 before them are summed. @inline */
function describeSteps(network: Network, walker: Walker): void {
  const length = getI32(walker, LENGTH);
  const hand = getI32(walker, HAND);
  const recent = relativeSteps(getI32(walker, RECENT), headingOf(walker), hand);
  const older = relativeSteps(getI32(walker, OLDER), headingOf(walker), hand);
  // The newest step is always ahead, so it is left out.
  setSteps(network, (recent >>> 2) | (older << 30), older >>> 2, length - 1);
  const steps = older >>> (2 * (DETAILED_STEPS - 15));
  const known = 0x155555 & ((1 << (2 * clamp(length - 1 - DETAILED_STEPS, 0, 11))) - 1);
  const sideways = steps & known;
  const lengthways = ~steps & known;
  const negative = steps >>> 1;
  setInput(network, 2 * DETAILED_STEPS, (popcnt(lengthways) - 2 * popcnt(lengthways & negative)) * (ONE >> 2));
  setInput(network, 2 * DETAILED_STEPS + 1, (popcnt(sideways) - 2 * popcnt(sideways & negative)) * (ONE >> 2));
}

/** How much longer a run is than an earlier one along the same axis, if there was one. @inline */
export function runGap(run: i32, along: i32): i32 {
  return (clamp(run - along, -3, 3) * (ONE >> 1)) & -i32(along > 0);
}

/** @inline */
export function windingInput(walker: Walker): i32 {
  return clamp(getI32(walker, WINDING) * (2 - getI32(walker, HAND)), -6, 6) * (ONE >> 1);
}

/** Four inputs on the two runs in the low bytes of `runs`. A straight line repeats every second run, give or take one edgel. @inline */
function describeRuns(network: Network, first: i32, run: i32, runs: i32): void {
  const along = (runs >> 8) & 255;
  setInput(network, first, softLog(runs & 255));
  setInput(network, first + 1, softLog(along));
  setInput(network, first + 2, runGap(run, along));
  setInput(network, first + 3, i32(run === along) * ONE);
}

/** Sets the first WALKER_INPUTS inputs. */
export function describeWalker(network: Network, walker: Walker): void {
  const run = getI32(walker, RUN);
  describeSteps(network, walker);
  setInput(network, 42, softLog(run));
  describeRuns(network, 43, run, getI32(walker, RUNS));
  describeRuns(network, 47, run, getI32(walker, RUNS) >> 16);
  describeRuns(network, 51, run, getI32(walker, OLDER_RUNS));
  setInput(network, 55, softLog(min(getI32(walker, LENGTH), 1023)));
  setInput(network, 56, getI32(walker, SURPRISE));
  setInput(network, 57, i32(getI32(walker, LENGTH) < 3) * ONE);
  setInput(network, 58, windingInput(walker));
}
