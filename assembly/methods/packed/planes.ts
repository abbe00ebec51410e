// Packs a plane of 16-bit ranks, group by group, into two streams. `blocks` has the residuals. `control` says in runs
// which groups have residuals and which have holes other than their references had, and it holds those holes.

import { pollDeadline } from '../../runtime/deadline';
import {
  copyBytes,
  fillBytes,
  getI32,
  getU8,
  getU16,
  getWord,
  Pointer,
  setI32,
  setU8,
  setU16,
} from '../../runtime/mem';
import { GROUP, HAS_BLOCKS, HAS_HOLES, ONE_MORE_GROUP } from './format';
import {
  CARRY,
  clearGroup,
  findHoles,
  overlay,
  packGroup,
  prepareScratch,
  SCRATCH_BYTES,
  Scratch,
  startUnpacking,
  unpackGroup,
} from './groups';

/** A record of the fields below. */
export type Job = Pointer;
export enum JobField {
  plane,
  /** The previous frame's plane, or 0 to predict from the row above. */
  earlier,
  width,
  height,
  /** 1 for the gradient predictor. */
  gradient,
  scratch,
}

/** The most that a group takes of each stream. */
export const MAX_GROUP_BLOCK_BYTES: i32 = 4 + 2 * GROUP;
export const MAX_GROUP_CONTROL_BYTES: i32 = 2 + (GROUP >> 3);
/** How far a decoder may read past its input, since it finishes a group before it checks. */
export const OVERRUN_BYTES: i32 = 160;

// After the groups' scratch: a padded copy of a row's last group, its holes, and two rows of per-column state.
const TAIL = SCRATCH_BYTES;
const NEW_HOLES = TAIL + 2 * GROUP;
const COLUMNS = NEW_HOLES + 16;

let controlEnd: Pointer = 0;

/** @inline */
function paddedWidth(width: i32): i32 {
  return (width + GROUP - 1) & -GROUP;
}

export function scratchBytes(width: i32): i32 {
  return COLUMNS + 3 * paddedWidth(width);
}

/** Above the first row, every pixel is a hole and every reference is 0. Returns where the row of holes is. */
function startColumns(scratch: Scratch, width: i32): Pointer {
  prepareScratch(scratch);
  const holes = scratch + COLUMNS + 2 * paddedWidth(width);
  fillBytes(scratch + COLUMNS, 0, 2 * paddedWidth(width));
  fillBytes(holes, 255, paddedWidth(width) >> 3);
  return holes;
}

/** The group at `ranks`, of which `remaining` are in its row. Holes pad it. @inline */
function groupAt(ranks: Pointer, remaining: i32, scratch: Scratch): Pointer {
  if (remaining >= GROUP) return ranks;
  clearGroup(scratch + TAIL);
  copyBytes(scratch + TAIL, ranks, 2 * remaining);
  return scratch + TAIL;
}

/** Takes the references and the expected holes from the previous frame. */
function referToEarlier(earlier: Pointer, remaining: i32, scratch: Scratch, references: Pointer, holes: Pointer): void {
  const group = groupAt(earlier, remaining, scratch);
  overlay(group, references);
  findHoles(group, holes);
}

/** Whether a group is all holes and has no residual, so that nothing about it needs computing. @inline */
function isEmpty(holes: Pointer, scratch: Scratch, gradient: i32): bool {
  return (getI32(holes, 0) & getI32(holes, 1)) === -1 && gradient * getU16(scratch + CARRY, 0) === 0;
}

/** Writes a byte that marks the blocks whose holes changed, and the holes of those. @inline */
function writeHoles(found: Pointer, expected: Pointer, output: Pointer): Pointer {
  let at = output + 1;
  let marks = 0;
  for (let block = 0; block < 8; block++) {
    const changed = i32(getU8(found, block) !== getU8(expected, block));
    setU8(at, 0, getU8(found, block));
    at += changed;
    marks |= changed << block;
  }
  setU8(output, 0, marks);
  setI32(expected, 0, getI32(found, 0));
  setI32(expected, 1, getI32(found, 1));
  return at;
}

