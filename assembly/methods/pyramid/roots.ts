// Codes the nodes that have no parent: the top of the pyramid, and regions that contours or holes close off.

import { pollDeadline } from '../../runtime/deadline';
import { codeBits, codeGolomb, isDecoding } from '../../runtime/entropy/coder';
import { HOLE, MAX_LEVEL } from '../../runtime/grid';
import { bitLength, clampF64, round } from '../../runtime/math';
import { getI32, setI32 } from '../../runtime/mem';
import { toValue } from './records';
import {
  areaOf,
  CELL,
  entryNode,
  field,
  flagsOf,
  MEANS,
  nextEntry,
  ROOTS,
  recordOf,
  STRIDE,
  Tier,
  VALUES,
} from './tier';

let isResidual = false;
let lastValue = 0;
/** A running mean of how far roots lie from their guesses, in levels. */
let spread: f64 = 0;

/** The roots of a residual are guessed to be 0. */
export function startRoots(step: f64, residual: i32): void {
  isResidual = residual !== 0;
  lastValue = isResidual ? 0 : MAX_LEVEL >> 1;
  spread = isResidual ? step / 32 : f64(MAX_LEVEL >> 3);
}

/** Both cells come earlier in the list of roots, if they are roots at all. */
function guessAt(tier: Tier, cell: i32): i32 {
  if (isResidual) return 0;
  if ((flagsOf(tier, cell - 1) & HOLE) === 0) return field(tier, VALUES, cell - 1);
  const above = cell - getI32(tier, STRIDE);
  return (flagsOf(tier, above) & HOLE) === 0 ? field(tier, VALUES, above) : lastValue;
}

export function codeRoots(tier: Tier, step: f64): void {
  for (let entry = getI32(tier, ROOTS); entry !== 0; entry = nextEntry(entry)) {
    pollDeadline(1);
    const node = entryNode(entry);
    const record = recordOf(tier, node);
    const guess = guessAt(tier, record !== 0 ? getI32(record, CELL) : node);
    const unit = max(step / sqrt(f64(areaOf(tier, record))), 1);
    const wanted = isDecoding() ? 0 : round(f64(field(tier, MEANS, node) - guess) / unit);
    const folded = wanted > 0 ? 2 * wanted - 1 : -2 * wanted;
    const lowBits = bitLength(i32(clampF64(spread / unit, 0, f64(MAX_LEVEL))));
    const high = min(codeGolomb(folded >> lowBits), (1 << (29 - lowBits)) - 1);
    const coded = (high << lowBits) | codeBits(folded, lowBits);
    const change = unit * f64((coded & 1) !== 0 ? (coded + 1) >> 1 : -(coded >> 1));
    lastValue = toValue(f64(guess) + change);
    setI32(getI32(tier, VALUES), node, lastValue);
    spread += (abs(change) - spread) / 4;
  }
}
