// Codes the details of one tier: what its nodes' children lack after prediction.

import { isDecoding } from '../../runtime/entropy/coder';
import { clamp, clampF64 } from '../../runtime/math';
import { getF64, getI32, Pointer, setF64, setI32, setU8 } from '../../runtime/mem';
import { evaluateAs, getOutput, Network, ONE } from '../../runtime/network/network';
import { EXPECTED } from './bins';
import { ACTIVE } from './dense';
import {
  addDetail,
  CHANGES,
  childrenOf,
  coarseOf,
  DETAILS,
  FAMILY_BYTES,
  Family,
  fineOf,
  gatherFamily,
  makeBasis,
  parentOf,
  setTiers,
  trueDetail,
} from './family';
import { describeSignal, describeTier, forgetShares, noteShares } from './features/common';
import { describeFirst, FIRST_BYTES } from './features/first';
import { describeSecond, noteDensity, SECOND_BYTES, startSecond } from './features/second';
import { ADAPTERS_BYTES, chooseIndex, codeIndex, startNode, startQuantizer } from './quantize';
import { changeValue } from './records';
import { activateOnward, isSignalled, nextNode, resetScan, SCAN_BYTES, Scan, scannedCell, startScan } from './scan';
import {
  areaOf,
  CELL,
  entryNode,
  entryQuadrant,
  flagsOf,
  NO_NODE,
  NOTES,
  Node,
  nextEntry,
  RAGGED,
  recordOf,
  SCALE,
  STATES,
  Tier,
} from './tier';
import { codeTwins } from './twins';

/** The networks of a stream: a record of the fields below. */
export type DetailModel = Pointer;
export enum DetailModelField {
  /** The revision whose inputs they take. */
  inputs,
  network,
  /** A smaller one, for the nodes whose amplitude, in 1/256 of a step, is under the limit. */
  lightNetwork,
  lightLimit,
}

/** The scratch memory starts with these f64. The last three describe the open node. */
const STEP = 0;
/** The size of an index, as a coefficient of the basis. It is negative for a node that the network sees upside down. */
const UNIT = 1;
const AMPLITUDE = 2;
/** Then two i32: a bit for each of the node's details, and whether it has twins. */
const PRESENT = 6;
const HAS_TWINS = 7;
const FAMILY_OFFSET = 32;
const FIRST_OFFSET = FAMILY_OFFSET + FAMILY_BYTES;
const SECOND_OFFSET = FIRST_OFFSET + FIRST_BYTES;
const ADAPTERS_OFFSET = SECOND_OFFSET + SECOND_BYTES;
const SCAN_OFFSET = ADAPTERS_OFFSET + ADAPTERS_BYTES;

const MAX_STEPS: f64 = 33554432;

let model: DetailModel = 0;
let network: Network = 0;
let scratch: Pointer = 0;
let family: Family = 0;
let scan: Scan = 0;
let quantum: f64 = 0;

export function detailScratchBytes(): i32 {
  return SCAN_OFFSET + SCAN_BYTES;
}

/** `sampleSpacing` is that of integer samples, in levels, or 0. `errorPerBit` is in squared steps. */
export function startDetails(detailModel: DetailModel, memory: Pointer, sampleSpacing: f64, errorPerBit: f64): void {
  model = detailModel;
  network = getI32(model, DetailModelField.network);
  scratch = memory;
  family = scratch + FAMILY_OFFSET;
  scan = scratch + SCAN_OFFSET;
  quantum = sampleSpacing;
  resetScan(scan);
  forgetShares(network);
  startSecond(scratch + SECOND_OFFSET);
  startQuantizer(network, scratch + ADAPTERS_OFFSET, errorPerBit);
}

/** `dullness`, from 0 to 1, is how much of this tier's details a final blur will remove. */
export function startTier(coarse: Tier, fine: Tier, step: f64, dullness: f64): Scan {
  setF64(scratch, STEP, step);
  setTiers(family, coarse, fine);
  describeTier(network, quantum / step, dullness);
  startScan(scan, coarse);
  return scan;
}

