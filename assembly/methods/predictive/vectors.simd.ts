import { Pointer } from '../../runtime/mem';
import { Terms } from './vectors';

export { ROW_PART, Terms } from './vectors';

/** @inline */
export function dot(a: Pointer, b: Pointer, length: i32): f32 {
  let sums = f32x4.splat(0);
  for (let at = 0; at < 4 * length; at += 16) sums = f32x4.add(sums, f32x4.mul(v128.load(a + at), v128.load(b + at)));
  const pairs = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 2, 3));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** @inline */
function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function addScaled(target: Pointer, source: Pointer, length: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (let at = 0; at < 4 * length; at += 16) {
    v128.store(target + at, multiplyAdd(v128.load(target + at), v128.load(source + at), factors));
  }
}

export function sumRows(terms: Terms, count: i32, offset: i32, sums: Pointer): void {
  let sum0 = f32x4.splat(0);
  let sum1 = f32x4.splat(0);
  let sum2 = f32x4.splat(0);
  let sum3 = f32x4.splat(0);
  let sum4 = f32x4.splat(0);
  let sum5 = f32x4.splat(0);
  let sum6 = f32x4.splat(0);
  let sum7 = f32x4.splat(0);
  for (let term = terms, end = terms + 8 * count; term < end; term += 8) {
    const row = load<i32>(term) + offset;
    const factor = v128.load32_splat(term, 4);
    sum0 = multiplyAdd(sum0, v128.load(row, 0), factor);
    sum1 = multiplyAdd(sum1, v128.load(row, 16), factor);
    sum2 = multiplyAdd(sum2, v128.load(row, 32), factor);
    sum3 = multiplyAdd(sum3, v128.load(row, 48), factor);
    sum4 = multiplyAdd(sum4, v128.load(row, 64), factor);
    sum5 = multiplyAdd(sum5, v128.load(row, 80), factor);
    sum6 = multiplyAdd(sum6, v128.load(row, 96), factor);
    sum7 = multiplyAdd(sum7, v128.load(row, 112), factor);
  }
  v128.store(sums + offset, sum0, 0);
  v128.store(sums + offset, sum1, 16);
  v128.store(sums + offset, sum2, 32);
  v128.store(sums + offset, sum3, 48);
  v128.store(sums + offset, sum4, 64);
  v128.store(sums + offset, sum5, 80);
  v128.store(sums + offset, sum6, 96);
  v128.store(sums + offset, sum7, 112);
}

export function descendRows(terms: Terms, count: i32, offset: i32, step: Pointer): void {
  const step0 = v128.load(step + offset, 0);
  const step1 = v128.load(step + offset, 16);
  const step2 = v128.load(step + offset, 32);
  const step3 = v128.load(step + offset, 48);
  const step4 = v128.load(step + offset, 64);
  const step5 = v128.load(step + offset, 80);
  const step6 = v128.load(step + offset, 96);
  const step7 = v128.load(step + offset, 112);
  for (let term = terms, end = terms + 8 * count; term < end; term += 8) {
    const row = load<i32>(term) + offset;
    const factor = v128.load32_splat(term, 4);
    v128.store(row, multiplyAdd(v128.load(row, 0), step0, factor), 0);
    v128.store(row, multiplyAdd(v128.load(row, 16), step1, factor), 16);
    v128.store(row, multiplyAdd(v128.load(row, 32), step2, factor), 32);
    v128.store(row, multiplyAdd(v128.load(row, 48), step3, factor), 48);
    v128.store(row, multiplyAdd(v128.load(row, 64), step4, factor), 64);
    v128.store(row, multiplyAdd(v128.load(row, 80), step5, factor), 80);
    v128.store(row, multiplyAdd(v128.load(row, 96), step6, factor), 96);
    v128.store(row, multiplyAdd(v128.load(row, 112), step7, factor), 112);
  }
}

export function rectify(values: Pointer, length: i32, top: f32): void {
  for (let at = values; at < values + 4 * length; at += 16) {
    v128.store(at, f32x4.pmin(f32x4.splat(top), f32x4.pmax(f32x4.splat(0), v128.load(at))));
  }
}

export function gate(steps: Pointer, units: Pointer, length: i32, limit: f32): void {
  for (let at = 0; at < 4 * length; at += 16) {
    const limited = f32x4.pmin(f32x4.splat(limit), f32x4.pmax(f32x4.splat(-limit), v128.load(steps + at)));
    v128.store(steps + at, v128.and(limited, f32x4.gt(v128.load(units + at), f32x4.splat(0))));
  }
}
