// Codes a band: the mode of each span on the open range-coded stream, then the spans.

import { codeAdaptive } from '../../runtime/entropy/counter';
import { copyBytes, fillBytes, getU8, Pointer, setU8 } from '../../runtime/mem';
import { MODE_MEMORY, SPAN } from './format';
import { LANES, MODE_COUNTERS, SKEW, VECTOR } from './layout';
import { bandRanks, bandReference, coder, modes, ranks, reference, rowsOf, steps, strip, width } from './plane';
import { skipSteps, spanEquals } from './skip';
import { rowsToVectors, vectorsToRows } from './transpose';
import { decodeSteps, encodeSteps } from './walk';

export const CODED: i32 = 0;
/** Each lane goes on with its last rank: a flat or an empty region. */
const REPEATED = 1;
const UNCHANGED = 2;

/** Where a lane's first pixel lies in the strip. @inline */
function stripRow(lane: i32): Pointer {
  return strip + 2 * lane * (steps + SKEW);
}

function loadBand(vectors: Pointer, plane: Pointer, top: i32): void {
  fillBytes(strip, 0, steps * VECTOR);
  for (let lane = 0; lane < rowsOf(top); lane++) copyBytes(stripRow(lane), plane + 2 * (top + lane) * width, 2 * width);
  rowsToVectors(vectors, strip, steps);
}

/** @inline */
function sourceOf(mode: i32, step: i32): Pointer {
  return mode === REPEATED ? bandRanks + (step - 1) * VECTOR : bandReference + step * VECTOR;
}

function chooseMode(step: i32, before: i32): i32 {
  const isUnchanged = reference !== 0 && spanEquals(step, sourceOf(UNCHANGED, step));
  if (isUnchanged && before === UNCHANGED) return UNCHANGED;
  return spanEquals(step, sourceOf(REPEATED, step)) ? REPEATED : isUnchanged ? UNCHANGED : CODED;
}

/** `modes` holds those of the band above until each is replaced. */
function codeModes(decoding: bool): void {
  for (let span = 0, before = CODED; span * SPAN < steps; span++) {
    const wanted = decoding ? CODED : chooseMode(span * SPAN, before);
    const isEdge = span * SPAN < SKEW * LANES || (span + 1) * SPAN > width;
    const context = 3 * (3 * before + getU8(modes, span));
    const counters = coder + MODE_COUNTERS;
    before = codeAdaptive(i32(wanted !== CODED), counters, context + i32(isEdge), MODE_MEMORY);
    if (before !== CODED && reference !== 0) {
      before += codeAdaptive(i32(wanted === UNCHANGED), counters, context + 2, MODE_MEMORY);
    }
    setU8(modes, span, before);
  }
}

function codeSpans(decoding: bool, top: i32): void {
  for (let first = 0, span = 0; first < steps; first = span * SPAN) {
    const mode = getU8(modes, span);
    while (span * SPAN < steps && getU8(modes, span) === mode) span++;
    if (mode !== CODED) skipSteps(first, span * SPAN, sourceOf(mode, first));
    else if (decoding) decodeSteps(first, span * SPAN, top);
    else encodeSteps(first, span * SPAN, top);
  }
}

export function encodeBand(top: i32): void {
  if (reference !== 0) loadBand(bandReference, reference, top);
  loadBand(bandRanks, ranks, top);
  codeModes(false);
  codeSpans(false, top);
}

/** It reads at most a word and two raw bytes for each lane of each step. */
export function decodeBand(top: i32): void {
  if (reference !== 0) loadBand(bandReference, reference, top);
  codeModes(true);
  codeSpans(true, top);
  vectorsToRows(strip, bandRanks, steps);
  for (let lane = 0; lane < rowsOf(top); lane++) copyBytes(ranks + 2 * (top + lane) * width, stripRow(lane), 2 * width);
}
