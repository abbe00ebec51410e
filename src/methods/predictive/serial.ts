// The serial coder: binary decisions with adaptive odds, one after another, in one range-coded stream.

import library from '#kernels/predictive';
import { coderOf } from '../../runtime/coder.js';
import type { ExactFrame } from '../exact/frame.js';
import type { Past } from '../exact/history.js';
import { isAllBlank, listsEntries, type Ranked, rankSize } from '../exact/palette.js';
import { codeRanks } from './ranks.js';
import { trainedWeights } from './weights.js';

/** How fast the network adapts to a stream. Twice or half as fast is about 0.2% larger. */
const LEARNING_RATE = 1 / 256;

/** What the model has learnt from the frames since the last keyframe. */
export interface Model {
  contexts: Uint8Array;
  /** At best effort only. */
  weights?: Uint8Array;
}

/** The stream's contents, in both directions. A decoder passes no `wantsBest`. */
export function codeFrame(
  frame: ExactFrame,
  { palette, ranks }: Ranked,
  past: Past<Model>,
  wantsBest?: boolean,
): Model | undefined {
  const { engine, width, height } = frame;
  const kernels = engine.load(library);
  const isBest = coderOf(engine).codeBits(Number(wantsBest), 1) === 1;
  if (listsEntries(frame, palette)) {
    kernels.codePalette(palette.entries, palette.length, frame.size, engine.allocate(kernels.paletteModelBytes()));
  }
  if (isAllBlank(palette)) return past.model;
  const learnt = isBest === Boolean(past.model?.weights) ? past.model : undefined;
  const contexts = learnt ? engine.put(learnt.contexts) : engine.allocate(kernels.modelBytes(Number(isBest)));
  const weights = isBest ? engine.put(learnt?.weights ?? trainedWeights()) : undefined;
  codeRanks(engine, {
    width,
    height,
    size: rankSize(frame, palette),
    ranks,
    earlier: past.previousRanks?.(),
    model: contexts,
    weights,
    learningRate: LEARNING_RATE,
    decoding: wantsBest === undefined,
  });
  if (!past.continues) return undefined;
  return {
    contexts: engine.takeBytes(contexts, kernels.modelBytes(Number(isBest))),
    weights: weights ? engine.takeBytes(weights, 4 * kernels.weightCount()) : undefined,
  };
}
