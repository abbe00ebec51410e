// A photo as an embedded layer of three channels.

import { NEUTRAL } from '../../assembly/methods/wavelet/color.js';
import { COLOR_UNIT } from '../../assembly/methods/wavelet/format.js';
import { searchStep } from '../methods/lossy/search.js';
import { decodeLayer, encodeLayer } from '../methods/wavelet/embedded.js';
import type { Shape, Wavelet } from '../methods/wavelet/shape.js';
import { coderOf } from '../runtime/coder.js';
import { allocatePlane, putGrid } from '../runtime/grid.js';
import type { ColorImage } from '../types.js';

const CHANNELS = 3;
const WAVELET: Wavelet = { filter: '9/7', extension: 'symmetric' };
/** Finer steps change no 8-bit colour. */
const FINEST_STEP = COLOR_UNIT / 8;
/** The step that codes a typical photo in one bit a pixel, and what an octave of step does to its size, in octaves. */
const STEP_AT_ONE_BIT = 10 * COLOR_UNIT;
const SIZE_SLOPE = -1.05;
/** A layer this many octaves too long loses next to nothing by being cut. */
const SURPLUS = 0.04;
const PATIENCE = 5;

/** A layer of at most `bytes`. It is best where its last plane ends, so the step is chosen to end it just past there. */
export function encodeColor(shape: Shape, image: ColorImage, bytes: number): Uint8Array {
  const { engine, kernels, grid } = shape;
  const { exp2, log2 } = coderOf(engine);
  const planes = Array.from({ length: CHANNELS }, () => allocatePlane(engine, grid));
  const [luma, blue, red] = planes;
  engine.scope(() => kernels.splitColor(engine.put(image.data), luma, blue, red, putGrid(engine, grid)));

  let best: Uint8Array | undefined;
  searchStep({
    start: log2(STEP_AT_ONE_BIT) + log2((8 * bytes) / (grid.width * grid.height)) / SIZE_SLOPE,
    slope: SIZE_SLOPE,
    tolerance: SURPLUS,
    patience: PATIENCE,
    marginAt(octave) {
      const step = Math.max(exp2(octave), FINEST_STEP);
      const layer = engine.scope(() => encodeLayer(shape, WAVELET, planes, step).bytes);
      const isFull = layer.length >= bytes;
      if (!best || best.length < bytes || (isFull && layer.length < best.length)) best = layer;
      return !isFull && step === FINEST_STEP ? 0 : log2(layer.length / bytes);
    },
  });
  return (best as Uint8Array).subarray(0, bytes);
}

export function decodeColor(shape: Shape, layer: Uint8Array): ColorImage {
  const { engine, kernels } = shape;
  const { width, height } = shape.grid;
  const [luma, blue, red] = decodeLayer(shape, layer, CHANNELS, NEUTRAL);
  const image = engine.reserve(4 * width * height);
  kernels.joinColor(image, luma, blue, red, putGrid(engine, shape.grid));
  return { width, height, data: engine.view(Uint8ClampedArray, image, 4 * width * height).slice() };
}
