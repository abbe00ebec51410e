// The encoder's plan for where chains start. A chain with an end on the border, a hole or an earlier chain branches
// off there, which is far cheaper to say than a free position. The others are roots.

import { LinkMask, stepIndex } from '../runtime/grid';
import { getI32, getU8, imul, Pointer, setI32, setU8 } from '../runtime/mem';
import { Chains, Corner, chainCount, chainEnd, chainLength, chainStart, chainSteps, cracksAt } from './chains';

/** A chain, times two, plus 1 if it is walked from its end. */
export type Entry = i32;
export const NO_ENTRY: Entry = -1;

/** A byte for each corner. */
export type Marks = Pointer;
/** A chain that is listed earlier passes here. */
const PASSED = 1;
const AWAITED = 2;
/** The corner has joined the queue of places to branch from. */
export const QUEUED: i32 = 4;

/** An open-addressing table of (corner + 1, entry) pairs. */
let table: Pointer = 0;
let slotMask = 0;

/** Whether a chain can branch off at a corner with these cracks: it has one that is cut and one that is not. @inline */
export function isShore(cracks: i32): bool {
  return cracks !== 0 && cracks !== 15;
}

/** @inline */
function firstSlot(corner: Corner): i32 {
  return (imul(corner, 0x5bd1e995) >>> 4) & slotMask;
}

/** @inline */
function canBranch(links: LinkMask, marks: Marks, corner: Corner, stride: i32): bool {
  return (getU8(marks, corner) & PASSED) !== 0 || isShore(cracksAt(links, corner, stride));
}

function expectBranch(marks: Marks, corner: Corner, entry: Entry): void {
  let slot = firstSlot(corner);
  while (getI32(table, 2 * slot) !== 0) slot = (slot + 1) & slotMask;
  setI32(table, 2 * slot, corner + 1);
  setI32(table, 2 * slot + 1, entry);
  setU8(marks, corner, getU8(marks, corner) | AWAITED);
}

/** `slots` is zeroed, and has `slotCount` pairs of i32: a power of two over the number of chains. */
export function useBranchTable(slots: Pointer, slotCount: i32): void {
  table = slots;
  slotMask = slotCount - 1;
}

/** Lists the roots as (corner, entry) pairs and returns their count. `marks` is zeroed. */
export function planStarts(chains: Chains, links: LinkMask, marks: Marks, stride: i32, roots: Pointer): i32 {
  let rootCount = 0;
  for (let chain = 0; chain < chainCount(chains); chain++) {
    const start = chainStart(chains, chain);
    const end = chainEnd(chains, chain, stride);
    if (canBranch(links, marks, start, stride)) {
      expectBranch(marks, start, 2 * chain);
    } else if (canBranch(links, marks, end, stride)) {
      expectBranch(marks, end, 2 * chain + 1);
    } else {
      setI32(roots, 2 * rootCount, start);
      setI32(roots, 2 * rootCount + 1, 2 * chain);
      rootCount++;
    }
    setU8(marks, start, getU8(marks, start) | PASSED);
    for (let i = 0, corner = start; i < chainLength(chains, chain); i++) {
      corner += stepIndex(getU8(chainSteps(chains, chain), i), stride);
      setU8(marks, corner, getU8(marks, corner) | PASSED);
    }
  }
  return rootCount;
}

/** Removes and returns a chain that branches off at this corner, if one is left. */
export function takeBranch(marks: Marks, corner: Corner): Entry {
  if ((getU8(marks, corner) & AWAITED) === 0) return NO_ENTRY;
  for (let slot = firstSlot(corner); getI32(table, 2 * slot) !== 0; slot = (slot + 1) & slotMask) {
    if (getI32(table, 2 * slot) !== corner + 1) continue;
    setI32(table, 2 * slot, -1);
    return getI32(table, 2 * slot + 1);
  }
  return NO_ENTRY;
}
