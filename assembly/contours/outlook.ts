// The move network's wider view: the way back to the chain's start, contours alongside, and the frame's habits.

import { Direction, LinkMask, stepIndex, stepX, stepY } from '../runtime/grid';
import { clamp } from '../runtime/math';
import { getI32, getU8 } from '../runtime/mem';
import { evaluate, Network, ONE, setInput, setInputs } from '../runtime/network/network';
import { isTouched } from './chains';
import { HABIT_MEMORY, HOME_RANGE } from './format';
import { CORNER, describeWalker, HAND, headingOf, WALKER_INPUTS, Walker, X, Y } from './walker';

export const OUTLOOK_INPUTS: i32 = 15;
export const MOVE_INPUTS: i32 = WALKER_INPUTS + OUTLOOK_INPUTS + 2;

// How often the frame's chains have turned off each axis lately, in 1/65,536.
let turnsFromLevel = 0;
let turnsFromUpright = 0;

export function forgetHabits(): void {
  turnsFromLevel = 1 << 14;
  turnsFromUpright = 1 << 14;
}

/** @inline */
export function noteHabit(heading: Direction, next: Direction): void {
  const turned = i32(next !== heading) << 16;
  if ((heading & 1) === 0) turnsFromLevel += (turned - turnsFromLevel) >> HABIT_MEMORY;
  else turnsFromUpright += (turned - turnsFromUpright) >> HABIT_MEMORY;
}

/** @inline */
export function habitInput(heading: Direction): i32 {
  return (((heading & 1) === 0 ? turnsFromLevel : turnsFromUpright) >> 6) - ONE;
}

/** @inline */
function cutInput(links: LinkMask, pixel: i32, direction: Direction): i32 {
  return ((getU8(links, pixel) >> direction) & 1) * ONE;
}

/** 3/4 for a cut just beyond this pixel, down to 0 for none within three. `step` goes outward. @inline */
function nearness(links: LinkMask, from: i32, outward: Direction, step: i32): i32 {
  const first = getU8(links, from);
  const second = first | getU8(links, from + step);
  const third = second | getU8(links, from + 2 * step);
  const bit = 1 << outward;
  return (((first & bit) + (second & bit) + (third & bit)) * (ONE >> 2)) >> outward;
}

/** Twelve inputs: which ways on are cut already, which corners ahead a contour touches, and what runs alongside. @inline */
function describeSurroundings(network: Network, first: i32, walker: Walker, links: LinkMask, stride: i32): void {
  const corner = getI32(walker, CORNER);
  const heading = headingOf(walker);
  const handward = (heading + getI32(walker, HAND)) & 3;
  const forward = stepIndex(heading, stride);
  const aside = stepIndex(handward, stride);
  // The pixels beside the step straight ahead: on the side of the hand, and on the other.
  const near = corner + min(forward, 0) + min(aside, 0);
  const far = near - aside;
  setInput(network, first, cutInput(links, far, handward));
  setInput(network, first + 1, cutInput(links, near - forward, heading));
  setInput(network, first + 2, cutInput(links, far - forward, heading));
  setInput(network, first + 3, i32(isTouched(links, corner + forward, stride)) * ONE);
  setInput(network, first + 4, i32(isTouched(links, corner + aside, stride)) * ONE);
  setInput(network, first + 5, i32(isTouched(links, corner - aside, stride)) * ONE);
  setInput(network, first + 6, i32(isTouched(links, corner + 2 * forward, stride)) * ONE);
  setInput(network, first + 7, i32(isTouched(links, corner + forward + aside, stride)) * ONE);
  setInput(network, first + 8, nearness(links, near, handward, aside));
  setInput(network, first + 9, nearness(links, near - forward, handward, aside));
  setInput(network, first + 10, nearness(links, far, handward ^ 2, -aside));
  setInput(network, first + 11, nearness(links, far - forward, handward ^ 2, -aside));
}

/** Three inputs on where the chain started, if that is near. @inline */
function describeHome(network: Network, first: i32, walker: Walker): void {
  const x = -getI32(walker, X);
  const y = -getI32(walker, Y);
  const closeness = max(HOME_RANGE - abs(x) - abs(y), 0);
  setInput(network, first, 0);
  setInput(network, first + 1, 0);
  setInput(network, first + 2, closeness * (ONE >> 4));
  if (closeness === 0) return;
  const heading = headingOf(walker);
  const handward = (heading + getI32(walker, HAND)) & 3;
  setInput(network, first, clamp(x * stepX(heading) + y * stepY(heading), -6, 6) * (ONE >> 2));
  setInput(network, first + 1, clamp(x * stepX(handward) + y * stepY(handward), -6, 6) * (ONE >> 2));
}

/** Sets OUTLOOK_INPUTS inputs. */
export function describeOutlook(network: Network, first: i32, walker: Walker, links: LinkMask, stride: i32): void {
  describeSurroundings(network, first, walker, links, stride);
  describeHome(network, first + 12, walker);
}

/** Sets the first MOVE_INPUTS inputs, and runs the network. It may have more, which the caller sets first. */
export function predictMove(network: Network, walker: Walker, links: LinkMask, stride: i32): void {
  describeWalker(network, walker);
  describeOutlook(network, WALKER_INPUTS, walker, links, stride);
  setInputs(network, MOVE_INPUTS - 2, habitInput(headingOf(walker)), habitInput(headingOf(walker) + 1));
  evaluate(network);
}
