// The two stages of the pyramid's encoder: an outline of the frame, and the details within it.

import { LEDGER_ENTRY_BYTES } from '../../../assembly/contours/trace.js';
import { maxChains } from '../../contours/chains.js';
import { encodeContours, findContours } from '../../contours/index.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { copyPlane } from '../../runtime/grid.js';
import type { Settings } from '../method.js';
import { varianceOf } from './blur.js';
import { encodeDetails } from './details.js';
import { chooseFloor } from './floor.js';
import { FLOORS } from './format.js';
import { pruneChains } from './prune.js';
import type { PyramidFormat } from './revisions.js';
import { deblur, sharpened } from './softness.js';

/** All that the encoder decides before the details. */
export interface Outline {
  softness: number;
  /** Undefined until the first pass has chosen it. */
  floor?: number;
  contours: Uint8Array;
  /** The links with the contours cut, and the levels to code along them. */
  links: Pointer;
  plane: Pointer;
}

/** Trials weed out the chains that do not pay, so more can be traced. */
const KEENNESS_BEFORE_PRUNING = 1.6;
/** A ramp without a contour costs fewer details than a step does. */
const KEENNESS_WHEN_SOFT = 0.45;
/** How much less a misplaced pixel matters, for each sigma of blur. */
const BLUR_FORGIVENESS = 1.5;

export function outlineOf(
  format: PyramidFormat,
  frame: SourceFrame,
  step: number,
  settings: Settings,
  softness: number,
): Outline {
  const { engine, grid } = frame;
  const links = copyPlane(engine, grid, frame.links, 1);
  const sharp = softness > 0 ? { ...frame, plane: sharpened(frame, softness) } : frame;
  const usesPapers = settings.contourModel === 'von-mises' || Boolean(settings.contourApproximation);
  const prunes = settings.effort === 'best' && softness === 0 && !usesPapers;
  const outline = (): Outline => {
    const ledger = prunes ? engine.reserve(LEDGER_ENTRY_BYTES * maxChains(grid)) : undefined;
    const precision = 1 / (1 + BLUR_FORGIVENESS * Math.sqrt(varianceOf(softness)));
    const keenness = prunes ? KEENNESS_BEFORE_PRUNING : softness > 0 ? KEENNESS_WHEN_SOFT : 1;
    const found = findContours(sharp, step, settings, { keenness, precision, ledger, networks: format.moves });
    const chains = ledger ? pruneChains(frame, found.chains, ledger, step, format.details) : found.chains;
    const { bytes } = encodeContours({ ...frame, links }, chains, { ...settings, networks: format.moves });
    return { softness, contours: bytes, links, plane: found.plane };
  };
  // Approximation makes a plane of its own, which has to stay.
  const result = settings.contourApproximation ? outline() : engine.scope(outline);
  if (softness > 0) deblur(frame, links, result.plane, softness);
  return result;
}

export function detailsOf(
  format: PyramidFormat,
  frame: SourceFrame,
  step: number,
  { effort }: Settings,
  outline: Outline,
) {
  const { links, plane, softness, contours } = outline;
  const code = (floor: number) =>
    encodeDetails({ ...frame, links }, plane, step, {
      model: format.details,
      effort,
      softness,
      floor,
      uncut: frame.links,
    });
  const tryHighest = () => {
    const highest = Math.max(...FLOORS);
    const trial = code(highest);
    outline.floor = chooseFloor(
      frame,
      softness > 0 ? frame.plane : plane,
      trial.plane,
      step,
      contours.length + trial.bytes.length,
    );
    return outline.floor === highest ? trial : undefined;
  };

  // A floor costs a few tenths of a percent, which best effort would rather keep.
  const mayRise = outline.floor === undefined && effort !== 'best';
  return (mayRise && frame.engine.attempt(tryHighest)) || code(outline.floor ?? 0);
}
