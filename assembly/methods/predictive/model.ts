// The two efforts behind one call, and the memory that they need.

import { isDecoding } from '../../runtime/entropy/coder';
import { Pointer } from '../../runtime/mem';
import { BEST_MODEL_BYTES, codeBest } from './best';
import { RUN_BYTES } from './features';
import { findMask, maskRowBytes } from './holes';
import { NETWORK_BYTES, startNetwork } from './network';
import { codeNormal, NORMAL_MODEL_BYTES, TERMS_BYTES } from './normal';
import { REGRESSION_BYTES, startRegression } from './regression';
import { quadCount, startWindow, WINDOW_BYTES } from './window';

/** What a model learns, apart from the network's weights. Zeros are a fresh model. */
export function modelBytes(isBest: i32): i32 {
  return isBest !== 0 ? BEST_MODEL_BYTES : NORMAL_MODEL_BYTES;
}

/** @inline */
function maskBytes(width: i32, height: i32): i32 {
  return maskRowBytes(width) * (height + 3);
}

export function scratchBytes(width: i32, height: i32): i32 {
  return (
    WINDOW_BYTES +
    TERMS_BYTES +
    REGRESSION_BYTES +
    max(NETWORK_BYTES + RUN_BYTES * (width + 1), 2 * maskBytes(width, height))
  );
}

/**
 * Codes a plane of ranks, in whichever direction the range coder is open. Planes hold an i32 a pixel, with zeros
 * for 6 columns and 3 rows all around. `misses`, `scratch` and a decoder's `ranks` start as zeros. `earlier` is the
 * previous frame, or 0; `weights` is the network's, or 0 at normal effort.
 */
export function codePlane(
  ranks: Pointer,
  misses: Pointer,
  earlier: Pointer,
  width: i32,
  height: i32,
  stride: i32,
  isStill: i32,
  model: Pointer,
  weights: Pointer,
  learningRate: f32,
  scratch: Pointer,
): void {
  startWindow(scratch, stride, misses - ranks, earlier !== 0 ? earlier - ranks : 0, weights !== 0);
  const regression = scratch + WINDOW_BYTES;
  const rest = regression + TERMS_BYTES + REGRESSION_BYTES;
  if (weights !== 0) {
    startRegression(regression, 4 * quadCount);
    startNetwork(rest, weights, learningRate);
    codeBest(ranks, width, height, isStill !== 0, model, rest + NETWORK_BYTES);
    return;
  }
  const mask = rest + 2 * maskRowBytes(width) + 2;
  const earlierMask = earlier !== 0 ? mask + maskBytes(width, height) : 0;
  if (!isDecoding()) findMask(ranks, width, height, stride, mask);
  if (earlier !== 0) findMask(earlier, width, height, stride, earlierMask);
  codeNormal(ranks, width, height, isStill !== 0, model, mask, earlierMask, regression);
}
