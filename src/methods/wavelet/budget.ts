// The paper's choice of contours, which fills a given number of bytes with the strongest ones.

import library from '#kernels/wavelet';
import { encodeContours, reserveChains } from '../../contours/index.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { copyPlane } from '../../runtime/grid.js';
import type { ContourModel } from '../../types.js';

/** The kernel only estimates what chains cost, so its budget is corrected this many times by their coded size. */
const CORRECTIONS = 3;
const MAX_BITS = 2 ** 30;

/** Chains that take about `bytes` when coded, or fewer if the map has no more. */
export function contoursWithin(frame: SourceFrame, bytes: number, contourModel?: ContourModel): Pointer {
  const { engine, grid, plane, links, quantum = 0 } = frame;
  const choose = (bits: number): Pointer => {
    const chains = reserveChains(engine, grid);
    engine.scope(() => {
      const kernels = engine.load(library);
      kernels.useChooser(plane, links, copyPlane(engine, grid, links, 1), grid.stride);
      const scratch = engine.reserve(kernels.chooserBytes(grid.height));
      kernels.chooseChains(chains, grid.height, quantum + 1, Math.min(Math.floor(bits), MAX_BITS), scratch);
    });
    return chains;
  };
  const codedLength = (chains: Pointer): number =>
    encodeContours({ engine, grid, links: copyPlane(engine, grid, links, 1) }, chains, { contourModel }).bytes.length;

  let bits = 8 * bytes;
  for (let i = 0; i < CORRECTIONS; i++) {
    const length = engine.scope(() => codedLength(choose(bits)));
    bits *= bytes / Math.max(length, bytes / 2, 1);
  }
  return choose(bits);
}
