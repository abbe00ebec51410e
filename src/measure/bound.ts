// What an error bound allows.

import type { ErrorBound, Samples } from '../types.js';

/** How far a measurement may move. */
export function slackOf({ maxError = 0, maxRelativeError = 0, errorDistance }: ErrorBound, sample: number): number {
  const ratio = errorDistance === undefined || maxError === 0 ? 1 : Math.max(Math.abs(sample) / errorDistance, 1);
  return Math.max(maxError * (ratio * ratio), maxRelativeError * Math.abs(sample));
}

const PROBES = 512;
/** Where the bound varies, most bytes go where it is tight. */
const TIGHT_SHARE = 0.25;

/** The slack that a single quantiser step has to suit. `hole` is the finite sample that marks one, or NaN. */
export function typicalSlack(bound: ErrorBound, data: Samples, hole: number): number {
  const stride = Math.max(data.length / PROBES, 1);
  const slacks: number[] = [];
  // The golden ratio keeps the probes out of step with the rows.
  for (let probe = 0; probe * stride < data.length - stride + 1; probe++) {
    const sample = data[Math.floor((probe + ((probe * 0.618) % 1)) * stride)];
    if (Number.isFinite(sample) && sample !== hole) slacks.push(slackOf(bound, sample));
  }
  return slacks.sort((a, b) => a - b)[Math.floor(TIGHT_SHARE * slacks.length)] ?? bound.maxError ?? 0;
}
