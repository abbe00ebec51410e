// The built-ins of portable.d.ts for the pure-TypeScript back end. The bundler injects them into every kernel.

export const { min, max, abs, floor, sqrt, fround: f32, clz32: clz } = Math;

export function i32(value: number): number {
  return value | 0;
}

export function f64(value: number): number {
  return value;
}

export function ctz(value: number): number {
  return value === 0 ? 32 : 31 - Math.clz32(value & -value);
}

export function popcnt(value: number): number {
  const pairs = value - ((value >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
