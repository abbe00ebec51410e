// The light move network: a quarter of the full one's work, for a few percent more bits. It sees fewer of the chain's
// steps and runs, and looks around only where another contour or the chain's start is close.

import { LinkMask, stepIndex } from '../runtime/grid';
import { clamp } from '../runtime/math';
import { getI32 } from '../runtime/mem';
import { applyLayer, GROUP, groupBytes, NARROW } from '../runtime/network/layer';
import { BUFFER_BYTES, Network, ONE, OUTPUT_OFFSET, PARAMETERS_OFFSET, setInputs } from '../runtime/network/network';
import { touchesOf } from './chains';
import { LIGHT_HOME_RANGE } from './format';
import { describeOutlook, habitInput, OUTLOOK_INPUTS } from './outlook';
import { LATERAL_STEPS, setLateralSteps } from './steps';
import {
  CORNER,
  HAND,
  headingOf,
  LENGTH,
  OLDER,
  RECENT,
  RUN,
  RUNS,
  relativeSteps,
  runGap,
  SURPRISE,
  softLog,
  Walker,
  windingInput,
  X,
  Y,
} from './walker';

/** Those about the chain itself. The outlook follows them, and then an input that is 1 if there is one. */
const OWN_INPUTS: i32 = LATERAL_STEPS + 12;
export const LIGHT_INPUTS: i32 = OWN_INPUTS + OUTLOOK_INPUTS + 1;

/** @inline */
function describeChain(network: Network, walker: Walker): void {
  const length = getI32(walker, LENGTH);
  const run = getI32(walker, RUN);
  const runs = getI32(walker, RUNS);
  const along = (runs >> 8) & 255;
  // The newest step is always ahead, so it is left out. Steps before the chain's start count as ahead too.
  const steps = (getI32(walker, RECENT) >>> 2) | (getI32(walker, OLDER) << 30);
  const known = length > LATERAL_STEPS ? -1 : (1 << (2 * (length - 1))) - 1;
  setLateralSteps(network, relativeSteps(steps, headingOf(walker), getI32(walker, HAND)) & known);
  setInputs(network, LATERAL_STEPS, softLog(run), softLog(runs & 255));
  setInputs(network, LATERAL_STEPS + 2, softLog(along), runGap(run, along));
  setInputs(network, LATERAL_STEPS + 4, i32(run === along) * ONE, runGap(run, runs >>> 24));
  setInputs(network, LATERAL_STEPS + 6, softLog(clamp(length, 0, 1023)), getI32(walker, SURPRISE));
  setInputs(network, LATERAL_STEPS + 8, i32(length < 3) * ONE, windingInput(walker));
  setInputs(network, LATERAL_STEPS + 10, habitInput(headingOf(walker)), habitInput(headingOf(walker) + 1));
}

/** Whether a contour touches a corner that the chain may go to next, or its start is near. @inline */
function hasOutlook(walker: Walker, links: LinkMask, stride: i32): bool {
  const corner = getI32(walker, CORNER);
  const isLevel = (headingOf(walker) & 1) === 0;
  const aside = isLevel ? stride : 1;
  const ahead = touchesOf(links, corner + stepIndex(headingOf(walker), stride), stride);
  const isHome = abs(getI32(walker, X)) + abs(getI32(walker, Y)) < LIGHT_HOME_RANGE;
  return (
    (ahead | touchesOf(links, corner + aside, stride) | touchesOf(links, corner - aside, stride) | i32(isHome)) !== 0
  );
}

/** Returns how many inputs it set. The others count as 0. @inline */
export function describeLightly(network: Network, walker: Walker, links: LinkMask, stride: i32): i32 {
  describeChain(network, walker);
  if (!hasOutlook(walker, links, stride)) return OWN_INPUTS;
  setInputs(network, LIGHT_INPUTS - 2, 0, ONE);
  describeOutlook(network, OWN_INPUTS, walker, links, stride);
  return LIGHT_INPUTS;
}

/** The network has `leading` inputs that the caller has set, LIGHT_INPUTS, two layers of one group each, and an output for each bin. */
export function predictAfterInputs(network: Network, walker: Walker, links: LinkMask, stride: i32, leading: i32): void {
  const first = network + BUFFER_BYTES;
  const second = first + BUFFER_BYTES;
  const parameters = network + PARAMETERS_OFFSET;
  const later = parameters + groupBytes(leading + LIGHT_INPUTS);
  applyLayer(
    first,
    GROUP,
    network,
    leading + describeLightly(network + 2 * leading, walker, links, stride),
    parameters,
    0,
  );
  applyLayer(second, GROUP, first, GROUP, later, 0);
  applyLayer(network + OUTPUT_OFFSET, NARROW, second, GROUP, later + groupBytes(GROUP), -32768);
}

/** @inline */
export function predictLightly(network: Network, walker: Walker, links: LinkMask, stride: i32): void {
  predictAfterInputs(network, walker, links, stride, 0);
}
