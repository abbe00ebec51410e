import { Pointer } from '../runtime/mem';
import { Network } from '../runtime/network/network';
import { DETAILED_STEPS, LATERAL_STEPS } from './steps';

export { DETAILED_STEPS, LATERAL_STEPS };

/** The four steps in the low byte of `steps`. @inline */
function setFour(inputs: Pointer, steps: i32, count: i32): void {
  const codes = v128.and(i16x8.splat(i16(steps)), i16x8(3, 3, 12, 12, 48, 48, 192, 192));
  const positive = i16x8.eq(codes, i16x8(0, 1, 0, 4, 0, 16, 0, 64));
  const negative = i16x8.eq(codes, i16x8(2, 3, 8, 12, 32, 48, 128, 192));
  const known = i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3));
  v128.store(inputs, v128.and(i16x8.shl(i16x8.sub(negative, positive), 8), known));
}

/** @inline */
export function setSteps(network: Network, newer: i32, older: i32, count: i32): void {
  setFour(network, newer, count);
  setFour(network + 16, newer >> 8, count - 4);
  setFour(network + 32, newer >> 16, count - 8);
  setFour(network + 48, newer >> 24, count - 12);
  setFour(network + 64, older, count - 16);
}

/** The eight steps in the low half of `steps`. A product brings each to the top of its lane, as a sign and a flag. @inline */
function lateralsOf(steps: i32): v128 {
  const codes = i16x8.mul(i16x8.splat(i16(steps)), i16x8(16384, 4096, 1024, 256, 64, 16, 4, 1));
  const signed = i16x8.shl(v128.or(i16x8.shr_s(codes, 15), i16x8.splat(1)), 8);
  return v128.and(signed, i16x8.shr_s(i16x8.add(codes, codes), 15));
}

/** @inline */
export function setLateralSteps(network: Network, steps: i32): void {
  v128.store(network, lateralsOf(steps));
  v128.store(network, lateralsOf(steps >> 16), 16);
}
