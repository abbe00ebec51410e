// Brings a lossy frame's samples within the header's error bound. docs/format/corrections.md has the format.

import library from '#kernels/corrections';
import { decodeStream, encodeStream } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { putGrid } from '../../runtime/grid.js';
import { type Header, holeValue, SAMPLE_TYPES, sampleBytes } from '../../samples.js';
import { type Canvas, type Source, samplesOf } from './levels.js';

/** An escape takes the sample's bytes. Flags, and odds that adapt badly, take under this many more. */
const MAX_OVERHEAD = 24;

function open(engine: Engine, header: Header, base: Pointer) {
  const kernels = engine.load(library);
  const { width, height, type, bound = {} } = header;
  const { maxError = 0, maxRelativeError = 0, errorDistance = Number.POSITIVE_INFINITY } = bound;
  kernels.setBound(maxError, maxRelativeError, errorDistance, holeValue(header));
  const margin = kernels.stateMargin(width);
  const states = engine.allocate(width * height + 2 * margin) + margin;
  kernels.openCorrections(width, height, SAMPLE_TYPES.indexOf(type), base, states);
  return kernels;
}

/** Codes on the open stream, and returns the corrected samples. A decoder has no `source`. */
function code(canvas: Canvas, plane: Pointer, base: Pointer, source: Pointer = 0): Pointer {
  const { engine, header, grid, links, scale, range } = canvas;
  const kernels = engine.load(library);
  const length = header.width * header.height * sampleBytes(header.type);
  const corrected = engine.reserve(length);
  engine.view(Uint8Array, corrected, length).set(engine.view(Uint8Array, base, length));
  kernels.classifyBends(plane, links, putGrid(engine, grid), scale, Math.max(range.least, -range.greatest, 0));
  kernels.codeCorrections(corrected, source, engine.allocate(kernels.correctionModelBytes()));
  return corrected;
}

export interface Corrections {
  bytes: Uint8Array;
  /** That of the corrected samples, in levels. */
  squaredError(): number;
}

/** `plane` has the levels that a decoder will get. */
export function encodeCorrections(source: Source, plane: Pointer): Corrections {
  const { engine, header, samples, scale } = source;
  const base = samplesOf(source, plane);
  const kernels = open(engine, header, base);
  const violations = kernels.findViolations(samples);
  let [bytes, corrected]: [Uint8Array, Pointer] = [new Uint8Array(0), base];
  if (violations > 0) {
    const capacity = violations * (sampleBytes(header.type) + MAX_OVERHEAD) + (header.width * header.height) / 2 + 64;
    bytes = encodeStream(engine, Math.ceil(capacity), () => {
      corrected = code(source, plane, base, samples);
    });
    // A stream of zeros is written as no bytes at all, which here would mean no corrections.
    if (bytes.length === 0) bytes = new Uint8Array(1);
  }
  return { bytes, squaredError: () => kernels.squaredError(samples, corrected, scale) };
}

/** The samples of decoded levels, with any corrections. */
export function correctedSamples(canvas: Canvas, plane: Pointer, bytes?: Uint8Array): Pointer {
  const { engine, header } = canvas;
  const base = samplesOf(canvas, plane);
  if (!bytes?.length) return base;
  open(engine, header, base);
  return decodeStream(engine, bytes, () => code(canvas, plane, base));
}