/** Returns the end of the blocks; `endOfControl` then gives that of the other stream. */
export function packPlane(job: Job, control: Pointer, blocks: Pointer): Pointer {
  const plane = getI32(job, JobField.plane);
  const earlier = getI32(job, JobField.earlier);
  const width = getI32(job, JobField.width);
  const height = getI32(job, JobField.height);
  const gradient = getI32(job, JobField.gradient);
  const scratch = getI32(job, JobField.scratch);
  const holeRow = startColumns(scratch, width);
  const found = scratch + NEW_HOLES;
  let controlAt = control;
  let blocksAt = blocks;
  let runAt = 0;
  let run = 255;
  for (let y = 0; y < height; y++) {
    setU16(scratch + CARRY, 0, 0);
    for (let x = 0; x < width; x += GROUP) {
      const offset = 2 * (y * width + x);
      const references = scratch + COLUMNS + 2 * x;
      const holes = holeRow + (x >> 3);
      if (earlier !== 0) referToEarlier(earlier + offset, width - x, scratch, references, holes);
      const group = groupAt(plane + offset, width - x, scratch);
      findHoles(group, found);
      const start = blocksAt;
      if (!isEmpty(found, scratch, gradient)) blocksAt = packGroup(group, references, gradient, scratch, start);
      const changes = (getI32(found, 0) ^ getI32(holes, 0)) | (getI32(found, 1) ^ getI32(holes, 1));
      const flags = HAS_BLOCKS * i32(blocksAt !== start) + HAS_HOLES * i32(changes !== 0);
      // 1 to start a run, without a branch: these are hard to predict.
      const fresh = i32((run & 3) !== flags) | i32(run + ONE_MORE_GROUP > 255);
      run = flags + (((run & -4) + ONE_MORE_GROUP) & (fresh - 1));
      runAt += (controlAt - runAt) & -fresh;
      controlAt += fresh;
      setU8(runAt, 0, run);
      if (changes !== 0) controlAt = writeHoles(found, holes, controlAt);
    }
  }
  controlEnd = controlAt;
  return blocksAt;
}

export function endOfControl(): Pointer {
  return controlEnd;
}

/** @inline */
function readHoles(input: Pointer, holes: Pointer): Pointer {
  let at = input + 1;
  for (let marks = getU8(input, 0); marks !== 0; marks &= marks - 1) setU8(holes, ctz(marks), getU8(at++, 0));
  return at;
}

/**
 * The control stream ends where the blocks start. Returns 1 if both end where they should, and otherwise 0. It may read
 * OVERRUN_BYTES past `end`, and write a group past the plane.
 */
export function unpackPlane(job: Job, control: Pointer, blocks: Pointer, end: Pointer): i32 {
  const plane = getI32(job, JobField.plane);
  const earlier = getI32(job, JobField.earlier);
  const width = getI32(job, JobField.width);
  const height = getI32(job, JobField.height);
  const gradient = getI32(job, JobField.gradient);
  const scratch = getI32(job, JobField.scratch);
  const holeRow = startColumns(scratch, width);
  startUnpacking(gradient);
  let controlAt = control;
  let blocksAt = blocks;
  let run = 0;
  for (let y = 0; y < height; y++) {
    pollDeadline(width);
    setU16(scratch + CARRY, 0, 0);
    for (let x = 0; x < width; x += GROUP) {
      const offset = 2 * (y * width + x);
      const references = scratch + COLUMNS + 2 * x;
      const holes = holeRow + (x >> 3);
      if (earlier !== 0) referToEarlier(earlier + offset, width - x, scratch, references, holes);
      const fresh = i32(run < ONE_MORE_GROUP);
      run = fresh !== 0 ? getU8(controlAt, 0) : run - ONE_MORE_GROUP;
      controlAt += fresh;
      if ((run & HAS_HOLES) !== 0) controlAt = readHoles(controlAt, holes);
      const hasBlocks = run & HAS_BLOCKS;
      if (hasBlocks === 0 && isEmpty(holes, scratch, gradient)) {
        clearGroup(plane + offset);
      } else {
        const codes = getWord(blocksAt) & -hasBlocks;
        blocksAt = unpackGroup(blocksAt + 4 * hasBlocks, codes, holes, references, scratch, plane + offset);
      }
      if (controlAt > blocks || blocksAt > end) return 0;
    }
  }
  return i32(controlAt === blocks && blocksAt === end && run < ONE_MORE_GROUP);
}
