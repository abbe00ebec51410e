// Decodes planes with the lane coder. The range-coded stream with their weights and modes is open.

import library from '#kernels/lanes';
import { LANES, LEAST_STATE, NEXT_WORD, stepsOf, VECTOR } from '../../../../assembly/methods/lanes/layout.js';
import { WORD_TAPS } from '../../../../assembly/methods/lanes/words.js';
import type { ByteReader } from '../../../container/bytes.js';
import { corrupt } from '../../../errors.js';
import type { Engine, Pointer } from '../../../runtime/engine.js';
import { bytesOf } from '../../../samples.js';
import {
  endOfRaw,
  modelAfter,
  openPlane,
  type Plane,
  type PlaneModel,
  putCoder,
  register,
  setRegister,
  startRaw,
  statesOf,
} from './coder.js';
import { codePredictor, codeWeights } from './predictor.js';
import { lengthsOf, openWords, type WordPlane } from './words.js';

/** The next block of a stream, and after it `slack` zeros: as many as a kernel can read before it is checked. */
function putBlock(engine: Engine, reader: ByteReader, slack: number): { start: Pointer; end: Pointer } {
  const bytes = reader.bytes(reader.varint());
  const start = engine.reserve(bytes.length + slack);
  const room = engine.view(Uint8Array, start, bytes.length + slack);
  room.set(bytes);
  room.fill(0, bytes.length);
  return { start, end: start + bytes.length };
}

const overrun = () => corrupt("a plane's symbols do not fit its bytes");

/** Returns a function that gives the model for the next frame. */
export function decodePlane(engine: Engine, reader: ByteReader, plane: Plane, model?: PlaneModel): () => PlaneModel {
  const coder = putCoder(engine, model);
  const predictor = codePredictor(engine, model?.predictor);
  const slack = (stepsOf(plane.width) + 4) * VECTOR;
  const [words, raw] = [putBlock(engine, reader, slack), putBlock(engine, reader, slack)];
  const kernels = openPlane(engine, coder, plane, predictor, !model);
  const states = statesOf(engine, coder).fill(LEAST_STATE);
  const firstWord = words.start + (words.end > words.start ? states.byteLength : 0);
  bytesOf(states).set(engine.view(Uint8Array, words.start, firstWord - words.start));
  if (states.some((state) => state < LEAST_STATE)) throw overrun();
  setRegister(engine, coder, NEXT_WORD, firstWord);
  startRaw(engine, coder, raw.start);
  const spare = () => [words.end - register(engine, coder, NEXT_WORD), raw.end - endOfRaw(engine, coder)];
  for (let top = 0; top < plane.height; top += LANES) {
    engine.checkDeadline();
    kernels.decodeBand(top);
    if (Math.min(...spare()) < 0) throw overrun();
  }
  if (Math.max(...spare()) > 0 || statesOf(engine, coder).some((state) => state !== LEAST_STATE)) throw overrun();
  return () => ({ ...modelAfter(engine, coder, predictor, model), spare: model?.coder });
}

export function decodeWords(
  engine: Engine,
  reader: ByteReader,
  plane: WordPlane,
  model?: PlaneModel,
): () => PlaneModel {
  const weights = codeWeights(engine, WORD_TAPS);
  const lengths = lengthsOf(engine, plane);
  const raw = putBlock(engine, reader, 4 * (plane.width + 4));
  const nextModel = decodePlane(engine, reader, lengths, model);
  const coder = openWords(engine, plane, lengths.ranks, weights);
  startRaw(engine, coder, raw.start);
  const { decodeWordRow } = engine.load(library);
  for (let y = 0; y < plane.height; y++) if (decodeWordRow(y) > raw.end) throw overrun();
  if (endOfRaw(engine, coder) !== raw.end) throw overrun();
  return nextModel;
}
