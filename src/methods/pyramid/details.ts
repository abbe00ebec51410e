// Codes a plane through the pyramid of a link mask. Other methods use it for base layers and residuals.

import library from '#kernels/pyramid';
import { NOTES, SLOPES_X, SLOPES_Y, STATES } from '../../../assembly/methods/pyramid/tier.js';
import { decodeStream, encodeStream, tryEncodeStream } from '../../runtime/coder.js';
import type { Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { clearMargins, reserveOutputPlane, reservePlane } from '../../runtime/grid.js';
import type { Effort } from '../../types.js';
import { blur, varianceOf } from './blur.js';
import { applyFilter, codeFilterSettings, type Decoded, markTiles, runFilter } from './filter.js';
import { ROUGHNESS, ROUGHNESS_SHARES } from './format.js';
import { chooseFilter, type FilterTrial } from './gains.js';
import { type DetailModel, FIRST_DETAIL_MODEL } from './model.js';
import { codeSetup, putModel, type Setup, stepCodeOf, stepOf } from './setup.js';
import { averageTiers, buildTiers, type Tier } from './tiers.js';

export interface DetailSurface extends Surface {
  /** The levels between two integer samples, or 0. */
  quantum?: number;
}

export interface DetailOptions {
  /** Methods that borrow the pyramid leave it out, and get revision 1's. */
  model?: DetailModel;
  /** A plane that both sides have. Only the difference from it is coded. */
  prediction?: Pointer;
  /** The links before any contour was cut, along which a soft map is blurred. */
  uncut?: Pointer;
}

export interface DetailChoices {
  effort: Effort;
  /** The model's alternative networks, if it has any. */
  takesAlternative?: boolean;
  /** By default, that of the effort. */
  sensitivity?: number;
  softness?: number;
  floor?: number;
  /** Without it, the plane is not filtered. */
  filter?: FilterTrial;
}

const SENSITIVITY = { fast: 0, normal: 1, best: 3 };
/** The squared error, in steps, that one bit is worth. */
export const ERROR_PER_BIT = 0.09;
/** Where nearly every cell is active, a detail also improves the predictions below it, so its bits count for less. */
const THOROUGH_THRIFT = 0.8;
/** The detail, in steps, that is worth signalling a quiet cell for. */
const NOTABLE = 1.3;
const MAX_THRESHOLD = 2 ** 28;
const PIXELS_BETWEEN_CHECKS = 2 ** 20;

const threshold = (levels: number): number => Math.min(Math.ceil(levels), MAX_THRESHOLD);

/** Predicts tier by tier from the top, and codes what each prediction lacks. `aim` is the encoder's exact step. */
function codeTiers(
  surface: DetailSurface,
  tiers: readonly Tier[],
  setup: Setup,
  options: DetailOptions,
  aim?: number,
): void {
  const { engine, quantum = 0 } = surface;
  const kernels = engine.load(library);
  const step = stepOf(engine, setup);
  const slack = (aim ?? step) / step;
  const { model = FIRST_DETAIL_MODEL } = options;
  const tierSteps = setup.sensitivity === SENSITIVITY.best ? model.tierSteps : undefined;
  kernels.startDetails(
    putModel(engine, model, setup),
    engine.reserve(kernels.detailScratchBytes()),
    quantum,
    ERROR_PER_BIT * slack * slack * (tierSteps ? THOROUGH_THRIFT : 1),
  );
  kernels.startRoots(step, options.prediction ? 1 : 0);
  for (const tier of tiers.slice(1)) tier.addArray(STATES, 1, 0).addArray(NOTES, 4, 0);

  kernels.codeRoots(tiers[tiers.length - 1].address, step);
  for (let k = tiers.length - 1; k > 0; k--) {
    engine.scope(() => {
      const [coarse, fine] = [tiers[k].addArray(SLOPES_X, 4).addArray(SLOPES_Y, 4).address, tiers[k - 1].address];
      const { scale } = tiers[k];
      const side = 1 << scale;
      // A blur will remove much of the finer tiers' details, so they get a coarser step.
      const coarsening = 1 + (model.dulling * varianceOf(setup.softness)) / (side * side);
      const tierStep = step * coarsening * (tierSteps?.[Math.min(scale, tierSteps.length) - 1] ?? 1);
      const rough = threshold(((ROUGHNESS_SHARES[scale - 1] ?? 0) * ROUGHNESS[setup.sensitivity] * tierStep) / side);
      kernels.slopeCells(coarse, rough);
      kernels.slopeRecords(coarse, rough);
      if (scale === setup.floor) return kernels.paintFloor(coarse, fine);
      kernels.expandCells(coarse, fine);
      kernels.expandRecords(coarse, fine);
      kernels.codeRoots(fine, step);
      if (aim !== undefined) {
        const notable = NOTABLE * aim * coarsening;
        kernels.noteCells(coarse, fine, threshold((4 * notable) / side));
        kernels.noteRecords(coarse, fine, notable * notable);
      }
      kernels.codeTier(coarse, fine, tierStep, 1 - 1 / coarsening);
    });
  }
}

/** The dense kernels leave arbitrary levels in the holes, the padding and the margins, so those are cleared. */
function finish(surface: Surface, plane: Pointer, setup: Setup, options: DetailOptions): Decoded {
  const { engine, grid, links } = surface;
  const { uncut = links, prediction } = options;
  const kernels = engine.load(library);
  const count = grid.height * grid.stride;
  clearMargins(engine, grid, plane);
  if (setup.softness > 0) blur({ ...surface, links: uncut }, plane, plane, setup.softness);
  for (let first = 0; first < count && (prediction || setup.softness === 0); first += PIXELS_BETWEEN_CHECKS) {
    engine.checkDeadline();
    const [at, length] = [plane + 4 * first, Math.min(count - first, PIXELS_BETWEEN_CHECKS)];
    if (prediction) kernels.combine(at, prediction + 4 * first, at, 1, links + first, length);
    else kernels.clearHoles(at, links + first, length);
  }
  return { engine, grid, links, uncut, plane, step: stepOf(engine, setup) };
}

/** With zeros in the holes, the padding and the margins. */
function residualOf({ engine, grid, links }: Surface, plane: Pointer, prediction: Pointer): Pointer {
  const residual = reserveOutputPlane(engine, grid);
  engine.load(library).combine(residual, plane, prediction, -1, links, grid.height * grid.stride);
  return residual;
}

/** Returns the bytes, and the plane that `decodeDetails` makes of them, with 0 in holes. `step` is in levels. */
export function encodeDetails(
  surface: DetailSurface,
  plane: Pointer,
  step: number,
  options: DetailOptions & DetailChoices,
): { bytes: Uint8Array; plane: Pointer } {
  const { engine, grid } = surface;
  const { effort, sensitivity = SENSITIVITY[effort], softness = 0, floor = 0, prediction, filter, model } = options;
  const { takesAlternative = false } = options;
  const setup = { takesAlternative, stepCode: stepCodeOf(engine, step), sensitivity, softness, floor };
  const output = reservePlane(engine, grid);
  const write = () => {
    engine.scope(() => {
      const tiers = buildTiers(surface, output, floor);
      averageTiers(engine, tiers, prediction ? residualOf(surface, plane, prediction) : plane);
      codeTiers(surface, tiers, codeSetup(engine, model, setup), options, Math.max(step, 1));
    });
    const decoded = finish(surface, output, setup, options);
    if (!model?.filters) return;
    const chosen = filter && chooseFilter(decoded, model.filters, filter, ERROR_PER_BIT * step * step);
    codeFilterSettings(engine, chosen?.settings);
    if (chosen) applyFilter(decoded, chosen.tiles, chosen.settings.gains);
  };
  // A byte a pixel is nearly always plenty. Noise at the finest step takes up to four.
  const pixels = grid.width * grid.height;
  const bytes =
    engine.scope(() => tryEncodeStream(engine, pixels + 1024, write)) ??
    engine.scope(() => encodeStream(engine, 7 * pixels + 1024, write));
  return { bytes, plane: output };
}

export function decodeDetails(surface: DetailSurface, bytes: Uint8Array, options: DetailOptions = {}): Pointer {
  const { engine, grid } = surface;
  const output = reservePlane(engine, grid);
  const read = () => {
    const setup = codeSetup(engine, options.model);
    engine.scope(() => codeTiers(surface, buildTiers(surface, output, setup.floor), setup, options));
    const decoded = finish(surface, output, setup, options);
    const networks = options.model?.filters;
    const settings = networks && codeFilterSettings(engine);
    if (!settings) return;
    const tiles = runFilter(decoded, markTiles(decoded, settings.reach), networks, settings.kind);
    applyFilter(decoded, tiles, settings.gains);
  };
  engine.scope(() => decodeStream(engine, bytes, read));
  return output;
}