/** Gathers a node's children and runs the network on it. Returns a bit for each detail, or -1 if it has one child. */
export function openNode(node: Node): i32 {
  const coarse = coarseOf(family);
  const twins = gatherFamily(family, node, scannedCell(scan), !isDecoding());
  if (twins < 0) return -1;
  const area = f64(areaOf(coarse, recordOf(coarse, node)));
  const present = makeBasis(family, area, (flagsOf(coarse, node) & RAGGED) === 0);
  // A step that would move the children by less than a level is of no use.
  const side = sqrt(area);
  const unit = max(getF64(scratch, STEP), side);
  const signed =
    getI32(model, DetailModelField.inputs) === 1
      ? describeFirst(network, family, scratch + FIRST_OFFSET, side / unit)
      : describeSecond(network, family, scratch + SECOND_OFFSET, side / unit);
  describeSignal(network, isSignalled(scan));
  const isLight = abs(signed) * f64(ONE) < f64(getI32(model, DetailModelField.lightLimit));
  evaluateAs(network, isLight ? getI32(model, DetailModelField.lightNetwork) : network);
  setF64(scratch, UNIT, signed < 0 ? -unit : unit);
  setF64(scratch, AMPLITUDE, abs(signed));
  setI32(scratch, PRESENT, present);
  setI32(scratch, HAS_TWINS, twins);
  return present;
}

/** Of the open node, in steps. @inline */
export function amplitudeOf(): f64 {
  return getF64(scratch, AMPLITUDE);
}

/** @inline */
export function isTurnedOver(): bool {
  return getF64(scratch, UNIT) < 0;
}

/** The true size of one of the open node's details, in steps. The encoder's alone. @inline */
export function truthOf(detail: i32): f64 {
  return trueDetail(family, detail) / getF64(scratch, UNIT);
}

/** Tells the children how large their parent's details were, and activates their cells. */
function bequeath(activity: i32): void {
  const fine = fineOf(family);
  if (getI32(fine, SCALE) === 0) return;
  for (let entry = childrenOf(family); entry !== 0; entry = nextEntry(entry)) {
    const child = entryNode(entry);
    const record = recordOf(fine, child);
    setU8(getI32(fine, NOTES), 4 * child + 3, min(activity, 255));
    setU8(getI32(fine, STATES), record !== 0 ? getI32(record, CELL) : child, ACTIVE);
  }
}

/** Codes the open node's details, and adds them to its children. */
export function closeNode(): void {
  const coarse = coarseOf(family);
  const notes = getI32(coarse, NOTES) + 4 * parentOf(family);
  const present = getI32(scratch, PRESENT);
  const unit = getF64(scratch, UNIT);
  startNode();
  let activity = 0;
  for (let rest = present; rest !== 0; rest &= rest - 1) {
    const detail = ctz(rest);
    const expected = (f64(getOutput(network, EXPECTED + detail)) * amplitudeOf()) / f64(ONE);
    const wanted = isDecoding() ? 0 : chooseIndex(detail, clampF64(truthOf(detail) - expected, -MAX_STEPS, MAX_STEPS));
    const index = codeIndex(detail, wanted);
    addDetail(family, detail, (expected + f64(index)) * unit);
    if (index === 0) continue;
    setU8(notes, detail, clamp(isTurnedOver() ? -index : index, -127, 127) & 255);
    activity += abs(index);
  }
  for (let entry = childrenOf(family); entry !== 0; entry = nextEntry(entry)) {
    changeValue(fineOf(family), entryNode(entry), getF64(family, CHANGES + entryQuadrant(entry)));
  }
  if (activity > 0 && present === (1 << DETAILS) - 1) noteShares(network, notes);
  if (getI32(scratch, HAS_TWINS) !== 0) activity += codeTwins(fineOf(family), childrenOf(family), abs(unit));
  if (getI32(model, DetailModelField.inputs) !== 1) noteDensity(family, scratch + SECOND_OFFSET, activity > 0);
  if (activity === 0) return;
  bequeath(activity);
  activateOnward(scan);
}

export function codeTier(coarse: Tier, fine: Tier, step: f64, dullness: f64): void {
  startTier(coarse, fine, step, dullness);
  for (let node = nextNode(scan); node !== NO_NODE; node = nextNode(scan)) if (openNode(node) >= 0) closeNode();
}
