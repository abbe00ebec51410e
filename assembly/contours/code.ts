// Codes a set of chains: the roots in raster order, then the chains that branch off what is already there.

import { pollDeadline } from '../runtime/deadline';
import { codeBit, codeBits, codeGolomb } from '../runtime/entropy/coder';
import { codeAdaptive } from '../runtime/entropy/counter';
import { CERTAIN, EVEN } from '../runtime/entropy/probability';
import { Direction, Grid, gridHeight, gridStride, gridWidth, LinkMask, stepIndex, stepX, stepY } from '../runtime/grid';
import { bitLength } from '../runtime/math';
import { getI32, getU8, Pointer, setI32, setU8 } from '../runtime/mem';
import { Entry, isShore, Marks, NO_ENTRY, QUEUED, takeBranch } from './branches';
import { addEdgel, beginChain, Chains, Corner, chainLength, chainSteps, cracksAt, cutCrack, hasRoom } from './chains';
import { BRANCH_MEMORY, BRANCH_ODDS, BRANCH_PRIOR_WEIGHT, OPEN_WEIGHT } from './format';
import { codedMoveCost, codeMove } from './moves';
import { noteHabit } from './outlook';
import { CORNER_RUN, touchedCorners } from './shores';
import { advance, directionAfter, moveTowards, STOP, startWalker, WALKER_WORDS } from './walker';

/** Kinds of corner, each with its own odds of a branch. */
const ON_SHORE = 0;
const ON_CHAIN = 1;
const AT_TIP = 2;
const AFTER_BRANCH = 3;

let links: LinkMask = 0;
let width = 0;
let height = 0;
let stride = 0;
/** The encoder's chains, or 0 in a decoder. */
let given: Chains = 0;
let coded: Chains = 0;
let marks: Marks = 0;
/** Every corner that a chain can branch from, times 4 plus its kind, in the order in which they appeared. */
let queue: Pointer = 0;
let queued = 0;
let walker: Pointer = 0;

export function chainScratchBytes(): i32 {
  return 4 * (WALKER_WORDS + 4);
}

/** `cornerMarks` is zeroed but for the encoder's plan, and `cornerQueue` has an i32 for each corner. */
export function useChainCoder(
  linkMask: LinkMask,
  grid: Grid,
  cornerMarks: Marks,
  cornerQueue: Pointer,
  scratch: Pointer,
): void {
  links = linkMask;
  width = gridWidth(grid);
  height = gridHeight(grid);
  stride = gridStride(grid);
  marks = cornerMarks;
  queue = cornerQueue;
  queued = 0;
  walker = scratch;
}

/** @inline */
function enqueue(corner: Corner, kind: i32): void {
  if ((getU8(marks, corner) & QUEUED) !== 0) return;
  setU8(marks, corner, getU8(marks, corner) | QUEUED);
  setI32(queue, queued++, 4 * corner + kind);
}

function enqueueShores(): void {
  for (let y = 0; y <= height; y++) {
    pollDeadline(width);
    const row = y * stride;
    for (let first = 0; first <= width; first += CORNER_RUN) {
      for (let rest = touchedCorners(links + row + first, stride); rest !== 0; rest &= rest - 1) {
        const x = first + ctz(rest);
        if (x > width) break;
        if (isShore(cracksAt(links, row + x, stride))) enqueue(row + x, ON_SHORE);
      }
    }
  }
}

/** The encoder's edgel number `index` of a chain, or -1 past its end. @inline */
function givenStep(entry: Entry, index: i32): Direction {
  if (given === 0) return -1;
  const length = chainLength(given, entry >> 1);
  if (index >= length) return -1;
  const steps = chainSteps(given, entry >> 1);
  return (entry & 1) === 0 ? getU8(steps, index) : getU8(steps, length - 1 - index) ^ 2;
}

function codeFirstStep(direction: Direction, start: Corner): Direction {
  const cracks = cracksAt(links, start, stride);
  let rest = 4 + (OPEN_WEIGHT - 1) * (4 - popcnt(cracks));
  for (let candidate = 0; candidate < 3; candidate++) {
    const weight = ((cracks >> candidate) & 1) === 0 ? OPEN_WEIGHT : 1;
    if (codeBit(i32(direction === candidate), i32((CERTAIN * weight) / rest)) !== 0) return candidate;
    rest -= weight;
  }
  return 3;
}

