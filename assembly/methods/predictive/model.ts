// The two efforts behind one call, and the memory that they need.

import { getI32, Pointer } from '../../runtime/mem';
import { BEST_MODEL_BYTES, codeBest } from './best';
import { RUN_BYTES } from './features';
import { maskBytes } from './holes';
import { Job, JobField } from './job';
import { NETWORK_BYTES, startNetwork } from './network';
import { codeNormal, NORMAL_MODEL_BYTES, TERMS_BYTES } from './normal';
import { REGRESSION_BYTES, startRegression } from './regression';
import { quadCount, startWindow, WINDOW_BYTES } from './window';

/** What a model learns, apart from the network's weights. Zeros are a fresh model. */
export function modelBytes(isBest: i32): i32 {
  return isBest !== 0 ? BEST_MODEL_BYTES : NORMAL_MODEL_BYTES;
}

export function scratchBytes(width: i32, height: i32): i32 {
  return (
    WINDOW_BYTES +
    TERMS_BYTES +
    REGRESSION_BYTES +
    max(NETWORK_BYTES + RUN_BYTES * (width + 1), 2 * maskBytes(width, height))
  );
}

/** Codes a plane of ranks, in whichever direction the range coder is open. `scratch` starts as zeros. */
export function codePlane(job: Job, learningRate: f32, scratch: Pointer): void {
  const ranks = getI32(job, JobField.ranks);
  const misses = getI32(job, JobField.misses);
  const earlier = getI32(job, JobField.earlier);
  const stride = getI32(job, JobField.stride);
  const weights = getI32(job, JobField.weights);
  startWindow(scratch, stride, misses - ranks, earlier !== 0 ? earlier - ranks : 0, weights !== 0);
  const regression = scratch + WINDOW_BYTES;
  const rest = regression + TERMS_BYTES + REGRESSION_BYTES;
  if (weights === 0) {
    codeNormal(job, regression, rest);
    return;
  }
  startRegression(regression, 4 * quadCount);
  startNetwork(rest, weights, learningRate);
  codeBest(job, rest + NETWORK_BYTES);
}
