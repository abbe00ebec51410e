// Memory as WebAssembly reaches it; mem.host.ts is the same for the pure-TypeScript back end.
// Each accessor takes the byte address of an array, aligned to its element, and an element index, which may be negative.

/** A byte address in the engine's memory. */
export type Pointer = i32;

/** @inline */
export function getU8(array: Pointer, index: i32): i32 {
  return load<u8>(array + index);
}

/** @inline */
export function setU8(array: Pointer, index: i32, value: i32): void {
  store<u8>(array + index, value);
}

/** @inline */
export function getI8(array: Pointer, index: i32): i32 {
  return load<i8>(array + index);
}

/** @inline */
export function setI8(array: Pointer, index: i32, value: i32): void {
  store<i8>(array + index, value);
}

/** @inline */
export function getU16(array: Pointer, index: i32): i32 {
  return load<u16>(array + (index << 1));
}

/** @inline */
export function setU16(array: Pointer, index: i32, value: i32): void {
  store<u16>(array + (index << 1), value);
}

/** @inline */
export function getI16(array: Pointer, index: i32): i32 {
  return load<i16>(array + (index << 1));
}

/** @inline */
export function setI16(array: Pointer, index: i32, value: i32): void {
  store<i16>(array + (index << 1), value);
}

/** @inline */
export function getI32(array: Pointer, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

/** @inline */
export function setI32(array: Pointer, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

/** @inline */
export function getF32(array: Pointer, index: i32): f32 {
  return load<f32>(array + (index << 2));
}

/** @inline */
export function setF32(array: Pointer, index: i32, value: f32): void {
  store<f32>(array + (index << 2), value);
}

/** @inline */
export function getF64(array: Pointer, index: i32): f64 {
  return load<f64>(array + (index << 3));
}

/** @inline */
export function setF64(array: Pointer, index: i32, value: f64): void {
  store<f64>(array + (index << 3), value);
}

/** Four little-endian bytes at any address. @inline */
export function getWord(address: Pointer): i32 {
  return load<i32>(address);
}

/** @inline */
export function setWord(address: Pointer, value: i32): void {
  store<i32>(address, value);
}

/** @inline */
export function fillBytes(address: Pointer, value: i32, length: i32): void {
  memory.fill(address, u8(value), length);
}

/** @inline */
export function copyBytes(to: Pointer, from: Pointer, length: i32): void {
  memory.copy(to, from, length);
}

/** The low 32 bits of a product that may overflow. @inline */
export function imul(a: i32, b: i32): i32 {
  return a * b;
}
