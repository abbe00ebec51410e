// One pass of the encoder: the base, each layer of contours that improves the map, and a residual if that pays.

import library from '#kernels/diffusion';
import { SPAN } from '../../../assembly/methods/diffusion/format.js';
import { PROFILE_SPAN_BYTES } from '../../../assembly/methods/diffusion/profile.js';
import { ByteWriter } from '../../container/bytes.js';
import { framedLength } from '../../container/parts.js';
import type { Payload } from '../../container/picture.js';
import { countChains, encodeContours, reserveChains } from '../../contours/index.js';
import { encodeStream } from '../../runtime/coder.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { planeBytes, reservePlane } from '../../runtime/grid.js';
import type { Attempt } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import type { Revision, Settings } from '../method.js';
import { encodeDetails } from '../pyramid/details.js';
import { sideStepCode, sideStepOf, writeLayer } from './layers.js';
import { type Outline, outlineOf } from './outline.js';
import { codeSides, diffuseSketch, type Sketch, saveSketch, startSketch } from './sketch.js';

/** The steps of the base and of the levels beside contours, in those of the residual. */
const BASE_STEP = 4;
const SIDE_STEP = 0.6;
/** In levels. The sums that choose pieces would drown a finer one in their rounding. */
const LEAST_SIDE_STEP = 256;
/** The share of the error that a layer of contours must remove. It is enough to survive rounding to samples. */
const LEAST_LAYER_GAIN = 0.02;
/** The squared error, in steps, that each byte of the residual must remove. */
const LEAST_RESIDUAL_GAIN = 0.3;
/** About what the signature, the header and the framing add to the base. */
const BASE_OVERHEAD = 20;
/** Each doubles the base's step. */
const MAX_BASE_RETRIES = 3;
/** More than the two pieces beside one span can take. */
const SPAN_CAPACITY = 64;

interface Job extends Outline {
  step: number;
  settings: Settings;
  /** Where the decoder's levels go. */
  output: Pointer;
}

function errorOf({ engine, grid, plane, links }: SourceFrame, decoded: Pointer): number {
  return engine.load(library).squaredError(plane, decoded, links, grid.height * grid.stride);
}

/** Codes the chains from `first` up to `end` and the levels beside them, and adds both to the sketch. */
function encodeLayer(job: Job, sketch: Sketch, first: number, end: number): Uint8Array {
  const { engine, grid } = sketch;
  return engine.scope(() => {
    const chosen = reserveChains(engine, grid);
    engine.load(library).copyChains(chosen, job.chains, first, end);
    const contours = encodeContours(sketch, chosen, job.settings);
    const { chains, edgels } = countChains(engine, chosen);
    const spans = chains + Math.ceil(edgels / SPAN);
    const profile = engine.reserve(PROFILE_SPAN_BYTES * spans);
    const write = () => codeSides(sketch, contours.chains, job.frame.plane, profile);
    return writeLayer({ contours: contours.bytes, levels: encodeStream(engine, SPAN_CAPACITY * spans, write) });
  });
}

/** Leaves the map in the output. A layer that would not improve it is taken back, and its chains join the next. */
function encodeContourLayers(job: Job, sketch: Sketch): { layers: Uint8Array[]; error: number } {
  const { engine, grid } = sketch;
  const keep = (plane: Pointer) => planeBytes(engine, grid, job.output).set(planeBytes(engine, grid, plane));
  const layers: Uint8Array[] = [];
  let error = errorOf(job.frame, sketch.base);
  let first = 0;
  keep(sketch.base);
  for (const end of job.layerEnds) {
    engine.scope(() => {
      const undo = saveSketch(sketch);
      const layer = encodeLayer(job, sketch, first, end);
      const diffused = reservePlane(engine, grid);
      diffuseSketch(sketch, diffused);
      const newError = errorOf(job.frame, diffused);
      if (newError >= (1 - LEAST_LAYER_GAIN) * error) return undo();
      keep(diffused);
      layers.push(layer);
      [error, first] = [newError, end];
    });
  }
  return { layers, error };
}

function encodeOnBase(job: Job, baseStep: number): Required<Omit<Payload, 'color'>> {
  const { frame, step, settings, output } = job;
  const { engine, grid } = frame;
  const sideCode = sideStepCode(Math.max(SIDE_STEP * step, LEAST_SIDE_STEP));
  const base = encodeDetails(frame, job.baseTarget, baseStep, settings);
  const sketch = startSketch(frame, base.plane, sideStepOf(sideCode));
  const { layers, error } = encodeContourLayers(job, sketch);

  const surface = { ...frame, links: sketch.links };
  const residual = encodeDetails(surface, frame.plane, step, { ...settings, prediction: output });
  const last = writeLayer({ contours: new Uint8Array(0), levels: residual.bytes });
  if (error - errorOf(frame, residual.plane) > LEAST_RESIDUAL_GAIN * step * step * framedLength(last.length)) {
    layers.push(last);
    planeBytes(engine, grid, output).set(planeBytes(engine, grid, residual.plane));
  }
  return { sections: [new ByteWriter().u8(sideCode).bytes(base.bytes).finish()], layers };
}

/** The base is made coarser until it takes at most half of the bytes, unless its framing alone is most of it. */
function encodePass(frame: SourceFrame, step: number, settings: Settings): Attempt {
  const { engine, grid } = frame;
  const job = { ...outlineOf(frame, step, settings), step, settings, output: reservePlane(engine, grid) };
  for (let retries = 0; ; retries++) {
    const payload = engine.scope(() => encodeOnBase(job, BASE_STEP * step * (1 << retries)));
    const baseBytes = payload.sections[0].length;
    const layerBytes = payload.layers.reduce((sum, { length }) => sum + framedLength(length), 0);
    const isLight = baseBytes + BASE_OVERHEAD <= layerBytes || baseBytes < BASE_OVERHEAD / 2;
    if (isLight || retries === MAX_BASE_RETRIES) return { payload, plane: job.output };
  }
}

export const diffusionEncoder = (revision: Revision) =>
  lossyEncoder(revision, (frame, settings) => (step) => encodePass(frame, step, settings));
