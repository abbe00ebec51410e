// Looks at a few of a plane's pixels, for the encoder's choices.

import type { Engine, Pointer } from '../../../runtime/engine.js';
import type { Plane } from './coder.js';

const PROBES = 4096;
/** With more of its pixels at a turn in the border of a hole, a plane is taken for a sensor's. */
const LEAST_RAGGEDNESS = 0.001;

/** An odd stride keeps the probes out of step with most widths. */
const strideOf = (count: number): number => Math.floor(count / PROBES) | 1;

export function isRagged(engine: Engine, { width, height, ranks }: Pick<Plane, 'width' | 'height' | 'ranks'>): boolean {
  const plane = engine.view(Uint16Array, ranks, width * height);
  const stride = strideOf(plane.length);
  const isBorder = (i: number) => (plane[i] === 0) !== (plane[i - 1] === 0);
  let turns = 0;
  for (let i = width + 1; i < plane.length; i += stride) if (isBorder(i) && !isBorder(i - width)) turns++;
  return turns * stride > LEAST_RAGGEDNESS * plane.length;
}

/** Of the 16-bit ranks that differ from the one to their west, the share that the previous frame has too. */
export function foresightOf(engine: Engine, reference: Pointer, ranks: Pointer, count: number): number {
  const [before, plane] = [reference, ranks].map((address) => engine.view(Uint16Array, address, count));
  const stride = strideOf(count);
  let [changes, foreseen] = [0, 0];
  for (let i = 1; i < count; i += stride) {
    if (plane[i] === plane[i - 1]) continue;
    changes++;
    if (plane[i] === before[i] && plane[i - 1] === before[i - 1]) foreseen++;
  }
  return changes > 0 ? foreseen / changes : 1;
}
