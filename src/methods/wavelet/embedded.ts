// An embedded layer: the planes of one or more channels, most significant first, in a stream that can be cut anywhere.

import { MODEL_BYTES } from '../../../assembly/methods/wavelet/model.js';
import { ByteReader, ByteWriter } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import { decodeStream, encodeStream } from '../../runtime/coder.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { allocatePlane } from '../../runtime/grid.js';
import { fromBase64, lazy } from '../../runtime/library.js';
import { CENTER_UNIT, LEARNING_RATE, MAX_PLANES, PRIOR_UNIT, STEPS_PER_OCTAVE } from './format.js';
import { PRIORS } from './priors.generated.js';
import { EXTENSIONS, FILTERS, type Shape, type Wavelet } from './shape.js';

const OCTAVES = 32;
const UNCUT = 2 ** 31 - 1;

interface LayerHeader {
  wavelet: Wavelet;
  stepCode: number;
  planes: number;
  centers: number[];
}

/** Lets the training script carry one model from map to map. */
export interface Learning {
  model: Pointer;
  rate: number;
}

const powerOfTwo = (power: number): number => (power > 0 ? 2 * powerOfTwo(power - 1) : 1);

const stepOf = (code: number): number =>
  (1 + (code % STEPS_PER_OCTAVE) / STEPS_PER_OCTAVE) * powerOfTwo(Math.floor(code / STEPS_PER_OCTAVE));

/** The code of the largest step up to this one, or else of the smallest. */
function stepCodeOf(step: number): number {
  let code = 0;
  for (let bit = (OCTAVES * STEPS_PER_OCTAVE) / 2; bit > 0; bit >>= 1) if (stepOf(code + bit) <= step) code += bit;
  return code;
}

function writeHeader({ wavelet, stepCode, planes, centers }: LayerHeader): ByteWriter {
  const writer = new ByteWriter().u8(stepCode & 255);
  writer.u8((stepCode >> 8) | (EXTENSIONS.indexOf(wavelet.extension) << 5));
  writer.u8(planes | (FILTERS.indexOf(wavelet.filter) << 6));
  for (const center of centers) writer.u8(center / CENTER_UNIT);
  return writer;
}

function readHeader(reader: ByteReader, channels: number): LayerHeader {
  const [first, second, third] = reader.bytes(3);
  const wavelet = { filter: FILTERS[third >> 6], extension: EXTENSIONS[second >> 5] };
  const planes = third & 63;
  if (!wavelet.filter || !wavelet.extension || planes > MAX_PLANES) throw corrupt('its wavelet layer makes no sense');
  const centers = Array.from(reader.bytes(channels), (byte) => byte * CENTER_UNIT);
  return { wavelet, stepCode: first | ((second & 31) << 8), planes, centers };
}

const priors = lazy(() => {
  const weights = new Int32Array(MODEL_BYTES / 4);
  weights.set(Int32Array.from(new Int8Array(fromBase64(PRIORS).buffer), (prior) => prior * PRIOR_UNIT));
  return weights;
});

const freshLearning = (engine: Engine): Learning => ({ model: engine.put(priors()), rate: LEARNING_RATE });

interface Channel extends Learning {
  /** The encoder's coefficients, or 0. */
  source: Pointer;
  known: Pointer;
}

function codePlanes(
  { kernels, finest }: Shape,
  channels: readonly Channel[],
  planes: number,
  validBytes: number,
): void {
  for (let plane = planes - 1; plane >= 0; plane--) {
    for (const { source, known, model, rate } of channels) {
      kernels.useChannel(finest, source, known, model, rate);
      if (kernels.codePlane(plane, validBytes)) return;
    }
  }
}

function reconstruct(shape: Shape, { stepCode, centers }: LayerHeader, channels: readonly Channel[]): Pointer[] {
  return channels.map(({ source, known, model, rate }, i) => {
    const plane = allocatePlane(shape.engine, shape.grid);
    shape.kernels.useChannel(shape.finest, source, known, model, rate);
    shape.kernels.dequantize(stepOf(stepCode));
    shape.synthesize(known, centers[i], plane);
    return plane;
  });
}

export interface EncodedLayer {
  bytes: Uint8Array;
  /** The planes that a decoder gets. It can be called once. */
  reconstruct(): Pointer[];
}

/** Codes planes of levels down to about `step`. */
export function encodeLayer(
  shape: Shape,
  wavelet: Wavelet,
  inputs: readonly Pointer[],
  step: number,
  learning?: Learning,
): EncodedLayer {
  const { engine, kernels, grid } = shape;
  const centers = inputs.map((plane) => {
    const mean = kernels.estimateMean(plane, shape.links, grid.width, grid.height, grid.stride);
    return Math.min(Math.round(mean / CENTER_UNIT), 255) * CENTER_UNIT;
  });
  const stepCode = stepCodeOf(step);
  shape.use(wavelet);
  const channels = inputs.map((plane, i) => ({
    source: shape.analyze(plane, centers[i]),
    known: shape.allocateCoefficients(),
    ...(learning ?? freshLearning(engine)),
  }));
  const peak = Math.max(...channels.map(({ source }) => kernels.summarizeSets(shape.finest, source, stepOf(stepCode))));
  let planes = 1;
  while (planes < MAX_PLANES && peak >= powerOfTwo(planes) - 0.5) planes++;

  // Twice what raw bits would take.
  const capacity = 1024 + Math.ceil((inputs.length * grid.width * grid.height * (planes + 1)) / 4);
  const coded = engine.scope(() => encodeStream(engine, capacity, () => codePlanes(shape, channels, planes, UNCUT)));
  const header = { wavelet, stepCode, planes, centers };
  return {
    bytes: writeHeader(header).varint(coded.length).bytes(coded).finish(),
    reconstruct: () => reconstruct(shape, header, channels),
  };
}

/** The planes that a layer holds, or any prefix of it. One that ends inside its header gives flat planes at `blank`. */
export function decodeLayer(shape: Shape, bytes: Uint8Array, channelCount: number, blank: number): Pointer[] {
  const { engine } = shape;
  const reader = new ByteReader(bytes);
  const hasHeader = bytes.subarray(3 + channelCount).some((byte) => byte < 128);
  const header: LayerHeader = hasHeader
    ? readHeader(reader, channelCount)
    : {
        wavelet: { filter: '5/3', extension: 'symmetric' },
        stepCode: 0,
        planes: 0,
        centers: Array(channelCount).fill(blank),
      };
  const length = hasHeader ? reader.varint() : bytes.length;
  if (reader.remaining > length) throw corrupt('its wavelet layer is longer than it says');
  const validBytes = reader.remaining < length ? reader.remaining : UNCUT;
  shape.use(header.wavelet);
  const channels = header.centers.map(() => ({
    source: 0,
    known: shape.allocateCoefficients(),
    ...freshLearning(engine),
  }));
  decodeStream(engine, reader.rest(), () => codePlanes(shape, channels, header.planes, validBytes));
  return reconstruct(shape, header, channels);
}