/** Codes one chain, and cuts it into the links. Returns false if it leaves the frame or the list is full. */
function codeChain(entry: Entry, start: Corner): bool {
  if (!hasRoom(coded, 1, 1)) return false;
  beginChain(coded, start);
  enqueue(start, AT_TIP);
  let direction = codeFirstStep(givenStep(entry, 0), start);
  startWalker(walker, start, direction, stride);
  let corner = start;
  let x = start % stride;
  let y = i32(start / stride);
  for (let index = 1; ; index++) {
    pollDeadline(1);
    x += stepX(direction);
    y += stepY(direction);
    if (x < 0 || x > width || y < 0 || y > height || !hasRoom(coded, 0, 1)) return false;
    addEdgel(coded, direction);
    cutCrack(links, corner, direction, stride);
    corner += stepIndex(direction, stride);
    const wanted = givenStep(entry, index);
    const move = codeMove(wanted < 0 ? STOP : moveTowards(walker, wanted), walker, links, stride);
    enqueue(corner, move === STOP ? AT_TIP : ON_CHAIN);
    if (move === STOP) break;
    noteHabit(direction, directionAfter(walker, move));
    direction = directionAfter(walker, move);
    advance(walker, walker, direction, codedMoveCost(move), stride);
  }
  return true;
}

/** A Rice code, for a gap whose mean is about 2^bits. Returns a value over `limit` rather than go on for ever. */
function codeGap(gap: i32, bits: i32, limit: i32): i32 {
  let high = 0;
  while (high << bits <= limit && codeBit(i32(high < gap >> bits), EVEN) !== 0) high++;
  return (high << bits) + codeBits(gap, bits);
}

function codeRoots(roots: Pointer, rootCount: i32): bool {
  const count = codeGolomb(rootCount);
  const corners = (width + 1) * (height + 1);
  let place = 0;
  for (let i = 0; i < count; i++) {
    const corner = given !== 0 ? getI32(roots, 2 * i) : 0;
    const wanted = i32(corner / stride) * (width + 1) + (corner % stride);
    const meanGap = i32((corners - place) / (count - i + 1));
    place += codeGap(wanted - place, max(bitLength(meanGap) - 1, 0), corners);
    if (place >= corners) return false;
    const start = i32(place / (width + 1)) * stride + (place % (width + 1));
    if (!codeChain(given !== 0 ? getI32(roots, 2 * i + 1) : 0, start)) return false;
  }
  return true;
}

function codeBranches(branchCount: i32): bool {
  const counters = walker + 4 * WALKER_WORDS;
  for (let kind = 0; kind < 4; kind++) {
    const chance = CERTAIN >> ((BRANCH_ODDS >> (4 * kind)) & 15);
    setI32(counters, kind, ((chance - EVEN) << 16) | BRANCH_PRIOR_WEIGHT);
  }
  let left = codeGolomb(branchCount);
  for (let next = 0; next < queued && left > 0; next++) {
    pollDeadline(1);
    const corner = getI32(queue, next) >> 2;
    for (let kind = getI32(queue, next) & 3; left > 0; kind = AFTER_BRANCH, left--) {
      const entry = takeBranch(marks, corner);
      if (codeAdaptive(i32(entry !== NO_ENTRY), counters, kind, BRANCH_MEMORY) === 0) break;
      if (!codeChain(entry, corner)) return false;
    }
  }
  return left === 0;
}

/**
 * Codes `chains`, whose roots are sorted by corner; a decoder passes zeros for all three. The chains are added to
 * `output` in the order and the direction in which they were coded. Returns 0 for a stream that makes no sense.
 */
export function codeChains(output: Chains, chains: Chains, roots: Pointer, rootCount: i32, branchCount: i32): i32 {
  given = chains;
  coded = output;
  enqueueShores();
  return i32(codeRoots(roots, rootCount) && codeBranches(branchCount));
}
