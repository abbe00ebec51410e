// Where the search for a PSNR starts. Smooth areas have next to no error, so the step is many times the RMS error, and
// the more so the less of the map is busy.

import { HOLE } from '../../../assembly/runtime/grid.js';
import { coderOf } from '../../runtime/coder.js';
import type { SourceFrame } from '../../runtime/frame.js';

const PROBES = 8000;
/** Second differences are taken over these gaps. One of the RMS error over this, for each pixel of gap, is fully busy. */
const GAPS = [2, 8];
const SENSITIVITY = 0.06;
/** A fit to the training maps from 37 to 53 dB, which misses half of them by under 0.3 octaves. */
const OCTAVES = 0.67;
const OCTAVES_PER_HALVING = 0.74;
const LEAST_ACTIVITY = 1e-4;

/** The share of the pixels that would need a detail at one scale. */
function activityAt({ engine, grid, plane, links }: SourceFrame, gap: number, error: number): number {
  const count = grid.height * grid.stride;
  const [levels, cuts] = [engine.view(Int32Array, plane, count), engine.view(Uint8Array, links, count)];
  const row = gap * grid.stride;
  let [sum, probes] = [0, 0];
  for (let i = row; i < count - row; i += Math.floor(count / PROBES) | 1) {
    const x = i % grid.stride;
    if (x < gap || x >= grid.width - gap) continue;
    if ((cuts[i] | cuts[i - gap] | cuts[i + gap] | cuts[i - row] | cuts[i + row]) & HOLE) continue;
    const across = Math.abs(levels[i - gap] + levels[i + gap] - 2 * levels[i]);
    const down = Math.abs(levels[i - row] + levels[i + row] - 2 * levels[i]);
    const size = ((across + down) * gap * SENSITIVITY) / error;
    sum += Math.min(size * size, 1);
    probes++;
  }
  return (probes > 0 ? sum / probes : 1) / (gap * gap);
}

/** The octave of the step that leaves about this RMS error, in levels. */
export function guessOctave(frame: SourceFrame, error: number): number {
  const { log2 } = coderOf(frame.engine);
  const activity = GAPS.reduce((sum, gap) => sum + activityAt(frame, gap, error), LEAST_ACTIVITY);
  return log2(error) + OCTAVES - OCTAVES_PER_HALVING * log2(activity);
}
