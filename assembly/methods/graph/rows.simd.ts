import { Row } from './rows';

export { Row } from './rows';

export function combineRows(to: Row, rows: Row, pitch: i32, weights: Row, count: i32, length: i32): void {
  const lastWeight = weights + 4 * count;
  let offset = 0;
  // Four sums at a time hide the latency of the additions.
  for (; offset + 64 <= 4 * length; offset += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = rows + offset, next = weights; next < lastWeight; at += 4 * pitch, next += 4) {
      const weight = v128.load32_splat(next);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(at)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(at, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 48)));
    }
    v128.store(to + offset, a);
    v128.store(to + offset, b, 16);
    v128.store(to + offset, c, 32);
    v128.store(to + offset, d, 48);
  }
  for (; offset < 4 * length; offset += 16) {
    let sum = f32x4.splat(0);
    for (let at = rows + offset, next = weights; next < lastWeight; at += 4 * pitch, next += 4) {
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(next), v128.load(at)));
    }
    v128.store(to + offset, sum);
  }
}

/** @inline */
export function subtractScaled(to: Row, row: Row, scale: f32, length: i32): void {
  const scales = f32x4.splat(scale);
  for (let offset = 0; offset < 4 * length; offset += 16) {
    v128.store(to + offset, f32x4.sub(v128.load(to + offset), f32x4.mul(scales, v128.load(row + offset))));
  }
}

/** @inline */
export function rotateRows(first: Row, second: Row, cosine: f32, sine: f32, length: i32): void {
  const cosines = f32x4.splat(cosine);
  const sines = f32x4.splat(sine);
  for (let offset = 0; offset < 4 * length; offset += 16) {
    const a = v128.load(first + offset);
    const b = v128.load(second + offset);
    v128.store(first + offset, f32x4.sub(f32x4.mul(cosines, a), f32x4.mul(sines, b)));
    v128.store(second + offset, f32x4.add(f32x4.mul(sines, a), f32x4.mul(cosines, b)));
  }
}

export function dot(first: Row, second: Row, length: i32): f64 {
  let sums = f32x4.splat(0);
  for (let offset = 0; offset < 4 * length; offset += 16) {
    sums = f32x4.add(sums, f32x4.mul(v128.load(first + offset), v128.load(second + offset)));
  }
  const low = f64(f32x4.extract_lane(sums, 0)) + f64(f32x4.extract_lane(sums, 1));
  return low + f64(f32x4.extract_lane(sums, 2)) + f64(f32x4.extract_lane(sums, 3));
}

export function rowsEqual(first: Row, second: Row, length: i32): bool {
  for (let offset = 0; offset < 4 * length; offset += 16) {
    if (v128.any_true(f32x4.ne(v128.load(first + offset), v128.load(second + offset)))) return false;
  }
  return true;
}
