// The contour approximation paper's measure of complexity: the entropy of a Markov chain with a smooth and a jump state.

import library from '#kernels/von-mises';
import { NO_HISTORY } from '../../../assembly/contours/von-mises/turns.js';
import type { Engine } from '../../../src/runtime/engine.js';

/** Equation 1, in bits, from α = P(jump | smooth) and β = P(smooth | jump) as the runs of states show them. */
export function markovComplexity(runs: readonly (readonly boolean[])[]): number {
  const steps = runs.flatMap((jumps) =>
    jumps.slice(1).map((next, i) => ({ from: jumps[i], changes: next !== jumps[i] })),
  );
  const [alpha, beta] = [false, true].map((state) => {
    const leaving = steps.filter(({ from }) => from === state);
    return leaving.filter(({ changes }) => changes).length / leaving.length;
  });
  if (!(alpha > 0 && beta > 0)) return 0;
  return Math.log2(alpha + beta) - (alpha * Math.log2(alpha) + beta * Math.log2(beta)) / (alpha + beta);
}

/** For each edgel of a chain after the first: whether it leaves the predicted direction. */
export function jumpsOf(engine: Engine, directions: readonly number[]): boolean[] {
  const { predictedDirection, remember } = engine.load(library);
  let history = NO_HISTORY;
  return directions.slice(1).map((direction, i) => {
    history = remember(history, directions[i]);
    return predictedDirection(history) !== direction;
  });
}
