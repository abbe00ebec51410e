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
  putPlane,
  reserveOutputPlane,
  reservePlane,
} from '../../runtime/grid.js';
import { type Header, holeValue, isFloat, SAMPLE_TYPES, sampleBytes } from '../../samples.js';
import type { Samples } from '../../types.js';
import { BYTE_RANGE, neighborsOf, type Range, readRange, scaleOf, writeRange } from './range.js';

/** A frame, and what it takes to turn its levels into samples. */
export interface Canvas extends LossyFrame {
  header: Header;
  range: Range;
  /** The kind of each pixel's hole, or 0 if the frame has none. */
  kinds: Pointer;
}

export interface Source extends Canvas, SourceFrame {
  samples: Pointer;
  /** How many samples are measurements. */
  measured: number;
  /** The coded range and holes. */
  section: Uint8Array;
}

/** The set of kinds in a frame without holes. */
const NO_HOLES = 1;
/** A float this many spans beyond all the others is set aside, so that it does not use up their levels. */
const FAR_GAP = 16;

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

function codeHoles(engine: Engine, grid: Grid, kinds: Pointer, kindSet: number, earlier?: Uint8Array): number {
  const kernels = engine.load(library);
  return engine.scope(() => {
    const before = earlier ? putPlane(engine, grid, earlier, 1) : 0;
    const model = engine.allocate(kernels.maskModelBytes());
    return kernels.codeHoles(kinds, before, grid.width, grid.height, grid.stride, kindSet, model);
  });
}

/** A frame's holes, as context for those of the next. */
export function rememberHoles({ engine, grid, kinds }: Canvas): Uint8Array | undefined {
  return kinds ? planeBytes(engine, grid, kinds, 1).slice() : undefined;
}

function survey(engine: Engine, header: Header, grid: Grid, samples: Pointer) {
  const { width, height, stride } = grid;
  const invalid = holeValue(header);
  if (header.type === 'u8' && Number.isNaN(invalid))
    return { range: BYTE_RANGE, measured: width * height, kinds: 0, kindSet: NO_HOLES };
  const kinds = allocatePlane(engine, grid, 1);
  const results = engine.reserve(32);
  const find = (far: number) =>
    engine
      .load(library)
      .findHoles(samples, SAMPLE_TYPES.indexOf(header.type), invalid, far, kinds, width, height, stride, results);
  const kindSet = find(Number.NaN);
  const [least, greatest, measured, second] = engine.view(Float64Array, results, 4);
  if (isFloat(header.type) && second > least && greatest - second > FAR_GAP * (second - least)) {
    return { range: { least, greatest: second, far: greatest }, measured, kinds, kindSet: find(greatest) };
  }
  const range = header.type === 'u8' ? BYTE_RANGE : { least, greatest };
  return { range, measured, kinds: kindSet === NO_HOLES ? 0 : kinds, kindSet };
}

/** In the layout of assembly/methods/lossy/range.ts. */
const putRange = ({ engine, range, scale }: Canvas): Pointer =>
  engine.put(Float64Array.of(range.least, range.greatest, scale));

/** The encoder's side: finds and codes the holes, and scales the samples. */
export function openSource(engine: Engine, header: Header, data: Samples, earlierHoles?: Uint8Array): Source {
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
    const write = () => codeHoles(engine, grid, kinds, kindSet, earlierHoles);
    section.bytes(engine.scope(() => encodeStream(engine, width * height + 1024, write)));
  }
  return { ...canvas, plane, samples, measured, section: section.finish() };
}

/** The decoder's side of `openSource`. */
export function openCanvas(engine: Engine, header: Header, section: Uint8Array, earlierHoles?: Uint8Array): Canvas {
  const grid = gridOf(header.width, header.height);
  const reader = new ByteReader(section);
  const range = readRange(reader, header.type);
  if (reader.remaining === 0) return canvasOf(engine, header, grid, range, 0);

  const kinds = allocatePlane(engine, grid, 1);
  const kindSet = decodeStream(engine, reader.rest(), () => codeHoles(engine, grid, kinds, 0, earlierHoles));
  const lacksValue =
    (Number.isNaN(holeValue(header)) && (kindSet >> MARKED) & 1) || (range.far === undefined && kindSet >> FAR);
  if (lacksValue || (!isFloat(header.type) && kindSet >> NOT_A_NUMBER))
    throw corrupt('it has a kind of hole that its type lacks');
  const canvas = canvasOf(engine, header, grid, range, kinds);
  engine.load(library).cutHoles(canvas.links, kinds, 0, grid.height, grid.stride);
  return canvas;
}

/** Turns decoded levels into samples, in the arena. Holes come back, and no measurement becomes one. */
export function samplesOf(canvas: Canvas, plane: Pointer): Pointer {
  const { engine, header, grid, range, scale, kinds } = canvas;
  const kernels = engine.load(library);
  const { width, height, stride } = grid;
  const { least, greatest } = range;
  const type = SAMPLE_TYPES.indexOf(header.type);
  const samples = engine.reserve(width * height * sampleBytes(header.type));
  const toSamples = isFloat(header.type) ? kernels.levelsToFloats : kernels.levelsToIntegers;
  toSamples(samples, plane, type, putGrid(engine, grid), putRange(canvas));

  const invalid = holeValue(header);
  if (kinds || (invalid >= least && invalid <= greatest)) {
    const [below, above] = neighborsOf(invalid, header.type, range, scale);
    const invalidLevel = invalid * scale - least * scale;
    const holes = kinds || allocatePlane(engine, grid, 1);
    kernels.restoreHoles(
      samples,
      type,
      holes,
      plane,
      width,
      height,
      stride,
      invalid,
      invalidLevel,
      below,
      above,
      range.far ?? 0,
    );
  }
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
