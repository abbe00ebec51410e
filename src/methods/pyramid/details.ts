// Codes a plane through the pyramid of a link mask. Other methods use it for base layers and residuals.

import library from '#kernels/pyramid';
import { NOTES, SLOPES_X, SLOPES_Y, STATES } from '../../../assembly/methods/pyramid/tier.js';
import { coderOf, decodeStream, encodeStream, tryEncodeStream } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { clearMargins, reserveOutputPlane, reservePlane } from '../../runtime/grid.js';
import { lazy } from '../../runtime/library.js';
import { unpackNetwork } from '../../runtime/network.js';
import type { Effort } from '../../types.js';
import { DETAIL_NETWORK } from './network.generated.js';
import { blur, varianceOf } from './softness.js';
import { averageTiers, buildTiers, type Tier } from './tiers.js';

export interface DetailSurface extends Surface {
  /** The levels between two integer samples, or 0. */
  quantum?: number;
}

export interface DetailOptions {
  /** A plane that both sides have. Only the difference from it is coded. */
  prediction?: Pointer;
  /** The links before any contour was cut, along which a soft map is blurred. */
  uncut?: Pointer;
  /** The detail network. Methods that borrow the pyramid leave it out, and get revision 1's. */
  network?: Uint8Array;
  /** For training: where to record the network's examples. */
  exampleLog?: Pointer;
}

/** What the stream says before its roots. */
interface Setup {
  /** The step is 2^(stepCode / 32) levels. */
  stepCode: number;
  /** Picks a ROUGHNESS. */
  sensitivity: number;
  /** How much the decoder blurs the result. */
  softness: number;
  /** One of FLOORS, or 0 for none. */
  floor: number;
}

/** The scales that the lowest tier can have instead of 0, the pixels' own. */
export const FLOORS = [2, 3];
const STEP_CODE_BITS = 10;
const STEP_CODES_PER_OCTAVE = 32;
/** For each sensitivity: the roughness, in steps, that activates a cell. Active cells cost time, and are predicted better. */
const ROUGHNESS = [4, 2, 0.6, 0.1];
const SENSITIVITY = { fast: 0, normal: 1, best: 3 };
/** For each scale: the share of that roughness that it takes. In the tiers above, every cell is active. */
const LENIENCE = [1, 1, 1, 1, 0.5, 0.125];
/** How much coarser a tier's step is for each unit of a final blur's variance, over the area of the tier's cells. */
const DULLING = 12;
/** The squared error, in steps, that one bit is worth. */
export const ERROR_PER_BIT = 0.09;
/** The detail, in steps, that is worth signalling a quiet cell for. */
const NOTABLE = 1.3;
const MAX_THRESHOLD = 2 ** 28;

export const detailNetwork = /* @__PURE__ */ lazy(() => unpackNetwork(DETAIL_NETWORK));

const threshold = (levels: number): number => Math.min(Math.ceil(levels), MAX_THRESHOLD);

const stepOf = (engine: Engine, { stepCode }: Setup): number => coderOf(engine).exp2(stepCode / STEP_CODES_PER_OCTAVE);

