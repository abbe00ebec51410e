// The graph method's own section: the quantiser step, the blocks, and the strength of the filter that follows them.

import library from '#kernels/graph';
import { MAX_LEVEL } from '../../../assembly/runtime/grid.js';
import { coderOf } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { copyPlane, reservePlane } from '../../runtime/grid.js';

/** A step's code is its octave, then six bits under its leading 1. */
const STEP_BITS = 11;
const stepOf = (code: number): number => ((64 + (code & 63)) * ((1 << (code >> 6)) >>> 0)) / 64;

/** The code of the largest step up to this one, or else of the smallest. */
function stepCodeOf(step: number): number {
  let code = 0;
  for (let bit = 1 << (STEP_BITS - 1); bit > 0; bit >>= 1) if (stepOf(code + bit) <= step) code += bit;
  return code;
}

/** The filter's rounds at each strength. */
const ROUNDS = [0, 1, 2, 3, 5, 8, 12, 18];
const STRENGTH_BITS = 3;
/** The most that one neighbour counts for, in steps. More smooths seams further; less spares edges with no contour. */
const FILTER_LIMIT = 1 / 8;

/** What only the encoder has. */
export interface Original {
  plane: Pointer;
  step: number;
  /** How many ways of predicting a block to try. */
  modes: number;
  quantum: number;
}

export function reserveWorkspace(engine: Engine): Pointer {
  const kernels = engine.load(library);
  const workspace = engine.reserve(kernels.workspaceBytes());
  kernels.clearWorkspace(workspace);
  return workspace;
}

/** Returns a function that filters `plane` on to a greater strength, and gives the plane that holds the result. */
function filterOf({ engine, grid, links }: Surface, plane: Pointer, step: number): (strength: number) => Pointer {
  const limit = Math.min(Math.floor(FILTER_LIMIT * step), MAX_LEVEL);
  let [from, to, done] = [plane, reservePlane(engine, grid), 0];
  return (strength) => {
    for (; done < ROUNDS[strength]; done++) {
      engine.load(library).smoothLevels(from, to, links, grid.width, grid.height, grid.stride, limit);
      [from, to] = [to, from];
    }
    return from;
  };
}

/** The last strength that lowers the error. */
function chooseStrength(surface: Surface, plane: Pointer, step: number, original: Original): number {
  const { engine, grid, links } = surface;
  const { width, height, stride } = grid;
  const filter = filterOf(surface, copyPlane(engine, grid, plane), step);
  let least = Number.POSITIVE_INFINITY;
  for (let strength = 0; strength < ROUNDS.length; strength++) {
    const filtered = filter(strength);
    const error = engine
      .load(library)
      .roundedError(original.plane, filtered, links, width, height, stride, original.quantum);
    if (error >= least) return strength - 1;
    least = error;
  }
  return ROUNDS.length - 1;
}

/** Writes the open stream if there is an `original`, and otherwise reads it. Returns the decoded levels. */
export function codeBlocks(surface: Surface, workspace: Pointer, original?: Original): Pointer {
  const { engine, grid, links } = surface;
  const { width, height, stride } = grid;
  const { codeBits } = coderOf(engine);
  const step = stepOf(codeBits(original ? stepCodeOf(original.step) : 0, STEP_BITS));
  const plane = reservePlane(engine, grid);
  const choices = engine.reserve(Math.ceil(height / 4) * (stride / 4));
  const { plane: source = 0, modes = 0 } = original ?? {};
  engine.load(library).codeFrame(workspace, source, plane, links, choices, width, height, stride, step, modes);
  const strength = original ? engine.scope(() => chooseStrength(surface, plane, step, original)) : 0;
  return filterOf(surface, plane, step)(codeBits(strength, STRENGTH_BITS));
}
