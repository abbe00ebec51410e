// The pyramid's encoder: chooses between outlines, and keeps the choice from one pass of a search to the next.

import library from '#kernels/pyramid';
import type { SourceFrame } from '../../runtime/frame.js';
import { planeBytes, putPlane } from '../../runtime/grid.js';
import type { Pass } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import { type ReferenceFrame, referenceOf } from '../lossy/reference.js';
import type { Settings } from '../method.js';
import { ERROR_PER_BIT } from './details.js';
import { detailsOf, type Outline, outlineOf } from './outline.js';
import type { PyramidFormat, PyramidRevision } from './revisions.js';
import { estimateSoftness, MAX_SOFTNESS } from './softness.js';

/** A settled search keeps its outline while the step stays within this ratio of the one that it was made for. */
const OUTLINE_RANGE = 4;
/** The same ratio for its softness, settled or not. */
const SOFTNESS_RANGE = { fast: 1, normal: 3, best: 1 };
/** The softnesses to try, relative to the estimate. It runs high on resampled maps, whose ramps have no tails. */
const SOFTNESS_TRIALS = { fast: [], normal: [-2, 0], best: [-2, -1, 0, 1] };

/** Each pass has an arena scope of its own, so an outline that serves several is kept outside the arena. */
interface Kept {
  step: number;
  outline: Outline;
  links: Uint8Array;
  /** Undefined if the levels are the frame's own. */
  plane?: Uint8Array;
}

function keep({ engine, grid, plane }: SourceFrame, step: number, outline: Outline): Kept {
  const own = outline.plane === plane ? undefined : planeBytes(engine, grid, outline.plane).slice();
  return { step, outline, links: planeBytes(engine, grid, outline.links, 1).slice(), plane: own };
}

function restore({ engine, grid, plane }: SourceFrame, kept: Kept): Outline {
  const links = putPlane(engine, grid, kept.links, 1);
  return { ...kept.outline, links, plane: kept.plane ? putPlane(engine, grid, kept.plane) : plane };
}

/**
 * Tries softnesses near the one that the ramps suggest, and none. Returns the best outline, as normal effort makes it;
 * or undefined if the ramps are sharp.
 */
function trySoftness(format: PyramidFormat, frame: SourceFrame, step: number, settings: Settings): Kept | undefined {
  const { engine, grid } = frame;
  const offsets = SOFTNESS_TRIALS[settings.effort];
  const estimate = offsets.length === 0 || settings.contourApproximation ? 0 : estimateSoftness(frame, step);
  if (estimate === 0) return undefined;
  const quick: Settings = { ...settings, effort: 'normal' };
  const near = offsets.map((offset) => estimate + offset);
  let best: { cost: number; kept: Kept } | undefined;
  for (const softness of [0, ...near.filter((softness) => softness > 0 && softness <= MAX_SOFTNESS)]) {
    engine.scope(() => {
      const outline = outlineOf(format, frame, step, quick, softness);
      const details = detailsOf(format, frame, step, quick, outline);
      const error = engine.load(library).planeError(frame.plane, details.plane, grid.width, grid.height, grid.stride);
      const cost = 8 * (outline.contours.length + details.bytes.length) + error / (ERROR_PER_BIT * step * step);
      if (!best || cost < best.cost) best = { cost, kept: keep(frame, step, outline) };
    });
  }
  return best?.kept;
}

export function preparePyramid(format: PyramidFormat, frame: SourceFrame, settings: Settings): Pass<ReferenceFrame> {
  const { effort } = settings;
  let kept: Kept | undefined;

  function outlineAt(step: number, isSettled = false): Outline {
    const drift = kept ? Math.max(step / kept.step, kept.step / step) : Number.POSITIVE_INFINITY;
    if (kept && isSettled && drift <= OUTLINE_RANGE) return restore(frame, kept);
    const tried = drift <= SOFTNESS_RANGE[effort] ? kept : trySoftness(format, frame, step, settings);
    if (tried?.step === step && effort === 'normal') {
      kept = tried;
      return restore(frame, kept);
    }
    const outline = outlineOf(format, frame, step, settings, tried?.outline.softness ?? 0);
    // A given step takes one pass.
    if (settings.step === undefined) kept = keep(frame, step, outline);
    return outline;
  }

  return (step, isSettled) => {
    const outline = outlineAt(step, isSettled);
    const { bytes, plane } = detailsOf(format, frame, step, settings, outline);
    return { payload: { sections: [outline.contours, bytes] }, plane, remember: () => referenceOf(frame, plane) };
  };
}

export const pyramidEncoder = (revision: PyramidRevision) =>
  lossyEncoder<ReferenceFrame>(revision, (frame, settings) => preparePyramid(revision.format, frame, settings));
