// Traces chains from the strongest jumps, and keeps those that pay for their bits.

import { Direction, EAST, isCut, LinkMask, Plane, SOUTH, stepIndex } from '../runtime/grid';
import { getF64, getI32, Pointer, setF32 } from '../runtime/mem';
import {
  addEdgel,
  beginChain,
  Chains,
  Corner,
  chainCount,
  cracksAt,
  cutChain,
  cutCrack,
  hasRoom,
  leftPixel,
  rightPixel,
} from './chains';
import { noteHabit } from './outlook';
import { MAX_PATH, PATH_BYTES, Path, pathJump, pathStep, setPathEdgel } from './path';
import { reshape, reshapedBits, reshapedCost } from './reshape';

/** The rules of tracing, an f64 each. Jumps are in units of the square root of the error that one bit is worth. */
export type Rules = Pointer;
/** Levels to that unit. */
const JUMP_SCALE = 0;
/** The least jump that starts a chain, and the least that continues one. */
const SEED_JUMP = 1;
const FOLLOW_JUMP = 2;
/** An edgel saves GAIN * jump^2 / (1 + SATURATION * jump) bits of detail. */
const GAIN = 3;
const SATURATION = 4;
/** What an edgel and a chain are expected to cost. */
const EDGEL_BITS = 5;
const CHAIN_BITS = 6;
/** The widest gap to another contour that a chain's end is led across. */
const BRIDGE = 7;

export const LEDGER_ENTRY_BYTES: i32 = 8;

/** The slope beyond the border or into a hole. */
const UNKNOWN = 0x7fffffff;

/**
 * A steep surface has jumps everywhere, and a walk could cross it to live off the next true contour. So a walk ends
 * when the edgels that stand out by less than this share of their jump outnumber the others by more than this many.
 */
const LEAST_SALIENCE: f64 = 0.25;
const MAX_ON_SLOPE = 3;

let plane: Plane = 0;
/** The frame's links, with the chains kept so far. */
let links: LinkMask = 0;
/** The frame's links, with every crack that a walk has taken. */
let spent: LinkMask = 0;
/** The frame's links as they came. */
let given: LinkMask = 0;
let stride = 0;
let rules: Rules = 0;
/** Two f32 for each kept chain: the bits of its moves, and how many times over it is expected to pay. It may be 0. */
let ledger: Pointer = 0;

// Results of `walk`.
let tip: Corner = 0;
let walkGain: f64 = 0;

/** @inline */
function rule(name: i32): f64 {
  return getF64(rules, name);
}

/** The level on the left of a crack minus that on its right. @inline */
function jumpAcross(corner: Corner, direction: Direction): i32 {
  return getI32(plane, leftPixel(corner, direction, stride)) - getI32(plane, rightPixel(corner, direction, stride));
}

/** @inline */
function slopeBeside(pixel: i32, outward: Direction): i32 {
  return isCut(given, pixel, outward)
    ? UNKNOWN
    : abs(getI32(plane, pixel + stepIndex(outward, stride)) - getI32(plane, pixel));
}

/** How far a crack's jump stands out from the slope or the noise on its sides. Neither side can explain more than all of it. */
function salience(corner: Corner, direction: Direction): f64 {
  const jump = abs(jumpAcross(corner, direction));
  const left = slopeBeside(leftPixel(corner, direction, stride), (direction + 3) & 3);
  const right = slopeBeside(rightPixel(corner, direction, stride), (direction + 1) & 3);
  const gentler = min(left, right) === UNKNOWN ? 0 : min(left, right);
  const steeper = max(left, right) === UNKNOWN ? gentler : max(left, right);
  return f64(jump - ((min(gentler, jump) + min(steeper, jump)) >> 1)) * rule(JUMP_SCALE);
}

/** @inline */
function gainOf(jump: f64): f64 {
  return (rule(GAIN) * jump * jump) / (1 + rule(SATURATION) * jump);
}

/**
 * Follows the strongest crack that has the same side nearer, from a corner that was reached in direction `heading`,
 * and drops the tail that does not pay. It writes to `path` and returns the length.
 */
function walk(path: Path, from: Corner, heading: Direction, side: i32): i32 {
  const least = i32(min(rule(FOLLOW_JUMP) / rule(JUMP_SCALE), 1e9));
  let corner = from;
  let direction = heading;
  let gain: f64 = 0;
  let bestProfit: f64 = 0;
  let bestLength = 0;
  let onSlope = 0;
  tip = from;
  walkGain = 0;
  for (let length = 1; length < (MAX_PATH >> 1) - 16; length++) {
    const taken = cracksAt(spent, corner, stride);
    let strongest = least;
    let next = -1;
    for (let turn = 0; turn < 4; turn += 1 + turn) {
      const candidate = (direction + turn) & 3;
      const jump = ((taken >> candidate) & 1) === 0 ? side * jumpAcross(corner, candidate) : 0;
      if (jump <= strongest) continue;
      strongest = jump;
      next = candidate;
    }
    if (next < 0) break;
    direction = next;
    const size = f64(strongest) * rule(JUMP_SCALE);
    const standsOut = salience(corner, direction);
    onSlope = standsOut < LEAST_SALIENCE * size ? onSlope + 1 : max(onSlope - 1, 0);
    if (onSlope > MAX_ON_SLOPE) break;
    setPathEdgel(path, length - 1, direction, size);
    gain += gainOf(standsOut);
    cutCrack(spent, corner, direction, stride);
    corner += stepIndex(direction, stride);
    const profit = gain - rule(EDGEL_BITS) * f64(length);
    if (profit <= bestProfit) continue;
    bestProfit = profit;
    bestLength = length;
    tip = corner;
    walkGain = gain;
  }
  return bestLength;
}

