// The two stages of the pyramid's encoder: an outline of the frame, and the details within it.

import { LEDGER_ENTRY_BYTES } from '../../../assembly/contours/trace.js';
import { maxChains } from '../../contours/chains.js';
import { encodeContours, findContours } from '../../contours/index.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { copyPlane } from '../../runtime/grid.js';
import type { Effort } from '../../types.js';
import type { Settings } from '../method.js';
import { encodeDetails } from './details.js';
import { DEEP_FILTER, SHARP_FILTER, SOFT_FILTER } from './filter.js';
import { chooseFloor } from './floor.js';
import { FLOORS } from './format.js';
import type { FilterTrial } from './gains.js';
import { pruneChains } from './prune.js';
import type { PyramidFormat } from './revisions.js';
import { deblur, sharpened } from './softness.js';
import { softTuning } from './tuning.js';

/** What a frame's contours are like. */
export interface Character {
  softness: number;
  /** They may be ramps even where no blur pays. */
  hasRamps: boolean;
  /** Multiplies the usual keenness of the tracer. */
  keenness?: number;
  /** Revision 1's detail network was trained on sharp maps alone, and may suit one better. */
  takesAlternative?: boolean;
  /** The full move network, where the effort would take the light one. */
  takesFullMoves?: boolean;
}

export const SHARP: Character = { softness: 0, hasRamps: false };

/** All that the encoder decides before the details. */
export interface Outline extends Character {
  /** Undefined until the first pass has chosen it. */
  floor?: number;
  contours: Uint8Array;
  /** The links with the contours cut, and the levels to code along them. */
  links: Pointer;
  plane: Pointer;
}

/** Trials weed out the chains that do not pay, so more can be traced. */
const KEENNESS_BEFORE_PRUNING = 2;
/** A pixel on the wrong side of a sharp contour costs the pyramid less than the tracer reckons. */
const PRECISION = 0.63;
/** At normal effort, ramps are worth more active cells than sharp contours are. */
const SENSITIVITY_TO_RAMPS = 2;
/** The share of a stream's bytes that the details below its floor may be worth. On ramps, the filter makes up for most. */
const FLOOR_ALLOWANCE = { tight: 0.02, loose: 0.15 };

export function outlineOf(
  format: PyramidFormat,
  frame: SourceFrame,
  step: number,
  settings: Settings,
  character: Character,
): Outline {
  const { softness } = character;
  const { engine, grid } = frame;
  const links = copyPlane(engine, grid, frame.links, 1);
  const soft = softness > 0 ? softTuning(engine, step, softness, character.keenness) : undefined;
  const sharp = soft ? { ...frame, plane: sharpened(frame, softness, soft.push) } : frame;
  const usesPapers = settings.contourModel === 'von-mises' || Boolean(settings.contourApproximation);
  const prunes = settings.effort === 'best' && softness === 0 && !usesPapers;
  const [networks, prefersFull] = [format.moves, character.takesFullMoves];
  const outline = (): Outline => {
    const ledger = prunes ? engine.reserve(LEDGER_ENTRY_BYTES * maxChains(grid)) : undefined;
    const tracing = soft?.tracing ?? {
      keenness: (character.keenness ?? 1) * (prunes ? KEENNESS_BEFORE_PRUNING : 1),
      precision: PRECISION,
    };
    const found = findContours(sharp, step, settings, { ...tracing, ledger, networks, prefersFull });
    const chains = ledger ? pruneChains(frame, found.chains, ledger, step, format.details) : found.chains;
    const { bytes } = encodeContours({ ...frame, links }, chains, { ...settings, networks, prefersFull });
    return { ...character, contours: bytes, links, plane: found.plane };
  };
  // Approximation makes a plane of its own, which has to stay.
  const result = settings.contourApproximation ? outline() : engine.scope(outline);
  if (soft) deblur(frame, links, result.plane, softness, soft.rounds);
  return result;
}

/** Normal effort filters only ramps, and only where that is quick. */
function filterTrialOf(original: Pointer, effort: Effort, { softness, hasRamps }: Character): FilterTrial | undefined {
  if (effort === 'best')
    return { original, kinds: softness > 0 ? [DEEP_FILTER] : [SHARP_FILTER, DEEP_FILTER], reach: 1, maxShare: 1 };
  return hasRamps ? { original, kinds: [SOFT_FILTER], reach: 0, maxShare: 0.45 } : undefined;
}

export function detailsOf(
  format: PyramidFormat,
  frame: SourceFrame,
  step: number,
  { effort, baseFloor, isHurried }: Settings,
  outline: Outline,
) {
  const { links, plane, softness, hasRamps, contours } = outline;
  const model = format.details;
  const sensitivity = hasRamps && effort === 'normal' ? SENSITIVITY_TO_RAMPS : undefined;
  const filter =
    model.filters && baseFloor === undefined && !isHurried ? filterTrialOf(frame.plane, effort, outline) : undefined;
  const choices = {
    model,
    takesAlternative: outline.takesAlternative,
    effort,
    sensitivity,
    softness,
    uncut: frame.links,
  };
  const code = (floor: number, filter?: FilterTrial) =>
    encodeDetails({ ...frame, links }, plane, step, { ...choices, floor, filter });
  const tryHighest = () => {
    const highest = Math.max(...FLOORS);
    const trial = code(highest);
    const target = softness > 0 ? frame.plane : plane;
    const allowance =
      (isHurried || hasRamps ? FLOOR_ALLOWANCE.loose : FLOOR_ALLOWANCE.tight) * (contours.length + trial.bytes.length);
    outline.floor = chooseFloor(frame, target, trial.plane, step, allowance);
    return outline.floor === highest && !filter ? trial : undefined;
  };

  if (baseFloor !== undefined) return code(baseFloor);
  // A floor costs up to a percent, which best effort would rather keep.
  const mayRise = outline.floor === undefined && effort !== 'best';
  return (mayRise && frame.engine.attempt(tryHighest)) || code(outline.floor ?? 0, filter);
}
