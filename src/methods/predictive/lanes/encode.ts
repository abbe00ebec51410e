// Encodes planes with the lane coder. The range-coded stream for their weights and modes is open.

import library from '#kernels/lanes';
import { LANES, LEAST_STATE, NEXT_SYMBOL, stepsOf, VECTOR } from '../../../../assembly/methods/lanes/layout.js';
import { WORD_TAPS } from '../../../../assembly/methods/lanes/words.js';
import type { ByteWriter } from '../../../container/bytes.js';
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
import { fitPredictor, fitWords } from './fit.js';
import { codePredictor, codeWeights } from './predictor.js';
import { lengthsOf, openWords, type WordPlane } from './words.js';

/** The weights are fitted to a keyframe, to the frame after it, and then to one frame in this many. */
const FIT_INTERVAL = 6;
/** The second pass takes this many bytes of symbols at a call, since WebAssembly is optimised only between calls. */
const CHUNK = 4096 * VECTOR;

function writeBlock(writer: ByteWriter, ...pieces: Uint8Array[]): void {
  writer.varint(pieces.reduce((sum, { length }) => sum + length, 0));
  for (const piece of pieces) writer.bytes(piece);
}

function openRaw(engine: Engine, coder: Pointer, capacity: number): () => Uint8Array {
  const raw = engine.reserve(capacity);
  setRegister(engine, raw, 0, 0);
  startRaw(engine, coder, raw);
  return () => engine.takeBytes(raw, endOfRaw(engine, coder) - raw);
}

/** The states and words for the symbols that were logged from `symbols` on, which they overwrite. */
function takeWords(engine: Engine, coder: Pointer, symbols: Pointer): Uint8Array[] {
  const end = register(engine, coder, NEXT_SYMBOL);
  if (end === symbols) return [];
  statesOf(engine, coder).fill(LEAST_STATE);
  let words = end + VECTOR;
  for (let last = end; last > symbols; last -= CHUNK) {
    words = engine.load(library).putSymbols(coder, Math.max(last - CHUNK, symbols), last, words);
  }
  return [bytesOf(statesOf(engine, coder).slice()), engine.takeBytes(words, end + VECTOR - words)];
}

/** Returns a function that gives the model for the next frame. */
export function encodePlane(engine: Engine, writer: ByteWriter, plane: Plane, model?: PlaneModel): () => PlaneModel {
  const keeps = model && model.age % FIT_INTERVAL !== 1;
  const predictor = codePredictor(
    engine,
    model?.predictor,
    keeps ? model.predictor : fitPredictor(engine, plane, model),
  );
  const coder = putCoder(engine, model);
  engine.scope(() => {
    const vectors = stepsOf(plane.width) * Math.ceil(plane.height / LANES);
    const symbols = engine.reserve(2 * VECTOR * vectors);
    const takeRaw = openRaw(engine, coder, 2 * plane.width * plane.height);
    setRegister(engine, coder, NEXT_SYMBOL, symbols);
    const kernels = openPlane(engine, coder, plane, predictor, !model);
    for (let top = 0; top < plane.height; top += LANES) kernels.encodeBand(top);
    writeBlock(writer, ...takeWords(engine, coder, symbols));
    writeBlock(writer, takeRaw());
  });
  return () => modelAfter(engine, coder, predictor, model);
}

export function encodeWords(
  engine: Engine,
  writer: ByteWriter,
  plane: WordPlane,
  model?: PlaneModel,
): () => PlaneModel {
  const weights = codeWeights(engine, WORD_TAPS, fitWords(engine, plane));
  const lengths = lengthsOf(engine, plane);
  engine.scope(() => {
    const takeRaw = openRaw(engine, openWords(engine, plane, lengths.ranks, weights), 4 * plane.width * plane.height);
    const { encodeWordRow } = engine.load(library);
    for (let y = 0; y < plane.height; y++) encodeWordRow(y, 0);
    writeBlock(writer, takeRaw());
  });
  return encodePlane(engine, writer, lengths, model);
}
