// A frame as the lane coder holds it, for both directions. docs/format/lanes.md has the format.

import library from '#kernels/predictive';
import type { Pointer } from '../../../runtime/engine.js';
import type { ExactFrame } from '../../exact/frame.js';
import type { Past } from '../../exact/history.js';
import { isAllBlank, listsEntries, type Ranked, rankSize } from '../../exact/palette.js';
import type { Plane, PlaneModel } from './coder.js';
import type { WordPlane } from './words.js';

/** What differs between the directions. */
export interface PlaneCoders {
  /** Codes a bit for whether the planes use the previous frame's ranks. Returns those, or 0. */
  reference(previousRanks: () => Pointer, ranks: Pointer, size: number): Pointer;
  /** These two code a plane, and return a function that gives its model for the next frame. */
  ranks(plane: Plane, model?: PlaneModel): () => PlaneModel;
  words(plane: WordPlane, model?: PlaneModel): () => PlaneModel;
}

export interface LanesModel {
  /** The bytes of a rank. Models pass only between frames that agree on it. */
  size: number;
  planes: PlaneModel[];
}

/** Codes the palette and the planes, on the open stream. */
export function codeLanes(
  frame: ExactFrame,
  { palette, ranks }: Ranked,
  past: Past<LanesModel>,
  code: PlaneCoders,
): LanesModel | undefined {
  const { engine, width, height } = frame;
  if (listsEntries(frame, palette)) {
    const kernels = engine.load(library);
    kernels.codePalette(palette.entries, palette.length, frame.size, engine.allocate(kernels.paletteModelBytes()));
  }
  if (isAllBlank(palette)) return past.model;
  const size = rankSize(frame, palette);
  const reference = past.previousRanks ? code.reference(past.previousRanks, ranks, size) : 0;
  const learnt = past.model?.size === size ? past.model.planes : [];
  const rankBits = palette.indexed ? 32 - Math.clz32(palette.length + (palette.cells?.count ?? 0) - 1) : 16;
  // Doubles are two planes, the high words first.
  const planes = (size === 8 ? [4, 0] : [0]).flatMap((word, i) =>
    engine.scope(() => {
      const nextModel =
        size === 2
          ? code.ranks({ width, height, ranks, reference, rankBits }, learnt[i])
          : code.words(
              { width, height, words: ranks + word, size, reference: reference && reference + word },
              learnt[i],
            );
      return past.continues ? [nextModel()] : [];
    }),
  );
  return { size, planes };
}