/** Leads a path from `tip` to another contour or to its own other end, if one is close ahead. Returns the new length. */
function bridge(path: Path, length: i32, heading: Direction, otherEnd: Corner): i32 {
  if (tip === otherEnd || cracksAt(links, tip, stride) !== 0) return length;
  const reach = i32(rule(BRIDGE));
  for (let distance = 1; distance <= reach; distance++) {
    for (let option = 0; option <= 2 * distance; option++) {
      const aside = (option + 1) >> 1;
      const turned = (heading + ((option & 1) === 0 ? 1 : 3)) & 3;
      const target = tip + (distance - aside) * stepIndex(heading, stride) + aside * stepIndex(turned, stride);
      // The border is a contour too, so the search meets it before it can leave the frame.
      if (target !== otherEnd && cracksAt(links, target, stride) === 0) continue;
      for (let i = 0; i < distance; i++)
        setPathEdgel(path, length + i, i < distance - aside ? heading : turned, rule(SEED_JUMP));
      tip = target;
      return length + distance;
    }
  }
  return length;
}

/** Traces both ways from one crack, and adds the chain if it pays. */
function traceFrom(chains: Chains, corner: Corner, direction: Direction, scratch: Pointer, reshapes: bool): void {
  if (((cracksAt(spent, corner, stride) >> direction) & 1) !== 0) return;
  const seed = salience(corner, direction);
  if (seed < rule(SEED_JUMP)) return;
  const side = jumpAcross(corner, direction) > 0 ? 1 : -1;
  const ahead = scratch;
  const behind = scratch + PATH_BYTES;
  const path = scratch + 2 * PATH_BYTES;
  cutCrack(spent, corner, direction, stride);

  let aheadLength = walk(ahead, corner + stepIndex(direction, stride), direction, side);
  const end = tip;
  let gain = gainOf(seed) + walkGain;
  let behindLength = walk(behind, corner, direction ^ 2, -side);
  gain += walkGain;
  if (gain <= rule(CHAIN_BITS) + rule(EDGEL_BITS) * f64(1 + aheadLength + behindLength)) return;

  behindLength = bridge(
    behind,
    behindLength,
    behindLength > 0 ? pathStep(behind, behindLength - 1) : direction ^ 2,
    end,
  );
  const start = tip;
  tip = end;
  aheadLength = bridge(ahead, aheadLength, aheadLength > 0 ? pathStep(ahead, aheadLength - 1) : direction, start);
  let length = 0;
  for (let i = behindLength - 1; i >= 0; i--)
    setPathEdgel(path, length++, pathStep(behind, i) ^ 2, pathJump(behind, i));
  setPathEdgel(path, length++, direction, seed);
  for (let i = 0; i < aheadLength; i++) setPathEdgel(path, length++, pathStep(ahead, i), pathJump(ahead, i));

  if (reshapes) {
    length = reshape(path, length, start);
    if (gain <= rule(CHAIN_BITS) + reshapedCost()) return;
  }
  if (!hasRoom(chains, 1, length)) return;
  if (ledger !== 0) {
    setF32(ledger, 2 * chainCount(chains), f32(reshapedBits()));
    setF32(ledger, 2 * chainCount(chains) + 1, f32(gain / (rule(CHAIN_BITS) + reshapedCost())));
  }
  for (let i = 1; i < length; i++) noteHabit(pathStep(path, i - 1), pathStep(path, i));
  beginChain(chains, start);
  for (let i = 0; i < length; i++) addEdgel(chains, pathStep(path, i));
  cutChain(links, chains, chainCount(chains) - 1, stride);
}

export function traceScratchBytes(): i32 {
  return 3 * PATH_BYTES;
}

export enum TracerField {
  plane,
  links,
  /** Two copies of the links. A reshaper must have been given the first. */
  drawn,
  taken,
  stride,
  rules,
  ledger,
}

export function useTracer(tracer: Pointer): void {
  plane = getI32(tracer, TracerField.plane);
  given = getI32(tracer, TracerField.links);
  links = getI32(tracer, TracerField.drawn);
  spent = getI32(tracer, TracerField.taken);
  stride = getI32(tracer, TracerField.stride);
  rules = getI32(tracer, TracerField.rules);
  ledger = getI32(tracer, TracerField.ledger);
}

export function traceChains(chains: Chains, seeds: Pointer, seedCount: i32, scratch: Pointer, reshapes: i32): void {
  for (let i = 0; i < seedCount; i++) {
    const pixel = getI32(seeds, i);
    traceFrom(chains, pixel + 1, SOUTH, scratch, reshapes !== 0);
    traceFrom(chains, pixel + stride, EAST, scratch, reshapes !== 0);
  }
}
