// The colour part: a byte that says whether the photo is coded on the depth's contours, then its layer.

import levelsLibrary from '#kernels/lossy';
import library from '#kernels/wavelet';
import { ByteWriter } from '../container/bytes.js';
import type { Payload } from '../container/picture.js';
import { decodeContours } from '../contours/index.js';
import { corrupt } from '../errors.js';
import { linkFrame, openCanvas } from '../methods/lossy/levels.js';
import { Shape } from '../methods/wavelet/shape.js';
import type { Engine } from '../runtime/engine.js';
import { gridOf } from '../runtime/grid.js';
import { type Header, SAMPLE_TYPES } from '../samples.js';
import type { ColorImage } from '../types.js';
import { decodeColor, encodeColor } from './layer.js';

const PLAIN = 0;
const SHARED = 1;

/** The depth's contours if there is a payload, and never its holes: a photo has a colour at every pixel. */
export function colorShape(engine: Engine, header: Header, payload?: Payload): Shape {
  const grid = gridOf(header.width, header.height);
  const links = linkFrame(engine, grid);
  if (payload) {
    const [holes, contours] = payload.sections;
    engine.scope(() => {
      const chains = decodeContours(openCanvas(engine, header, holes), contours);
      engine.load(library).cutChains(links, chains, grid.stride);
    });
  }
  return new Shape(engine, grid, links);
}

/** Contours cost the photo nothing, but they do it harm where they miss its edges, so both ways are tried. */
export function encodeColorPart(
  engine: Engine,
  header: Header,
  payload: Payload,
  image: ColorImage,
  bytes: number,
): Uint8Array {
  const [shared, plain] = [SHARED, PLAIN].map((way) =>
    engine.scope(() => {
      const shape = colorShape(engine, header, way === SHARED ? payload : undefined);
      const layer = engine.scope(() => encodeColor(shape, image, bytes - 1));
      const copy = engine.scope(() => decodeColor(shape, layer)).data;
      const { integerError } = engine.load(levelsLibrary);
      const error = integerError(engine.put(image.data), engine.put(copy), SAMPLE_TYPES.indexOf('u8'), copy.length);
      return { error, part: new ByteWriter().u8(way).bytes(layer).finish() };
    }),
  );
  return (shared.error <= plain.error ? shared : plain).part;
}

/** Any prefix of the part will do. An empty one gives a grey photo. */
export function decodeColorPart(engine: Engine, header: Header, payload: Payload): ColorImage {
  const part = payload.color ?? new Uint8Array(0);
  const [way = PLAIN] = part;
  if (way > SHARED) throw corrupt('its colour is coded in no known way');
  return engine.scope(() =>
    decodeColor(colorShape(engine, header, way === SHARED ? payload : undefined), part.subarray(1)),
  );
}
