// Contour approximation. Where a chain leaves the predicted direction, a detour follows the predictions instead, and
// replaces that stretch if it meets the chain again within the horizon and saves bits.

import { BIT } from '../../runtime/entropy/probability';
import { Direction, LinkMask, Plane, stepIndex, stepX, stepY } from '../../runtime/grid';
import { clamp, clampF64, round } from '../../runtime/math';
import { getI32, getU8, Pointer, setI32 } from '../../runtime/mem';
import {
  addEdgel,
  beginChain,
  Chains,
  Corner,
  chainCount,
  chainLength,
  chainStart,
  chainSteps,
  cracksAt,
  cutCrack,
  leftPixel,
  rightPixel,
} from '../chains';
import { WINDOW } from './format';
import { History, NO_HISTORY, predictedDirection, remember, turnCost } from './turns';

/** No horizon is longer, so that time stays in proportion to the contours' length. */
const MAX_HORIZON = 48;
/** A detour replaces at most this many times the horizon, so that it cuts off no large object at its neck. */
const MAX_SHORTCUT = 2;
/** What a detour must save for each pixel that it moves. Less approximates more. */
const PIXEL_PRICE = BIT;
/** Across a jump of more quantiser steps than this, the price rises in proportion, so fine steps keep contours exact. */
const CHEAP_JUMP: f64 = 1;

/** The border, the holes, every original chain and the detours so far. */
let drawn: LinkMask = 0;
/** For each corner of the current chain, its number along the chain, plus `base`; lower for all other corners. */
let places: Pointer = 0;
let base = 0;
let levels: Plane = 0;
let quantizerStep: f64 = 0;
let stride = 0;
let steps: Pointer = 0;
let length = 0;

/** The best detour that findDetour saw: its length, and the edgel at which the chain goes on after it. */
let detourLength = 0;
let rejoinsAt = 0;

/** The cost of the edgels from `from` on, for as long as they depend on what came before. */
function costAfter(before: History, from: i32): i32 {
  let cost = 0;
  for (let i = from, history = before; i < min(from + WINDOW, length); i++) {
    cost += turnCost(getU8(steps, i), history);
    history = remember(history, getU8(steps, i));
  }
  return cost;
}

function pixelPrice(corner: Corner, direction: Direction): i32 {
  const jump =
    getI32(levels, leftPixel(corner, direction, stride)) - getI32(levels, rightPixel(corner, direction, stride));
  return round(f64(PIXEL_PRICE) * clampF64(f64(abs(jump)) / (CHEAP_JUMP * quantizerStep), 1, 256));
}

/** Walks a detour and the chain side by side. Areas are shoelace sums, in half pixels, about the starting corner. */
function findDetour(start: Corner, first: i32, before: History, horizon: i32): void {
  const price = pixelPrice(start, getU8(steps, first));
  let corner = start;
  let history = before;
  let x = 0;
  let y = 0;
  let passed = first;
  let oldCorner = start;
  let oldHistory = before;
  let oldX = 0;
  let oldY = 0;
  let saved = 0;
  let bestSaving = 0;
  let area = 0;
  detourLength = 0;
  for (let taken = 1; taken <= horizon; taken++) {
    const direction = predictedDirection(history);
    if (((cracksAt(drawn, corner, stride) >> direction) & 1) !== 0) return;
    saved -= turnCost(direction, history);
    area += x * stepY(direction) - y * stepX(direction);
    x += stepX(direction);
    y += stepY(direction);
    corner += stepIndex(direction, stride);
    history = remember(history, direction);
    if (cracksAt(drawn, corner, stride) === 0) continue;

    const place = getI32(places, corner) - base;
    if (place <= passed || place - first < taken || place - first > MAX_SHORTCUT * horizon) return;
    for (; passed < place; passed++) {
      // Another contour or a hole joins here, and would be left with a gap.
      if (passed > first && popcnt(cracksAt(drawn, oldCorner, stride)) > 2) return;
      const old = getU8(steps, passed);
      saved += turnCost(old, oldHistory);
      area -= oldX * stepY(old) - oldY * stepX(old);
      oldX += stepX(old);
      oldY += stepY(old);
      oldCorner += stepIndex(old, stride);
      oldHistory = remember(oldHistory, old);
    }
    saved -= (price * abs(area)) >> 1;
    area = 0;
    const saving = saved + costAfter(oldHistory, place) - costAfter(history, place);
    if (saving <= bestSaving) continue;
    bestSaving = saving;
    detourLength = taken;
    rejoinsAt = place;
  }
}

function approximateChain(start: Corner, horizon: i32, output: Chains): void {
  for (let i = 0, corner = start; i < length; i++) {
    corner += stepIndex(getU8(steps, i), stride);
    setI32(places, corner, base + i + 1);
  }
  beginChain(output, start);
  let corner = start;
  let history = NO_HISTORY;
  for (let next = 0; next < length; ) {
    detourLength = 0;
    if (next > 0 && predictedDirection(history) !== getU8(steps, next)) findDetour(corner, next, history, horizon);
    for (let i = 0; i < max(detourLength, 1); i++) {
      const direction = detourLength > 0 ? predictedDirection(history) : getU8(steps, next);
      addEdgel(output, direction);
      cutCrack(drawn, corner, direction, stride);
      corner += stepIndex(direction, stride);
      history = remember(history, direction);
    }
    next = detourLength > 0 ? rejoinsAt : next + 1;
  }
}

/** `cut` is a mask with the chains cut into it, which is changed, and `zeros` a plane of i32. */
export function useApproximation(plane: Plane, step: f64, cut: LinkMask, zeros: Pointer, rowStride: i32): void {
  levels = plane;
  quantizerStep = step;
  drawn = cut;
  places = zeros;
  stride = rowStride;
}

/** Writes chains with the same ends, and none longer. The horizon is `scale` times each chain's length. */
export function approximateChains(chains: Chains, output: Chains, scale: f64): void {
  base = 0;
  for (let chain = 0; chain < chainCount(chains); chain++) {
    steps = chainSteps(chains, chain);
    length = chainLength(chains, chain);
    approximateChain(chainStart(chains, chain), clamp(round(scale * f64(length)), 0, MAX_HORIZON), output);
    base += length;
  }
}
