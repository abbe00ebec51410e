import { getF32, getI32, Pointer } from '../../../runtime/mem';
import { Network } from '../../../runtime/network/network';
import { CENTER_X, CENTER_Y, field, Node, recordOf, SCALE, SLOPES_X, SLOPES_Y, Tier, VALUES } from '../tier';
import {
  COARSE_PROBES,
  JUMP_COUNT,
  JUMPS,
  NODES,
  OFFSET_COUNT,
  OFFSETS,
  PLACES_X,
  PLACES_Y,
  PROBE_COUNT,
  PROBES_WORDS,
  Probes,
} from './probes';

export { JUMP_COUNT, JUMPS, NODES, OFFSET_COUNT, OFFSETS, PLACES_X, PLACES_Y, PROBES_WORDS, Probes };

/** An array of i32 at four nodes, less `own`, as f32. NO_NODE reads the margin. @inline */
function risesAt(array: Pointer, nodes: Pointer, own: i32): v128 {
  let lanes = v128.load32_zero(array + 4 * getI32(nodes, 0));
  lanes = v128.load32_lane(array + 4 * getI32(nodes, 1), lanes, 1);
  lanes = v128.load32_lane(array + 4 * getI32(nodes, 2), lanes, 2);
  lanes = v128.load32_lane(array + 4 * getI32(nodes, 3), lanes, 3);
  return f32x4.convert_i32x4_s(i32x4.sub(lanes, i32x4.splat(own)));
}

/** The centres of two nodes: x, y, x, y. @inline */
function centersAt(tier: Tier, nodes: Pointer): v128 {
  const first = v128.load64_zero(recordOf(tier, getI32(nodes, 0)) + 4 * CENTER_X);
  return v128.load64_lane(recordOf(tier, getI32(nodes, 1)) + 4 * CENTER_X, first, 1);
}

/** @inline */
function unlessMissing(lanes: v128, nodes: Pointer): v128 {
  return v128.andnot(lanes, i32x4.shr_s(v128.load(nodes), 31));
}

export function measureOffsets(probes: Probes, coarse: Tier, fine: Tier, node: Node): void {
  const record = recordOf(coarse, node);
  const value = field(coarse, VALUES, node);
  const ownX = field(coarse, SLOPES_X, node);
  const ownY = field(coarse, SLOPES_Y, node);
  const slopeX = f32x4.splat(f32(ownX));
  const slopeY = f32x4.splat(f32(ownY));
  const centerX = f32x4.splat(getF32(record, CENTER_X));
  const centerY = f32x4.splat(getF32(record, CENTER_Y));
  for (let i = 0; i < PROBE_COUNT; i += 4) {
    const at = probes + 4 * i;
    const nodes = at + 4 * NODES;
    const tier = i < COARSE_PROBES ? coarse : fine;
    let x = v128.load(at, 4 * PLACES_X);
    let y = v128.load(at, 4 * PLACES_Y);
    // Pixels have no records.
    if (getI32(tier, SCALE) > 0) {
      const size = f32x4.splat(i < COARSE_PROBES ? 1 : 0.5);
      const early = centersAt(tier, nodes);
      const late = centersAt(tier, nodes + 8);
      x = f32x4.add(x, f32x4.mul(size, f32x4.shuffle(early, late, 0, 2, 4, 6)));
      y = f32x4.add(y, f32x4.mul(size, f32x4.shuffle(early, late, 1, 3, 5, 7)));
    }
    const across = f32x4.sub(risesAt(getI32(tier, VALUES), nodes, value), f32x4.mul(slopeX, f32x4.sub(x, centerX)));
    v128.store(at, unlessMissing(f32x4.sub(across, f32x4.mul(slopeY, f32x4.sub(y, centerY))), nodes), 4 * OFFSETS);
  }
  const sides = probes + 4 * NODES;
  const slopes = probes + 4 * (OFFSETS + PROBE_COUNT);
  v128.store(slopes, unlessMissing(risesAt(getI32(coarse, SLOPES_X), sides, ownX), sides));
  v128.store(slopes, unlessMissing(risesAt(getI32(coarse, SLOPES_Y), sides, ownY), sides), 16);
}

/** @inline */
export function sumMagnitudes(values: Pointer, count: i32): f64 {
  let sums = f32x4.splat(0);
  for (let at = values; at < values + 4 * count; at += 16) sums = f32x4.add(sums, f32x4.abs(v128.load(at)));
  const early = f64(f32x4.extract_lane(sums, 0)) + f64(f32x4.extract_lane(sums, 1));
  return early + f64(f32x4.extract_lane(sums, 2)) + f64(f32x4.extract_lane(sums, 3));
}

/** @inline */
export function scaleToInputs(inputs: Network, values: Pointer, count: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (let i = 0; i < count; i += 4) {
    const four = i32x4.trunc_sat_f32x4_s(f32x4.mul(v128.load(values + 4 * i), factors));
    v128.store64_lane(inputs + 2 * i, i16x8.narrow_i32x4_s(four, four), 0);
  }
}
