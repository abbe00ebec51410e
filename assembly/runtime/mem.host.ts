// Memory as the pure-TypeScript back end reaches it: the twin of mem.ts.

export type Pointer = i32;

let u8s = new Uint8Array(0);
let i8s = new Int8Array(0);
let u16s = new Uint16Array(0);
let i16s = new Int16Array(0);
let i32s = new Int32Array(0);
let f32s = new Float32Array(0);
let f64s = new Float64Array(0);
let unaligned = new DataView(new ArrayBuffer(0));

/** Points the accessors at the engine's memory. It is called again whenever that grows. */
export function attachMemory(buffer: ArrayBuffer): void {
  u8s = new Uint8Array(buffer);
  i8s = new Int8Array(buffer);
  u16s = new Uint16Array(buffer);
  i16s = new Int16Array(buffer);
  i32s = new Int32Array(buffer);
  f32s = new Float32Array(buffer);
  f64s = new Float64Array(buffer);
  unaligned = new DataView(buffer);
}

export function getU8(array: Pointer, index: i32): i32 {
  return u8s[array + index];
}

export function setU8(array: Pointer, index: i32, value: i32): void {
  u8s[array + index] = value;
}

export function getI8(array: Pointer, index: i32): i32 {
  return i8s[array + index];
}

export function setI8(array: Pointer, index: i32, value: i32): void {
  i8s[array + index] = value;
}

export function getU16(array: Pointer, index: i32): i32 {
  return u16s[(array >> 1) + index];
}

export function setU16(array: Pointer, index: i32, value: i32): void {
  u16s[(array >> 1) + index] = value;
}

export function getI16(array: Pointer, index: i32): i32 {
  return i16s[(array >> 1) + index];
}

export function setI16(array: Pointer, index: i32, value: i32): void {
  i16s[(array >> 1) + index] = value;
}

export function getI32(array: Pointer, index: i32): i32 {
  return i32s[(array >> 2) + index];
}

export function setI32(array: Pointer, index: i32, value: i32): void {
  i32s[(array >> 2) + index] = value;
}

export function getF32(array: Pointer, index: i32): f32 {
  return f32s[(array >> 2) + index];
}

export function setF32(array: Pointer, index: i32, value: f32): void {
  f32s[(array >> 2) + index] = value;
}

export function getF64(array: Pointer, index: i32): f64 {
  return f64s[(array >> 3) + index];
}

export function setF64(array: Pointer, index: i32, value: f64): void {
  f64s[(array >> 3) + index] = value;
}

export function getWord(address: Pointer): i32 {
  return unaligned.getInt32(address, true);
}

export function setWord(address: Pointer, value: i32): void {
  unaligned.setInt32(address, value, true);
}

export function fillBytes(address: Pointer, value: i32, length: i32): void {
  u8s.fill(value, address, address + length);
}

export function copyBytes(to: Pointer, from: Pointer, length: i32): void {
  u8s.copyWithin(to, from, from + length);
}

export function imul(a: i32, b: i32): i32 {
  return Math.imul(a, b);
}