function codeSetup(engine: Engine, { stepCode, sensitivity, softness, floor }: Setup): Setup {
  const { codeBits } = coderOf(engine);
  return {
    stepCode: codeBits(stepCode, STEP_CODE_BITS),
    sensitivity: codeBits(sensitivity, 2),
    softness: codeBits(Math.sign(softness), 1) ? codeBits(softness, 4) : 0,
    floor: codeBits(Math.sign(floor), 1) ? FLOORS[codeBits(FLOORS.indexOf(floor), 1)] : 0,
  };
}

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
  const network = engine.put(options.network ?? detailNetwork());
  const scratch = engine.reserve(kernels.detailScratchBytes());
  kernels.startDetails(network, scratch, quantum, ERROR_PER_BIT * slack * slack, options.exampleLog ?? 0);
  kernels.startRoots(step, options.prediction ? 1 : 0);
  for (const tier of tiers.slice(1)) tier.addArray(STATES, 1, 0).addArray(NOTES, 4, 0);

  const signalCounters = engine.allocate(kernels.signalCounterBytes());
  kernels.codeRoots(tiers[tiers.length - 1].address, step);
  for (let k = tiers.length - 1; k > 0; k--) {
    engine.scope(() => {
      const [coarse, fine] = [tiers[k].addArray(SLOPES_X, 4).addArray(SLOPES_Y, 4).address, tiers[k - 1].address];
      const side = 1 << tiers[k].scale;
      // A blur will remove much of the finer tiers' details, so they get a coarser step.
      const coarsening = 1 + (DULLING * varianceOf(setup.softness)) / (side * side);
      const tierStep = step * coarsening;
      const rough = threshold(((LENIENCE[tiers[k].scale] ?? 0) * ROUGHNESS[setup.sensitivity] * tierStep) / side);
      kernels.slopeCells(coarse, rough);
      kernels.slopeRecords(coarse, rough);
      if (tiers[k].scale === setup.floor) return kernels.paintFloor(coarse, fine);
      kernels.expandCells(coarse, fine);
      kernels.expandRecords(coarse, fine);
      kernels.codeRoots(fine, step);
      if (aim !== undefined) {
        const notable = NOTABLE * aim * coarsening;
        kernels.noteCells(coarse, fine, threshold((4 * notable) / side));
        kernels.noteRecords(coarse, fine, notable * notable);
      }
      kernels.codeTier(coarse, fine, tierStep, 1 - 1 / coarsening, signalCounters);
    });
  }
}

/** The dense kernels leave arbitrary levels in the holes, the padding and the margins, so those are cleared. */
function finish(surface: Surface, plane: Pointer, { softness }: Setup, { uncut, prediction }: DetailOptions): void {
  const { engine, grid, links } = surface;
  const kernels = engine.load(library);
  const count = grid.height * grid.stride;
  kernels.clearHoles(plane, links, count);
  clearMargins(engine, grid, plane);
  blur({ ...surface, links: uncut ?? links }, plane, softness);
  if (prediction) kernels.combine(plane, prediction, plane, 1, links, count);
}

/** With zeros in the holes, the padding and the margins. */
export function residualOf({ engine, grid, links }: Surface, plane: Pointer, prediction: Pointer): Pointer {
  const residual = reserveOutputPlane(engine, grid);
  engine.load(library).combine(residual, plane, prediction, -1, links, grid.height * grid.stride);
  return residual;
}

function stepCodeOf(engine: Engine, step: number): number {
  const code = Math.round(coderOf(engine).log2(Math.max(step, 1)) * STEP_CODES_PER_OCTAVE);
  return Math.min(code, (1 << STEP_CODE_BITS) - 1);
}

/** Returns the bytes, and the plane that `decodeDetails` makes of them, with 0 in holes. `step` is in levels. */
export function encodeDetails(
  surface: DetailSurface,
  plane: Pointer,
  step: number,
  options: DetailOptions & { effort: Effort; softness?: number; floor?: number },
): { bytes: Uint8Array; plane: Pointer } {
  const { engine, grid } = surface;
  const output = reservePlane(engine, surface.grid);
  const bytes = engine.scope(() => {
    const tiers = buildTiers(surface, output, options.floor);
    averageTiers(engine, tiers, options.prediction ? residualOf(surface, plane, options.prediction) : plane);
    const setup = {
      stepCode: stepCodeOf(engine, step),
      sensitivity: SENSITIVITY[options.effort],
      softness: options.softness ?? 0,
      floor: options.floor ?? 0,
    };
    const write = () => codeTiers(surface, tiers, codeSetup(engine, setup), options, Math.max(step, 1));
    // A byte a pixel is nearly always plenty. Noise at the finest step takes up to four.
    const pixels = grid.width * grid.height;
    const coded =
      engine.attempt(() => tryEncodeStream(engine, pixels + 1024, write)) ??
      encodeStream(engine, 7 * pixels + 1024, write);
    finish(surface, output, setup, options);
    return coded;
  });
  return { bytes, plane: output };
}

export function decodeDetails(surface: DetailSurface, bytes: Uint8Array, options: DetailOptions = {}): Pointer {
  const { engine } = surface;
  const output = reservePlane(engine, surface.grid);
  engine.scope(() =>
    decodeStream(engine, bytes, () => {
      const setup = codeSetup(engine, { stepCode: 0, sensitivity: 0, softness: 0, floor: 0 });
      codeTiers(surface, buildTiers(surface, output, setup.floor), setup, options);
      finish(surface, output, setup, options);
    }),
  );
  return output;
}
