// The encoder of block frames.

import library from '#kernels/motion-blocks';
import { CHOICE_BYTES } from '../../../assembly/methods/motion-blocks/choose.js';
import { TILE_BYTES } from '../../../assembly/methods/motion-blocks/tile.js';
import { encodeStream, tryEncodeStream } from '../../runtime/coder.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import type { Pass } from '../lossy/coder.js';
import type { Settings } from '../method.js';
import { codeBlocks, codePatches, tileCount, vectorBytes } from './blocks.js';
import { BLOCK_STEPS, codeFlag, stepCodeOf } from './header.js';
import { type Predicted, putOrZeros, type Reference } from './reference.js';

/** How far the wide search reaches, in steps of two pixels, and how many transforms a tile tries in full. */
const EFFORTS = {
  fast: { radius: 2, trials: 1 },
  normal: { radius: 4, trials: 2 },
  best: { radius: 10, trials: 5 },
};

export function encodePatches(
  source: SourceFrame,
  plane: Pointer,
  step: number,
  { effort }: Settings,
  previous: Reference,
) {
  const { engine } = source;
  const kernels = engine.load(library);
  return codePatches(source, plane, previous, {
    stepCode: stepCodeOf(engine, BLOCK_STEPS, step),
    codeResiduals(_, states) {
      kernels.useSource(source.plane);
      kernels.encodePatches(plane, states, engine.reserve(CHOICE_BYTES), EFFORTS[effort].trials);
    },
  });
}

/** The motion section. A stream of zeros is written as no bytes at all, which here would mean an intra frame. */
export function encodeMotion({ engine, grid }: SourceFrame, write: () => void): Uint8Array {
  // A byte a pixel is nearly always plenty. Noise at the finest step takes up to six.
  const bytes =
    engine.attempt(() => tryEncodeStream(engine, grid.width * grid.height + 1024, write)) ??
    encodeStream(engine, 2 * TILE_BYTES * tileCount(grid), write);
  return bytes.length > 0 ? bytes : new Uint8Array(1);
}

export function prepareBlocks(source: SourceFrame, { effort }: Settings, previous: Reference): Pass<Reference> {
  const { engine, grid } = source;
  const kernels = engine.load(library);
  const { radius, trials } = EFFORTS[effort];
  /** The passes of a rate search share their vectors while their steps are within an octave of the first's. */
  let found: { stepCode: number; vectors: Uint8Array } | undefined;

  return (step) => {
    const stepCode = stepCodeOf(engine, BLOCK_STEPS, step);
    if (found && Math.abs(found.stepCode - stepCode) > BLOCK_STEPS.perOctave) found = undefined;
    let predicted!: Predicted;
    const write = () => {
      codeFlag(engine, true);
      predicted = codeBlocks(source, previous, {
        stepCode,
        vectors(reference) {
          kernels.useSource(source.plane);
          if (found) return engine.put(found.vectors);
          const vectors = engine.allocate(vectorBytes(grid));
          kernels.searchVectors(
            vectors,
            putOrZeros(engine, previous.vectors, vectorBytes(grid)),
            reference,
            radius,
            engine.allocate(kernels.searchScratchBytes()),
          );
          found = { stepCode, vectors: engine.takeBytes(vectors, vectorBytes(grid)) };
          return vectors;
        },
        measureMeans: (means, moved) => kernels.measureMeans(means, moved, engine.reserve(kernels.meanScratchBytes())),
        codeResiduals: (plane, states) => kernels.encodeResiduals(plane, states, engine.reserve(CHOICE_BYTES), trials),
      });
    };
    const bytes = encodeMotion(source, write);
    const { vectors } = found ?? {};
    return {
      payload: { sections: [bytes, new Uint8Array(0), new Uint8Array(0)] },
      plane: predicted.plane,
      remember: () => ({ ...predicted.remember(), vectors }),
    };
  };
}
