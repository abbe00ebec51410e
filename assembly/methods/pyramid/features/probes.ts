// The offsets of revision 2: how far the nodes around one lie off its plane, in single precision.

import { getF32, getI32, Pointer, setF32 } from '../../../runtime/mem';
import { Network, setInput } from '../../../runtime/network/network';
import { CENTER_X, CENTER_Y, field, NO_NODE, Node, recordOf, SLOPES_X, SLOPES_Y, Tier, VALUES } from '../tier';

/** The arrays below, of i32 and f32. */
export type Probes = Pointer;
/** Eight in the node's own tier, its neighbours first, and then those in the tier below. */
export const COARSE_PROBES: i32 = 8;
export const PROBE_COUNT: i32 = 20;
export const NODES: i32 = 0;
/** The middle of each one's cell, from that of the node's, in the node's cells. */
export const PLACES_X: i32 = NODES + PROBE_COUNT;
export const PLACES_Y: i32 = PLACES_X + PROBE_COUNT;
/** One for each probe; then the neighbours' slopes less the node's own, four eastward and four southward. */
export const OFFSETS: i32 = PLACES_Y + PROBE_COUNT;
export const OFFSET_COUNT: i32 = PROBE_COUNT + 8;
/** The caller's: further differences of levels, with a scale of their own. */
export const JUMPS: i32 = OFFSETS + OFFSET_COUNT;
export const JUMP_COUNT: i32 = 8;
export const PROBES_WORDS: i32 = JUMPS + JUMP_COUNT;

/** @inline */
function slopeOffset(tier: Tier, slopes: i32, node: Node, other: Node): f32 {
  return other === NO_NODE ? 0 : f32(i32(field(tier, slopes, other) - field(tier, slopes, node)));
}

/** Fills in the offsets. That of a missing node is 0. */
export function measureOffsets(probes: Probes, coarse: Tier, fine: Tier, node: Node): void {
  const record = recordOf(coarse, node);
  const slopeX = f32(field(coarse, SLOPES_X, node));
  const slopeY = f32(field(coarse, SLOPES_Y, node));
  for (let i = 0; i < PROBE_COUNT; i++) {
    const other = getI32(probes, NODES + i);
    setF32(probes, OFFSETS + i, 0);
    if (other === NO_NODE) continue;
    const tier = i < COARSE_PROBES ? coarse : fine;
    const size = f32(i < COARSE_PROBES ? 1 : 0.5);
    const theirs = recordOf(tier, other);
    const x = f32(f32(getF32(probes, PLACES_X + i) + f32(size * getF32(theirs, CENTER_X))) - getF32(record, CENTER_X));
    const y = f32(f32(getF32(probes, PLACES_Y + i) + f32(size * getF32(theirs, CENTER_Y))) - getF32(record, CENTER_Y));
    const rise = f32(i32(field(tier, VALUES, other) - field(coarse, VALUES, node)));
    setF32(probes, OFFSETS + i, f32(f32(rise - f32(slopeX * x)) - f32(slopeY * y)));
  }
  for (let i = 0; i < 4; i++) {
    setF32(probes, OFFSETS + PROBE_COUNT + i, slopeOffset(coarse, SLOPES_X, node, getI32(probes, NODES + i)));
    setF32(probes, OFFSETS + PROBE_COUNT + 4 + i, slopeOffset(coarse, SLOPES_Y, node, getI32(probes, NODES + i)));
  }
}

/** The sum of every fourth magnitude. @inline */
function laneSum(values: Pointer, lane: i32, count: i32): f64 {
  let sum = f32(0);
  for (let i = lane; i < count; i += 4) sum = f32(sum + abs(getF32(values, i)));
  return f64(sum);
}

/** Of `count` f32, a multiple of 4. */
export function sumMagnitudes(values: Pointer, count: i32): f64 {
  return laneSum(values, 0, count) + laneSum(values, 1, count) + laneSum(values, 2, count) + laneSum(values, 3, count);
}

/** Sets `count` inputs, a multiple of 4, to f32 times a factor that keeps them within an i16. */
export function scaleToInputs(inputs: Network, values: Pointer, count: i32, factor: f32): void {
  for (let i = 0; i < count; i++) setInput(inputs, i, i32(f32(getF32(values, i) * factor)));
}
