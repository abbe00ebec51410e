// The inner loops of the transform, each over one row.

import { LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { getF32, getI32, getU8, Pointer, setF32, setI32, setU8 } from '../../runtime/mem';
import { liftBesideCut } from './extension';
import { forward, links, pitch, samples, weight } from './lifting';

/**
 * Adds `weight` times its two neighbours to each of `count` samples from `first` on, a multiple of 16. The neighbours
 * of the first are `before` and `before + pitch`.
 */
export function liftLine(first: i32, count: i32, before: i32): void {
  const cuts = (1 << forward) | (1 << (forward ^ 2));
  for (let i = 0; i < count; i++) {
    if ((getU8(links, first + i) & cuts) !== 0) {
      liftBesideCut(first + i, before + i);
    } else {
      const neighbors = f32(getF32(samples, before + i) + getF32(samples, before + i + pitch));
      setF32(samples, first + i, f32(getF32(samples, first + i) + f32(weight * neighbors)));
    }
  }
}

/** Deals out `pairs` pairs of f32, a multiple of 4. */
export function splitLine(line: Pointer, evens: Pointer, odds: Pointer, pairs: i32): void {
  for (let i = 0; i < pairs; i++) {
    setI32(evens, i, getI32(line, 2 * i));
    setI32(odds, i, getI32(line, 2 * i + 1));
  }
}

export function mergeLine(line: Pointer, evens: Pointer, odds: Pointer, pairs: i32): void {
  for (let i = 0; i < pairs; i++) {
    setI32(line, 2 * i, getI32(evens, i));
    setI32(line, 2 * i + 1, getI32(odds, i));
  }
}

/** Deals out `pairs` pairs of link bytes, a multiple of 16. */
export function splitLinks(line: LinkMask, evens: LinkMask, odds: LinkMask, pairs: i32): void {
  for (let i = 0; i < pairs; i++) {
    setU8(evens, i, getU8(line, 2 * i));
    setU8(odds, i, getU8(line, 2 * i + 1));
  }
}

/** Turns `count` levels, a multiple of 4, into f32 around `center`. */
export function centerLine(line: Plane, floats: Pointer, count: i32, center: i32): void {
  for (let i = 0; i < count; i++) setF32(floats, i, f32(i32(getI32(line, i) - center)));
}

/** The way back, in place. What is out of range is clamped, and NaN becomes 0. */
export function roundLine(line: Plane, count: i32, center: i32): void {
  const shift = f32(f64(center) + 0.5);
  for (let i = 0; i < count; i++) {
    const value = f32(getF32(line, i) + shift);
    setI32(line, i, value > 0 ? (value < f32(MAX_LEVEL) ? i32(value) : MAX_LEVEL) : 0);
  }
}
