// Planes of 32-bit words, for ranks that do not fit a lane. assembly/methods/lanes/words.ts explains them.

import library from '#kernels/lanes';
import { MODEL } from '../../../../assembly/methods/lanes/layout.js';
import { MAX_LENGTH, WORD_TAPS, WordsField } from '../../../../assembly/methods/lanes/words.js';
import type { Engine, Pointer } from '../../../runtime/engine.js';
import { putRecord } from '../../../runtime/record.js';
import type { Plane } from './coder.js';
import { WORD_PRECISION } from './format.js';

export interface WordPlane {
  width: number;
  height: number;
  words: Pointer;
  /** From one word to the next, in bytes. */
  size: number;
  /** The previous frame's, or 0. */
  reference: Pointer;
}

/** Room for the plane that the lanes code. */
export function lengthsOf(engine: Engine, { width, height }: WordPlane): Plane {
  return {
    width,
    height,
    ranks: engine.reserve(2 * width * height),
    reference: 0,
    rankBits: 32 - Math.clz32(MAX_LENGTH),
  };
}

/** Points the kernels at a plane. Returns a coder that has only its registers, for the raw bits. */
export function openWords(engine: Engine, plane: WordPlane, lengths: Pointer, whole: readonly number[]): Pointer {
  const kernels = engine.load(library);
  const coder = engine.reserve(MODEL);
  const rows = engine.allocate(kernels.wordRowsBytes(plane.width));
  const weights = engine.put(
    Float64Array.from({ length: WORD_TAPS }, (_, tap) => (whole[tap] ?? 0) / (1 << WORD_PRECISION)),
  );
  kernels.openWords(putRecord(engine, WordsField, { ...plane, coder, rows, lengths, weights }));
  return coder;
}
