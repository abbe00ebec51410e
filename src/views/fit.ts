// Brings a map of any size to the size of its picture. Both are taken to cover the same field of view.

import type { Engine } from '../runtime/engine.js';
import { DEFAULT_MAX_PIXELS, MAX_SIDE, SAMPLE_ARRAYS, sampleTypeOf } from '../samples.js';
import type { ColorImage, DepthMap, Samples } from '../types.js';
import { type Size, scaledCamera } from './cameras.js';
import { upsampleDepth } from './resize.js';
import type { ColorAndDepth } from './types.js';

/** The most that `upsampleDepth` takes. */
const FACTORS = Array.from({ length: 16 }, (_, i) => i + 1);

/** Each pixel takes the one under its centre, so no samples are mixed across a contour or with a hole. */
function resample(from: Size & { data: Samples | Uint32Array }, to: Size & { data: Samples | Uint32Array }): void {
  const under = (at: number, side: keyof Size) => Math.floor(((at + 0.5) * from[side]) / to[side]);
  const columns = Int32Array.from({ length: to.width }, (_, x) => under(x, 'width'));
  for (let y = 0, at = 0; y < to.height; y++) {
    const row = under(y, 'height') * from.width;
    for (let x = 0; x < to.width; x++) to.data[at++] = from.data[row + columns[x]];
  }
}

function resizedMap(map: DepthMap, { width, height }: Size): DepthMap {
  const { camera, disparityScale } = map;
  const resized = {
    ...map,
    width,
    height,
    data: new SAMPLE_ARRAYS[sampleTypeOf(map.data)](width * height),
    camera: camera && scaledCamera(camera, map, { width, height }),
    disparityScale: disparityScale && (disparityScale * width) / map.width,
  };
  resample(map, resized);
  return resized;
}

function resizedPicture(picture: ColorImage, width: number, height: number): ColorImage {
  const data = new Uint32Array(width * height);
  // A copy, since the bytes may not start on a whole pixel of their buffer.
  const pixels = new Uint32Array(new Uint8Array(picture.data).buffer);
  resample({ width: picture.width, height: picture.height, data: pixels }, { width, height, data });
  return { width, height, data: new Uint8Array(data.buffer) };
}

/** A smaller map is enlarged by the nearest whole factor, guided by the colours, so its contours follow the picture's. */
export function fitDepth(engine: Engine, { color, depth }: ColorAndDepth): DepthMap {
  const { width, height } = depth;
  const reduction = FACTORS.find(
    (by) => Math.ceil(color.width / by) === width && Math.ceil(color.height / by) === height,
  );
  if (reduction) return reduction === 1 ? depth : upsampleDepth(engine, depth, { color });
  const nearest = Math.round(Math.sqrt((color.width * color.height) / (width * height)));
  const largest = Math.min(Math.sqrt(DEFAULT_MAX_PIXELS / (width * height)), MAX_SIDE / Math.max(width, height));
  const factor = Math.min(nearest, Math.floor(largest), FACTORS.length);
  if (factor <= 1) return resizedMap(depth, color);
  const guide = resizedPicture(color, factor * width, factor * height);
  return resizedMap(upsampleDepth(engine, depth, { color: guide, factor }), color);
}
