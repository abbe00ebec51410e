import { Pointer } from '../../runtime/mem';
import { Coder, GATHERS, SLOT_BITS, SLOT_MASK, STATES, VECTOR } from './layout';

/** Adding it to a float under 2^22 leaves the nearest integer in the low bits. */
const ROUNDER: f32 = 8388608;

/** @inline */
function frequenciesOf(symbols: v128): v128 {
  return v128.and(i32x4.sub(i32x4.shr_u(symbols, 16), symbols), i32x4.splat(SLOT_MASK));
}

/** Quotients are under 2^16, so a rounded float quotient is right or 1 too large. @inline */
function put(states: v128, symbols: v128, isFull: v128): v128 {
  const frequency = frequenciesOf(symbols);
  const state = v128.bitselect(i32x4.shr_u(states, 16), states, isFull);
  const ratio = f32x4.mul(f32x4.convert_i32x4_s(state), f32x4.div(f32x4.splat(1), f32x4.convert_i32x4_s(frequency)));
  const nearest = i32x4.sub(f32x4.add(ratio, f32x4.splat(ROUNDER)), f32x4.splat(ROUNDER));
  const remainder = i32x4.sub(state, i32x4.mul(nearest, frequency));
  const isOver = i32x4.shr_s(remainder, 31);
  const slot = i32x4.add(i32x4.add(remainder, v128.and(frequency, isOver)), v128.and(symbols, i32x4.splat(SLOT_MASK)));
  return i32x4.add(i32x4.shl(i32x4.add(nearest, isOver), SLOT_BITS), slot);
}

/** Writes the low words of the full states, to end at `words`. Returns where they start. @inline */
function spill(coder: Coder, states: v128, isFull: v128, words: Pointer): Pointer {
  const lanes = i32x4.bitmask(isFull);
  v128.store64_lane(words - 8, i8x16.swizzle(states, v128.load(coder + (lanes << 4), GATHERS)), 0);
  return words - (popcnt(lanes) << 1);
}

export function putSymbols(coder: Coder, first: Pointer, end: Pointer, output: Pointer): Pointer {
  let words = output;
  let low = v128.load(coder, STATES);
  let high = v128.load(coder, STATES + VECTOR);
  for (let at = end - 2 * VECTOR; at >= first; at -= 2 * VECTOR) {
    const lowSymbols = v128.load(at);
    const highSymbols = v128.load(at, VECTOR);
    const isLowFull = i32x4.ge_s(i32x4.shr_u(low, 16), frequenciesOf(lowSymbols));
    const isHighFull = i32x4.ge_s(i32x4.shr_u(high, 16), frequenciesOf(highSymbols));
    words = spill(coder, low, isLowFull, spill(coder, high, isHighFull, words));
    low = put(low, lowSymbols, isLowFull);
    high = put(high, highSymbols, isHighFull);
  }
  v128.store(coder, low, STATES);
  v128.store(coder, high, STATES + VECTOR);
  return words;
}
