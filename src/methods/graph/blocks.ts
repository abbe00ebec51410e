// The graph method's own section: the quantiser step, the blocks, and the strength of the filter that follows them.

import library from '#kernels/graph';
import { JobField } from '../../../assembly/methods/graph/tree.js';
import { MAX_LEVEL } from '../../../assembly/runtime/grid.js';
import { coderOf } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { copyPlane, putGrid, reservePlane } from '../../runtime/grid.js';
import { putRecord } from '../../runtime/record.js';
import { FILTER_LIMIT, ROUNDS, STEP_BITS, STRENGTH_BITS } from './format.js';

const stepOf = (code: number): number => ((64 + (code & 63)) * ((1 << (code >> 6)) >>> 0)) / 64;

/** The code of the largest step up to this one, or else of the smallest. */
function stepCodeOf(step: number): number {
  let code = 0;
  for (let bit = 1 << (STEP_BITS - 1); bit > 0; bit >>= 1) if (stepOf(code + bit) <= step) code += bit;
  return code;
}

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
  const record = putGrid(engine, grid);
  let [from, to, done] = [plane, reservePlane(engine, grid), 0];
  return (strength) => {
    for (; strength > 0 && done < ROUNDS[strength - 1]; done++) {
      engine.load(library).smoothLevels(from, to, links, record, limit);
      [from, to] = [to, from];
    }
    return from;
  };
}

/** The last strength that lowers the error. */
function chooseStrength(surface: Surface, plane: Pointer, step: number, original: Original): number {
  const { engine, grid, links } = surface;
  const filter = filterOf(surface, copyPlane(engine, grid, plane), step);
  let least = Number.POSITIVE_INFINITY;
  for (let strength = 0; strength <= ROUNDS.length; strength++) {
    const filtered = filter(strength);
    const error = engine
      .load(library)
      .roundedError(original.plane, filtered, links, putGrid(engine, grid), original.quantum);
    if (error >= least) return strength - 1;
    least = error;
  }
  return ROUNDS.length;
}

/** Writes the open stream if there is an `original`, and otherwise reads it. Returns the decoded levels. */
export function codeBlocks(surface: Surface, workspace: Pointer, original?: Original): Pointer {
  const { engine, grid, links } = surface;
  const { codeBits } = coderOf(engine);
  const step = stepOf(codeBits(original ? stepCodeOf(original.step) : 0, STEP_BITS));
  const plane = reservePlane(engine, grid);
  const kernels = engine.load(library);
  const choices = engine.reserve(kernels.choicesBytes(grid.height, grid.stride));
  const { plane: source = 0, modes = 0 } = original ?? {};
  const job = putRecord(engine, JobField, { source, decoded: plane, links, choices, modes });
  kernels.codeFrame(workspace, job, putGrid(engine, grid), step);
  const strength = original ? engine.scope(() => chooseStrength(surface, plane, step, original)) : 0;
  return filterOf(surface, plane, step)(codeBits(strength, STRENGTH_BITS));
}
