// Codes the details of one tier: what its nodes' children lack after prediction.
//
// Only active cells are coded. Roughness activates a cell, and so does a detail in its parent or in a cell before it. The
// encoder can also signal a quiet cell, by sending the distance to it.

import { isDecoding } from '../../runtime/entropy/coder';
import { codeMagnitude, MAGNITUDE_CONTEXTS } from '../../runtime/entropy/counter';
import { HOLE } from '../../runtime/grid';
import { clamp, clampF64 } from '../../runtime/math';
import { getF64, getI8, getI16, getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { ExampleLog, recordExample, setAnswer } from '../../runtime/network/examples';
import { evaluate, getOutput, Network, ONE, setInput } from '../../runtime/network/network';
import { EXPECTED } from './bins';
import { ACTIVE, NOTABLE } from './dense';
import {
  addDetail,
  CHANGES,
  childrenOf,
  DETAILS,
  FAMILY_BYTES,
  Family,
  gatherFamily,
  makeBasis,
  trueDetail,
} from './family';
import { describeNode, OFFSETS_BYTES } from './features';
import { ADAPTERS_BYTES, chooseIndex, codeIndex, startNode, startQuantizer, startTwins } from './quantize';
import { toValue } from './records';
import {
  areaOf,
  CELL,
  Entry,
  entryNode,
  entryQuadrant,
  field,
  firstChildCell,
  flagsOf,
  HEIGHT,
  MEANS,
  NODE,
  NOTES,
  Node,
  nextEntry,
  PIECES,
  RAGGED,
  RECORD_BYTES,
  recordOf,
  SCALE,
  STATES,
  STRIDE,
  Tier,
  VALUES,
} from './tier';

/** The network's last inputs: how each kind of detail has lately stood against the others, and the tier's dullness. */
const SHARES = 64;
const DULLNESS = SHARES + DETAILS;
const MAX_STEPS: f64 = 33554432;

let network: Network = 0;
let family: Family = 0;
let offsets: Pointer = 0;
let exampleLog: ExampleLog = 0;
let quantum: f64 = 0;
let step: f64 = 0;
let coarse: Tier = 0;
let fine: Tier = 0;

export function detailScratchBytes(): i32 {
  return FAMILY_BYTES + OFFSETS_BYTES + ADAPTERS_BYTES;
}

/** `sampleSpacing` is that of integer samples, in levels, or 0. `errorPerBit` is in squared steps. */
export function startDetails(
  detailNetwork: Network,
  scratch: Pointer,
  sampleSpacing: f64,
  errorPerBit: f64,
  log: ExampleLog,
): void {
  network = detailNetwork;
  family = scratch;
  offsets = family + FAMILY_BYTES;
  exampleLog = log;
  quantum = sampleSpacing;
  for (let detail = 0; detail < DETAILS; detail++) setInput(network, SHARES + detail, 0);
  startQuantizer(network, offsets + OFFSETS_BYTES, errorPerBit);
}

/** @inline */
function changeValue(node: Node, change: f64): void {
  setI32(getI32(fine, VALUES), node, toValue(f64(field(fine, VALUES, node)) + change));
}

/** @inline */
function errorOf(node: Node): f64 {
  return isDecoding() ? 0 : f64(field(fine, MEANS, node) - field(fine, VALUES, node));
}

/**
 * Where a quadrant has several children, a detail sets each against all that follow it there. Returns the sum of
 * their magnitudes.
 */
function codeTwins(children: Entry, unit: f64): i32 {
  startTwins();
  let activity = 0;
  for (let entry = children; entry !== 0; ) {
    const quadrant = entryQuadrant(entry);
    let restArea: f64 = 0;
    let restError: f64 = 0;
    for (let twin = entry; twin !== 0 && entryQuadrant(twin) === quadrant; twin = nextEntry(twin)) {
      const area = f64(areaOf(fine, recordOf(fine, entryNode(twin))));
      restArea += area;
      restError += area * errorOf(entryNode(twin));
    }
    // What the details so far have added to all the children that are left.
    let carried: f64 = 0;
    for (; entry !== 0 && entryQuadrant(entry) === quadrant; entry = nextEntry(entry)) {
      const child = entryNode(entry);
      const area = f64(areaOf(fine, recordOf(fine, child)));
      restArea -= area;
      restError -= area * errorOf(child);
      let change = carried;
      if (restArea > 0) {
        const norm = sqrt((area * restArea) / (area + restArea));
        const steps = (norm * (errorOf(child) - restError / restArea)) / unit;
        const index = codeIndex(DETAILS - 1, chooseIndex(DETAILS - 1, steps));
        change += (f64(index) * unit * norm) / area;
        carried -= (f64(index) * unit * norm) / restArea;
        activity = min(activity + abs(index), 255);
      }
      changeValue(child, change);
    }
  }
  return activity;
}

/** Tells the children how large their parent's details were, and activates their cells. */
function bequeath(children: Entry, activity: i32): void {
  if (getI32(fine, SCALE) === 0) return;
  for (let entry = children; entry !== 0; entry = nextEntry(entry)) {
    const child = entryNode(entry);
    const record = recordOf(fine, child);
    setU8(getI32(fine, NOTES), 4 * child + 3, min(activity, 255));
    setU8(getI32(fine, STATES), record !== 0 ? getI32(record, CELL) : child, ACTIVE);
  }
}

/** Maps from stereo matching have streaks along one axis, which these running means tell the network about. */
function noteShares(notes: Pointer): void {
  const count = i32(getI8(notes, 0) !== 0) + i32(getI8(notes, 1) !== 0) + i32(getI8(notes, 2) !== 0);
  for (let detail = 0; detail < DETAILS; detail++) {
    const share = getI16(network, SHARES + detail);
    setInput(
      network,
      SHARES + detail,
      share + (((3 * i32(getI8(notes, detail) !== 0) - count) * ONE - share + 16) >> 5),
    );
  }
}

/** Returns whether any detail was not zero. */
function codeNode(node: Node, firstChild: i32, isSignalled: bool): bool {
  const record = recordOf(coarse, node);
  const children = childrenOf(family, fine, record, firstChild);
  if (nextEntry(children) === 0) return false;
  const encoding = !isDecoding();
  const twins = gatherFamily(family, fine, children, encoding);
  const area = f64(areaOf(coarse, record));
  const present = makeBasis(family, area, (flagsOf(coarse, node) & RAGGED) === 0);
  // A step that would move the children by less than a level is of no use.
  const side = sqrt(area);
  const unit = max(step, side);
  const amplitude = describeNode(
    network,
    offsets,
    family,
    coarse,
    fine,
    node,
    side / unit,
    quantum / step,
    isSignalled,
  );
  evaluate(network);
  const answers = exampleLog !== 0 ? recordExample(exampleLog, network) : 0;
  setAnswer(answers, 2 * DETAILS, present);
  setAnswer(answers, 2 * DETAILS + 1, i32(min(amplitude * 256, 32767)));

  startNode();
  let activity = 0;
  for (let detail = 0; detail < DETAILS; detail++) {
    if (((present >> detail) & 1) === 0) continue;
    const expected = (f64(getOutput(network, EXPECTED + detail)) * amplitude) / f64(ONE);
    const truth = encoding ? trueDetail(family, detail) / unit : 0;
    const index = codeIndex(
      detail,
      encoding ? chooseIndex(detail, clampF64(truth - expected, -MAX_STEPS, MAX_STEPS)) : 0,
    );
    addDetail(family, detail, (expected + f64(index)) * unit);
    setU8(getI32(coarse, NOTES), 4 * node + detail, clamp(index, -127, 127) & 255);
    activity += abs(index);
    if (answers === 0) continue;
    setAnswer(answers, detail, i32(clampF64((truth * f64(ONE)) / amplitude, -32767, 32767)));
    setAnswer(answers, DETAILS + detail, clamp(index, -32767, 32767));
  }
  for (let entry = children; entry !== 0; entry = nextEntry(entry)) {
    changeValue(entryNode(entry), getF64(family, CHANGES + entryQuadrant(entry)));
  }
  if (activity > 0 && present === (1 << DETAILS) - 1) noteShares(getI32(coarse, NOTES) + 4 * node);
  if (twins > 0) activity += codeTwins(children, unit);
  if (activity > 0) bequeath(children, activity);
  return activity > 0;
}

function codeCell(cell: i32, isSignalled: bool): void {
  if ((flagsOf(coarse, cell) & HOLE) !== 0) return;
  const firstChild = firstChildCell(coarse, fine, cell);
  const record = recordOf(coarse, cell);
  let isSignificant = codeNode(cell, firstChild, isSignalled);
  for (let piece = 1; record !== 0 && piece < getI32(record, PIECES); piece++) {
    if (codeNode(getI32(record + piece * RECORD_BYTES, NODE), firstChild, isSignalled)) isSignificant = true;
  }
  if (!isSignificant) return;
  const states = getI32(coarse, STATES) + cell;
  const below = states + getI32(coarse, STRIDE);
  setU8(states, 1, ACTIVE);
  for (let x = -1; x <= 1; x++) setU8(below, x, ACTIVE);
}

/** The first cell from `from` on, and before `end`, whose marks under `mask` are `wanted`; or `end`. @inline */
function findCell(states: Pointer, from: i32, end: i32, mask: i32, wanted: i32): i32 {
  let cell = from;
  while (cell < end && (getU8(states, cell) & mask) !== wanted) {
    cell++;
    while ((cell & 3) === 0 && cell < end && (getI32(states, cell >> 2) & (wanted * 0x01010101)) === 0) cell += 4;
  }
  return min(cell, end);
}

export function signalCounterBytes(): i32 {
  return 4 * MAGNITUDE_CONTEXTS;
}

/** `counters` start as zeros. `dullness`, from 0 to 1, is how much of this tier's details a final blur will remove. */
export function codeTier(upper: Tier, lower: Tier, tierStep: f64, dullness: f64, counters: Pointer): void {
  step = tierStep;
  setInput(network, DULLNESS, i32(dullness * f64(2 * ONE)));
  coarse = upper;
  fine = lower;
  const states = getI32(coarse, STATES);
  const cells = getI32(coarse, HEIGHT) * getI32(coarse, STRIDE);
  for (let from = 0; from < cells; ) {
    // The distance to the next cell to signal, plus 1; or 0 if there is none.
    const wanted = isDecoding() ? cells : findCell(states, from, cells, ACTIVE | NOTABLE, NOTABLE);
    const distance = codeMagnitude(wanted < cells ? wanted - from + 1 : 0, counters, 0);
    const signalled = distance > 0 ? min(from + distance - 1, cells) : cells;
    for (
      let cell = findCell(states, from, signalled, ACTIVE, ACTIVE);
      cell < signalled;
      cell = findCell(states, cell + 1, signalled, ACTIVE, ACTIVE)
    ) {
      codeCell(cell, false);
    }
    if (signalled < cells) codeCell(signalled, true);
    from = signalled + 1;
  }
}
