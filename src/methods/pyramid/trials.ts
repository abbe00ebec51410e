// Chooses a frame's character, above all its softness, by coding with several.

import library from '#kernels/pyramid';
import { HOLE } from '../../../assembly/runtime/grid.js';
import type { SourceFrame } from '../../runtime/frame.js';
import type { Settings } from '../method.js';
import { ERROR_PER_BIT } from './details.js';
import { mosaicOf } from './mosaic.js';
import { type Character, detailsOf, type Outline, outlineOf, SHARP } from './outline.js';
import type { PyramidFormat } from './revisions.js';
import { MAX_SOFTNESS, measureRamps } from './softness.js';

/** The ramps' width runs about this much high, and more so on resampled maps, whose ramps have no tails. */
const OVERESTIMATE = 2;
/** A mosaic has more than its share of steep ramps, and does best with a little less softness than its frame. */
const MOSAIC_SHORTFALL = 0.3;
/** Those that best effort chooses from. */
const KEENNESSES = [0.06, 0.15, 0.33, 0.6, 1, 1.8, 3];
/** A sensor's noise also measures as ramps. Its holes tell it from a network's output. */
const MOST_HOLES = 0.01;
/** The light networks cost a sharp frame 4% more bytes. Up to this size, they would save it only a millisecond or two. */
const MOST_SMALL_PIXELS = 2 ** 19;

/** The bits and the error together, in bits, of the frame's details within an outline. */
function costOfOutline(
  format: PyramidFormat,
  frame: SourceFrame,
  step: number,
  settings: Settings,
  outline: Outline,
): number {
  const { engine, grid } = frame;
  return engine.scope(() => {
    const details = detailsOf(format, frame, step, settings, { ...outline, floor: 0 });
    const error = engine.load(library).planeError(frame.plane, details.plane, grid.width, grid.height, grid.stride);
    return 8 * (outline.contours.length + details.bytes.length) + error / (ERROR_PER_BIT * step * step);
  });
}

/** That cost for a frame with ramps, as normal effort codes it. Each is worked out once. */
function costsOf(format: PyramidFormat, frame: SourceFrame, step: number, settings: Settings) {
  const quick: Settings = { ...settings, effort: 'normal' };
  const costs = new Map<string, number>();
  return (softness: number, keenness = 1): number => {
    const key = `${softness} ${keenness}`;
    const outline = () => outlineOf(format, frame, step, quick, { softness, keenness, hasRamps: true });
    if (!costs.has(key))
      costs.set(
        key,
        frame.engine.scope(() => costOfOutline(format, frame, step, quick, outline())),
      );
    return costs.get(key) as number;
  };
}

const unfiltered = (format: PyramidFormat): PyramidFormat => ({
  ...format,
  details: { ...format.details, filters: undefined },
});

const bestKeenness = (costOf: (keenness: number) => number): number =>
  KEENNESSES[descend((i) => costOf(KEENNESSES[i] ?? 1), KEENNESSES.indexOf(1), 1)];

/** Best effort tries both sets of detail networks on a sharp frame, and how many contours to trace. */
function sharpCharacter(format: PyramidFormat, frame: SourceFrame, step: number, settings: Settings): Character {
  if (!format.details.alternative || settings.isHurried || settings.baseFloor !== undefined) return SHARP;
  if (settings.effort !== 'best') {
    const isSmall = frame.grid.width * frame.grid.height <= MOST_SMALL_PIXELS;
    return { ...SHARP, takesAlternative: isSmall, takesFullMoves: isSmall };
  }
  return frame.engine.scope(() => {
    const outline = outlineOf(format, frame, step, { effort: 'fast' }, SHARP);
    const [usual, other] = [false, true].map((takesAlternative) =>
      costOfOutline(unfiltered(format), frame, step, settings, { ...outline, takesAlternative }),
    );
    const costOf = costsOf(unfiltered(format), frame, step, settings);
    return { ...SHARP, takesAlternative: other < usual, keenness: bestKeenness((keenness) => costOf(0, keenness)) };
  });
}

/** As one pixel in a prime number of them shows it. */
function holeShare({ engine, grid, links }: SourceFrame): number {
  const cuts = engine.view(Uint8Array, links, grid.height * grid.stride);
  let [holes, seen] = [0, 0];
  for (let pixel = 0; pixel < cuts.length; pixel += 101) {
    if (pixel % grid.stride >= grid.width) continue;
    if (cuts[pixel] & HOLE) holes++;
    seen++;
  }
  return holes / seen;
}

const within = (softness: number): number => Math.min(Math.max(softness, 0), MAX_SOFTNESS);

/** Goes downhill from `start` in strides, and returns where neither neighbour costs less. */
function descend(costOf: (softness: number) => number, start: number, stride: number): number {
  let best = start;
  for (const direction of [-stride, stride]) {
    while (costOf(within(best + direction)) < costOf(best)) best = within(best + direction);
    if (best !== start) break;
  }
  return best;
}

/** The lowest point of the parabola through the costs at the end of a descent in strides of 2. */
function between(costOf: (softness: number) => number, best: number): number {
  const [below, above] = [within(best - 2), within(best + 2)];
  if (below === best || above === best) return best;
  const [fall, rise] = [below, above].map((other) => (costOf(other) - costOf(best)) / Math.abs(other - best));
  return fall + rise > 0 ? (below + best) / 2 + (((above - below) / 2) * fall) / (fall + rise) : best;
}

/** Normal effort tries a mosaic of the frame's ramps. Best effort goes on from there, with the whole frame. */
export function characterOf(format: PyramidFormat, frame: SourceFrame, step: number, settings: Settings): Character {
  if (settings.effort === 'fast' || settings.contourApproximation) return SHARP;
  const { estimate, weights } = measureRamps(frame, step);
  if (estimate === 0) return sharpCharacter(format, frame, step, settings);
  const guess = frame.engine.scope(() => {
    const costOf = costsOf(unfiltered(format), mosaicOf(frame, weights), step, settings);
    const lowest = between(costOf, descend(costOf, Math.max(estimate - OVERESTIMATE, 1), 2));
    return lowest === 0 ? 0 : within(Math.round(lowest + MOSAIC_SHORTFALL));
  });
  if (settings.effort !== 'best') return { softness: guess, hasRamps: guess > 1 || holeShare(frame) < MOST_HOLES };
  const costOf = costsOf(format, frame, step, settings);
  const keenness = bestKeenness((other) => costOf(guess, other));
  return { softness: descend((softness) => costOf(softness, keenness), guess, 1), keenness, hasRamps: true };
}
