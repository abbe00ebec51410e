// Samples a band that has just been coded, to fit the weights to.

import { getI16, getU8 } from '../../runtime/mem';
import { CODED } from './band';
import { addSample, Equations, setColumn } from './equations';
import { SPAN } from './format';
import { HERE, LANES, N, STEP_BYTES, TAPS, VECTOR, W } from './layout';
import { bandRanks, bandReference, modes, steps, trail } from './plane';
import { activityAt, baseAt, isMeasured, reachOf, tapAt } from './predict';
import { wrap } from './tokens';

/** The lanes before it look into the band above, which the trail no longer holds. */
const FIRST_LANE = 3;
/** Samples count by the inverse square of this plus their activity, as their bits do. */
const LEAST_ACTIVITY = 8;

/** Takes a lane of every `stride`th step. Returns the largest correction that one needed. */
export function sampleBand(equations: Equations, stride: i32): i32 {
  let largest = 0;
  for (let step = 0, lane = FIRST_LANE; step < steps; step += stride, lane = lane < LANES - 1 ? lane + 1 : FIRST_LANE) {
    const at = trail + step * STEP_BYTES + 2 * lane;
    if (getU8(modes, i32(step / SPAN)) !== CODED || !(isMeasured(at, HERE) && isMeasured(at, W) && isMeasured(at, N)))
      continue;
    const pixel = step * VECTOR + 2 * lane;
    const activity = activityAt(at);
    const reach = reachOf(activity);
    const base = baseAt(at);
    const target = wrap(getI16(bandRanks + pixel, 0) - base);
    if (abs(target) > reach) continue;
    for (let tap = 0; tap < TAPS; tap++)
      setColumn(equations, tap, f64(tapAt(at, bandReference + pixel, tap, base, reach)));
    setColumn(equations, TAPS, f64(target));
    const spread = f64(LEAST_ACTIVITY + activity) / f64(2 * LEAST_ACTIVITY);
    addSample(equations, 1 / (spread * spread));
    largest = max(largest, abs(target));
  }
  return largest;
}
