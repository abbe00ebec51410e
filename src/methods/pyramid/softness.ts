// The encoder's side of soft contours: how soft a frame's are, and the sharp map behind it.

import library from '#kernels/pyramid';
import { WINDOW_SIDE } from '../../../assembly/methods/pyramid/ramps.js';
import { SharpenField } from '../../../assembly/methods/pyramid/sharpen.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { putGrid, reserveOutputPlane } from '../../runtime/grid.js';
import { putRecord } from '../../runtime/record.js';
import { blur, varianceOf } from './blur.js';
import { BLUR_PASSES } from './format.js';

export const MAX_SOFTNESS = BLUR_PASSES.length;

/** A ramp that is wider than this many pixels is soft. */
const LEAST_WIDTH = 1.35;
/** Ramps that rise less than this many steps a pixel are not measured. */
const LEAST_JUMP = 0.08;
/** A Gaussian blur's sigma for each pixel of ramp width: 1 / sqrt(2 pi). */
const SIGMA_PER_WIDTH = 0.4;
/** The weight of the smoothing in `deblur`, in 1/64, for a blur of variance 1 or more. */
const DAMPING = 10;

function softnessOf(width: number): number {
  if (width < LEAST_WIDTH) return 0;
  const variance = (width * width - 1) * SIGMA_PER_WIDTH * SIGMA_PER_WIDTH;
  const above = BLUR_PASSES.findIndex((_, i) => varianceOf(i + 1) * 1.15 >= variance);
  return above < 0 ? MAX_SOFTNESS : above + 1;
}

/** The softness that the frame's ramps suggest, which is 0 if they are sharp; and their weight in each window. */
export function measureRamps({ engine, grid, plane, links, quantum = 0 }: SourceFrame, step: number) {
  const least = Math.min(Math.ceil(Math.max(LEAST_JUMP * step, 2.5 * quantum)), 2 ** 30);
  const windows = Math.ceil(grid.width / WINDOW_SIDE) * Math.ceil(grid.height / WINDOW_SIDE);
  return engine.scope(() => {
    const weights = engine.allocate(4 * windows);
    const width = engine.load(library).rampWidth(weights, plane, links, putGrid(engine, grid), least);
    return { estimate: softnessOf(width), weights: [...engine.view(Int32Array, weights, windows)] };
  });
}

/** The frame with a jump in the middle of each ramp, for the tracer to follow. It pushes the halves `push` sigmas apart. */
export function sharpened(frame: SourceFrame, softness: number, push: number): Pointer {
  const { engine, grid, plane, links } = frame;
  const output = reserveOutputPlane(engine, grid);
  engine.scope(() => {
    const [once, twice] = [reserveOutputPlane(engine, grid), reserveOutputPlane(engine, grid)];
    blur(frame, once, plane, softness);
    blur(frame, twice, once, softness);
    const planes = putRecord(engine, SharpenField, { plane, once, twice, links });
    engine.load(library).sharpen(output, planes, putGrid(engine, grid), push * Math.sqrt(varianceOf(softness)));
  });
  return output;
}

/**
 * Improves `sharp` in place, towards a plane that is smooth between the contours in `cut` and gives the frame when it
 * is blurred. Each round adds what the blurred plane lacks, then smooths away the ringing.
 */
export function deblur(frame: SourceFrame, cut: Pointer, sharp: Pointer, softness: number, rounds: number): void {
  const { engine, grid, plane } = frame;
  const { addShortfall, smooth } = engine.load(library);
  const count = grid.height * grid.stride;
  const damping = Math.min(Math.ceil(DAMPING * varianceOf(softness)), DAMPING);
  for (let round = 0; round < rounds; round++) {
    engine.scope(() => {
      const work = reserveOutputPlane(engine, grid);
      blur(frame, work, sharp, softness);
      addShortfall(work, sharp, plane, count);
      smooth(sharp, work, cut, count, grid.stride, damping);
    });
  }
}
