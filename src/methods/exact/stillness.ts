// A quick test of whether a camera stands still, and sees nothing but noise that is inside the bound.

import { slackOf } from '../../measure/bound.js';
import type { ErrorBound, Samples } from '../../types.js';

const PROBES = 1024;
/** At most this share of the probes changes by more than the bound. */
const MAX_MOVING_SHARE = 0.1;
/** Neighbours' changes differ by at least this share of their size. Independent noise gives 1.4. */
const MIN_ROUGHNESS = 1.25;

/** Pairs of neighbours from all over the frame, with NaN for `hole`. */
export function probesOf(data: Samples, hole: number): Float64Array {
  // An odd stride keeps the probes out of step with most widths.
  const stride = Math.floor(data.length / PROBES) | 1;
  const probes = new Float64Array(2 * Math.floor(data.length / stride));
  for (let i = 0; i < probes.length; i++) {
    const sample = data[(i >> 1) * stride + (i & 1)];
    probes[i] = sample === hole ? Number.NaN : sample;
  }
  return probes;
}

export function isOnlyNoise(probes: Float64Array, before: Float64Array, bound: ErrorBound): boolean {
  let [compared, moving, magnitude, roughness] = [0, 0, 0, 0];
  for (let i = 0; i < probes.length; i += 2) {
    const change = probes[i] - before[i];
    const next = probes[i + 1] - before[i + 1];
    if (!Number.isFinite(change + next)) continue;
    compared++;
    if (Math.max(Math.abs(change), Math.abs(next)) > slackOf(bound, probes[i])) {
      moving++;
    } else {
      magnitude += Math.abs(change);
      roughness += Math.abs(change - next);
    }
  }
  return moving <= MAX_MOVING_SHARE * compared && roughness > MIN_ROUGHNESS * magnitude;
}
