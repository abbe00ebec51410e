// Runs the pixel model over a frame of ranks, in whichever direction the range coder is open.

import library from '#kernels/predictive';
import { JobField, PADDING } from '../../../assembly/methods/predictive/job.js';
import { coderOf } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { allocatePlane, gridOf } from '../../runtime/grid.js';
import { putRecord } from '../../runtime/record.js';

/** Where a smaller share of the pixels changed, each first says whether it did. */
const STILL_SHARE = 0.15;

export interface RanksJob {
  width: number;
  height: number;
  /** The bytes of one rank. */
  size: number;
  ranks: Pointer;
  /** The previous frame's ranks. */
  earlier?: Pointer;
  /** The counters or terms, which learn as they code. */
  model: Pointer;
  /** The network's weights, at best effort. */
  weights?: Pointer;
  learningRate: number;
  decoding: boolean;
}

export function codeRanks(engine: Engine, job: RanksJob): void {
  const kernels = engine.load(library);
  const { width, height, size, ranks, earlier, model, weights = 0, learningRate, decoding } = job;
  // A spare row on top holds the padding to the left of the margin's first row.
  const grid = gridOf(width + PADDING, height + 1);
  const { stride } = grid;
  const newPlane = () => allocatePlane(engine, grid) + 4 * stride;
  // Doubles are two planes, the high words first.
  for (const word of size === 8 ? [4, 0] : [0]) {
    engine.scope(() => {
      const [plane, misses] = [newPlane(), newPlane()];
      const earlierPlane = earlier ? newPlane() : 0;
      if (!decoding) kernels.toPlane(ranks + word, size, width, height, plane, stride);
      let isStill = 0;
      if (earlier) {
        kernels.toPlane(earlier + word, size, width, height, earlierPlane, stride);
        const wanted = !decoding && kernels.changedShare(plane, earlierPlane, height * stride) < STILL_SHARE;
        isStill = coderOf(engine).codeBits(Number(wanted), 1);
      }
      const scratch = engine.allocate(kernels.scratchBytes(width, height));
      const fields = { ranks: plane, misses, earlier: earlierPlane, width, height, stride, isStill, model, weights };
      kernels.codePlane(putRecord(engine, JobField, fields), learningRate, scratch);
      if (decoding) kernels.fromPlane(ranks + word, size, width, height, plane, stride);
    });
  }
}
