import { HOLE, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { liftBesideCut } from './extension';
import { forward, links, pitch, samples, weight } from './lifting';

/** The four samples at `offset` bytes, lifted as if nothing were cut. @inline */
function lifted(target: Pointer, before: Pointer, after: Pointer, offset: i32, weights: v128): v128 {
  const neighbors = f32x4.add(v128.load(before + offset), v128.load(after + offset));
  return f32x4.add(v128.load(target + offset), f32x4.mul(weights, neighbors));
}

/** @inline */
function storeWhere(address: Pointer, values: v128, mask: v128): void {
  v128.store(address, v128.bitselect(values, v128.load(address), mask));
}

export function liftLine(first: i32, count: i32, before: i32): void {
  const axis = (1 << forward) | (1 << (forward ^ 2));
  const cutBits = i8x16.splat(i8(axis));
  const weights = f32x4.splat(weight);
  const zeros = i8x16.splat(0);
  const targets = samples + 4 * first;
  const lefts = samples + 4 * before;
  const toRight = 4 * pitch;
  const allFlags = links + first;
  for (let i = 0; i < count; i += 16) {
    const target = targets + 4 * i;
    const left = lefts + 4 * i;
    const right = left + toRight;
    const a = lifted(target, left, right, 0, weights);
    const b = lifted(target, left, right, 16, weights);
    const c = lifted(target, left, right, 32, weights);
    const d = lifted(target, left, right, 48, weights);
    const flags = v128.load(allFlags + i);
    const cuts = v128.and(flags, cutBits);
    if (!v128.any_true(cuts)) {
      v128.store(target, a);
      v128.store(target, b, 16);
      v128.store(target, c, 32);
      v128.store(target, d, 48);
      continue;
    }
    const linked = i8x16.eq(cuts, zeros);
    const low = i16x8.extend_low_i8x16_s(linked);
    const high = i16x8.extend_high_i8x16_s(linked);
    storeWhere(target, a, i32x4.extend_low_i16x8_s(low));
    storeWhere(target + 16, b, i32x4.extend_high_i16x8_s(low));
    storeWhere(target + 32, c, i32x4.extend_low_i16x8_s(high));
    storeWhere(target + 48, d, i32x4.extend_high_i16x8_s(high));
    const measured = i8x16.eq(v128.and(flags, i8x16.splat(i8(HOLE))), zeros);
    for (let lanes = i8x16.bitmask(v128.andnot(measured, linked)); lanes !== 0; lanes &= lanes - 1) {
      const lane = i + ctz(lanes);
      liftBesideCut(first + lane, before + lane);
    }
  }
}

export function splitLine(line: Pointer, evens: Pointer, odds: Pointer, pairs: i32): void {
  for (let at = 0; at < 4 * pairs; at += 16) {
    const a = v128.load(line + 2 * at);
    const b = v128.load(line + 2 * at, 16);
    v128.store(evens + at, v128.shuffle<i32>(a, b, 0, 2, 4, 6));
    v128.store(odds + at, v128.shuffle<i32>(a, b, 1, 3, 5, 7));
  }
}

export function mergeLine(line: Pointer, evens: Pointer, odds: Pointer, pairs: i32): void {
  for (let at = 0; at < 4 * pairs; at += 16) {
    const even = v128.load(evens + at);
    const odd = v128.load(odds + at);
    v128.store(line + 2 * at, v128.shuffle<i32>(even, odd, 0, 4, 1, 5));
    v128.store(line + 2 * at, v128.shuffle<i32>(even, odd, 2, 6, 3, 7), 16);
  }
}

export function splitLinks(line: LinkMask, evens: LinkMask, odds: LinkMask, pairs: i32): void {
  const lowBytes = i16x8.splat(255);
  for (let at = 0; at < pairs; at += 16) {
    const a = v128.load(line + 2 * at);
    const b = v128.load(line + 2 * at, 16);
    v128.store(evens + at, i8x16.narrow_i16x8_u(v128.and(a, lowBytes), v128.and(b, lowBytes)));
    v128.store(odds + at, i8x16.narrow_i16x8_u(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8)));
  }
}

export function centerLine(line: Plane, floats: Pointer, count: i32, center: i32): void {
  const centers = i32x4.splat(center);
  for (let at = 0; at < 4 * count; at += 16) {
    v128.store(floats + at, f32x4.convert_i32x4_s(i32x4.sub(v128.load(line + at), centers)));
  }
}

export function roundLine(line: Plane, count: i32, center: i32): void {
  const shift = f32x4.splat(f32(f64(center) + 0.5));
  const least = i32x4.splat(0);
  const most = i32x4.splat(MAX_LEVEL);
  for (let at = 0; at < 4 * count; at += 16) {
    const levels = i32x4.trunc_sat_f32x4_s(f32x4.add(v128.load(line + at), shift));
    v128.store(line + at, i32x4.min_s(i32x4.max_s(levels, least), most));
  }
}
