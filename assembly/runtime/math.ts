// Arithmetic that gives the same bits on every engine. The library's log and exp do not.

export const LN2: f64 = 0.6931471805599453;

/** @inline */
export function clamp(value: i32, low: i32, high: i32): i32 {
  return min(max(value, low), high);
}

/** @inline */
export function clampF64(value: f64, low: f64, high: f64): f64 {
  return value > low ? (value < high ? value : high) : low;
}

/** The nearest integer, with halves going up. @inline */
export function round(value: f64): i32 {
  return i32(floor(value + 0.5));
}

/** The number of bits that a non-negative value takes: 0 for 0, 1 for 1, 2 for 2 and 3. @inline */
export function bitLength(value: i32): i32 {
  return 32 - clz(value);
}

/** The base-2 logarithm of a positive, finite value, to about 1e-11. */
export function log2(value: f64): f64 {
  let octaves: f64 = 0;
  let rest = value;
  for (; rest > 1.5; rest *= 0.5) octaves += 1;
  for (; rest < 0.75 && rest > 0; rest *= 2) octaves -= 1;
  const ratio = (rest - 1) / (rest + 1);
  let series: f64 = 0;
  for (let odd: f64 = 13; odd > 0; odd -= 2) series = series * ratio * ratio + 1 / odd;
  return octaves + (2 * ratio * series) / LN2;
}

/** Two to a finite power, to about 1e-11 of the result, and exact for whole powers. */
export function exp2(power: f64): f64 {
  let whole = floor(power);
  const rest = (power - whole) * LN2;
  let result: f64 = 1;
  for (let term: f64 = 12; term > 0; term -= 1) result = 1 + (result * rest) / term;
  for (; whole > 0; whole -= 1) result *= 2;
  for (; whole < 0; whole += 1) result *= 0.5;
  return result;
}
