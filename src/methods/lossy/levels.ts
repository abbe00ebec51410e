// Between samples of any type, with holes, and the planes of levels that lossy methods code.

import library from '#kernels/lossy';
import { FAR, MARKED, NOT_A_NUMBER } from '../../../assembly/methods/lossy/holes/kinds.js';
import { ALL_CUT, HOLE } from '../../../assembly/runtime/grid.js';
import { ByteReader, ByteWriter } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import { decodeStream, encodeStream } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { LossyFrame, SourceFrame } from '../../runtime/frame.js';
import {
  allocatePlane,
  type Grid,
  gridOf,
  planeBytes,
  putGrid,
  reserveOutputPlane,
  reservePlane,
} from '../../runtime/grid.js';
import { type Header, holeValue, isFloat, SAMPLE_TYPES, sampleBytes } from '../../samples.js';
import type { Samples } from '../../types.js';
import { codeHoles, type HoleCoding, type Holes, loadHoleModel, restoreHoles, survey } from './holes.js';
import { type Range, readRange, scaleOf, writeRange } from './range.js';

/** A frame, and what it takes to turn its levels into samples. */
export interface Canvas extends LossyFrame, Holes {}

export interface Source extends Canvas, SourceFrame {
  samples: Pointer;
  /** How many samples are measurements. */
  measured: number;
  /** The coded range and holes. */
  section: Uint8Array;
}

/** A link mask with only the border cut. */
export function linkFrame(engine: Engine, grid: Grid): Pointer {
  const links = reservePlane(engine, grid, 1);
  planeBytes(engine, grid, links, 1).fill(HOLE | ALL_CUT);
  engine.load(library).linkFrame(links, grid.width, grid.height, grid.stride);
  return links;
}

function canvasOf(engine: Engine, header: Header, grid: Grid, range: Range, kinds: Pointer): Canvas {
  const scale = scaleOf(header.type, range);
  const quantum = isFloat(header.type) ? 0 : scale;
  return { engine, header, grid, range, kinds, links: linkFrame(engine, grid), origin: range.least, scale, quantum };
}

/** In the layout of assembly/methods/lossy/range.ts. */
const putRange = ({ engine, range, scale }: Canvas): Pointer =>
  engine.put(Float64Array.of(range.least, range.greatest, scale));

/** The encoder's side: finds and codes the holes, and scales the samples. */
export function openSource(engine: Engine, header: Header, data: Samples, coding: HoleCoding = {}): Source {
  const kernels = engine.load(library);
  const grid = gridOf(header.width, header.height);
  const { width, height, stride } = grid;
  const samples = engine.put(data);
  const { range, measured, kinds, kindSet } = survey(engine, header, grid, samples);
  const canvas = canvasOf(engine, header, grid, range, kinds);

  const plane = reserveOutputPlane(engine, grid);
  const type = SAMPLE_TYPES.indexOf(header.type);
  const toLevels = isFloat(header.type) ? kernels.floatsToLevels : kernels.integersToLevels;
  toLevels(plane, samples, type, putGrid(engine, grid), putRange(canvas));

  const section = new ByteWriter();
  writeRange(section, header.type, range);
  if (kinds) {
    kernels.cutHoles(canvas.links, kinds, plane, height, stride);
    canvas.holeModel = loadHoleModel(engine, coding);
    const write = () => codeHoles(canvas, kindSet, coding);
    section.bytes(engine.scope(() => encodeStream(engine, width * height + 1024, write)));
  }
  return { ...canvas, plane, samples, measured, section: section.finish() };
}

/** The decoder's side of `openSource`. */
export function openCanvas(engine: Engine, header: Header, section: Uint8Array, coding: HoleCoding = {}): Canvas {
  const grid = gridOf(header.width, header.height);
  const reader = new ByteReader(section);
  const range = readRange(reader, header.type);
  if (reader.remaining === 0) return canvasOf(engine, header, grid, range, 0);

  const kinds = allocatePlane(engine, grid, 1);
  const canvas = { ...canvasOf(engine, header, grid, range, kinds), holeModel: loadHoleModel(engine, coding) };
  const kindSet = decodeStream(engine, reader.rest(), () => codeHoles(canvas, 0, coding));
  const lacksValue =
    (Number.isNaN(holeValue(header)) && (kindSet >> MARKED) & 1) || (range.far === undefined && kindSet >> FAR);
  if (lacksValue || (!isFloat(header.type) && kindSet >> NOT_A_NUMBER))
    throw corrupt('it has a kind of hole that its type lacks');
  engine.load(library).cutHoles(canvas.links, kinds, 0, grid.height, grid.stride);
  return canvas;
}

/** Turns decoded levels into samples, in the arena. Holes come back, and no measurement becomes one. */
export function samplesOf(canvas: Canvas, plane: Pointer): Pointer {
  const { engine, header, grid } = canvas;
  const kernels = engine.load(library);
  const { width, height } = grid;
  const type = SAMPLE_TYPES.indexOf(header.type);
  const samples = engine.reserve(width * height * sampleBytes(header.type));
  const toSamples = isFloat(header.type) ? kernels.levelsToFloats : kernels.levelsToIntegers;
  toSamples(samples, plane, type, putGrid(engine, grid), putRange(canvas));
  restoreHoles(canvas, samples, plane);
  return samples;
}

/** The sum of squared errors, in levels, of the samples that a decoder would make from `plane`. */
export function squaredError(source: Source, plane: Pointer): number {
  const { engine, header, samples, scale } = source;
  const kernels = engine.load(library);
  const [type, count] = [SAMPLE_TYPES.indexOf(header.type), header.width * header.height];
  return engine.scope(() => {
    const copy = samplesOf(source, plane);
    return isFloat(header.type)
      ? kernels.floatError(samples, copy, type, count, scale)
      : kernels.integerError(samples, copy, type, count) * scale * scale;
  });
}
