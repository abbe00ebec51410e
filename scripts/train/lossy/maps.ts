// The maps that the lossy models learn from: the corpus's training folders and rendered scenes, varied at random.

import { renderScene } from '../../../src/scene/index.js';
import type { DepthMap } from '../../../src/types.js';
import { corpusFrames, corpusList } from '../../corpus.js';
import { at, blur, draw, type Field, resample } from '../../fields.js';

type Random = () => number;

export interface TrainingMap {
  map: DepthMap;
  /** What one step of an 8-bit sample would be in this map's units. */
  unit: number;
}

const SIDE = 352;
const RENDERED_SCENES = 24;

const between = (random: Random, low: number, high: number): number => low + (high - low) * random();
const pick = <T>(random: Random, items: readonly T[]): T => items[Math.floor(random() * items.length)];

/** A window, flipped and transposed at random, that takes every `pitch`-th sample. */
function view(field: Field, random: Random, pitch: number): Field {
  const [width, height] = [field.width, field.height].map((side) =>
    Math.min(Math.floor(side / pitch), Math.round(SIDE * between(random, 0.9, 1.2))),
  );
  const [left, top] = [random() * (field.width - width * pitch), random() * (field.height - height * pitch)];
  const [flipX, flipY, transpose] = [random() < 0.5, random() < 0.25, random() < 0.25];
  const sample = (x: number, y: number) =>
    at(
      field,
      Math.floor(left + pitch * (flipX ? width - 1 - x : x)),
      Math.floor(top + pitch * (flipY ? height - 1 - y : y)),
    );
  return transpose ? draw(height, width, (x, y) => sample(y, x)) : draw(width, height, sample);
}

/** Smooth noise of about unit size, stretched along each axis by a factor. */
function noise({ width, height }: Field, random: Random, sigma: number, [longX, longY] = [1, 1]): Field {
  const smooth = blur(
    draw(Math.ceil(width / longX), Math.ceil(height / longY), () => random() - 0.5),
    sigma,
  );
  return draw(width, height, (x, y) => 12 * sigma * at(smooth, Math.floor(x / longX), Math.floor(y / longY)));
}

/** Like depth from a monocular network: blurred, or made at a lower resolution and enlarged. */
function soften(field: Field, random: Random): Field {
  if (random() < 0.5) return blur(field, between(random, 0.5, 2.5));
  const factor = between(random, 1.5, 4);
  return resample(field, factor, factor * between(random, 0.2, 0.5));
}

/** Like stereo matching: wandering contours, mismatched patches, streaks, and terraces or noise. */
function roughen(field: Field, random: Random): Field {
  const stretch = (): [number, number] =>
    pick<[number, number]>(random, [
      [1, 1],
      [1, 1],
      [3, 3],
      [6, 1],
      [1, 4],
    ]);
  const [shiftX, shiftY, patches] = [0, 1, 2].map(() => noise(field, random, between(random, 0.8, 4), stretch()));
  const grain = noise(field, random, between(random, 0.6, 2), stretch());
  const [wander, terrace, mismatch, grit] = [
    between(random, 0, 2),
    pick(random, [1, 1, 3, 6]),
    between(random, 2, 12),
    2 * random() ** 2,
  ];
  const rough = draw(field.width, field.height, (x, y) => {
    const value = at(field, Math.round(x + wander * at(shiftX, x, y)), Math.round(y + wander * at(shiftY, x, y)));
    const patch = at(patches, x, y);
    return (
      terrace *
      Math.round((value + grit * at(grain, x, y) + (Math.abs(patch) > 1.9 ? mismatch * Math.sign(patch) : 0)) / terrace)
    );
  });
  return random() < 0.7 ? rough : blur(rough, between(random, 0.4, 1));
}

/** Puts the nearer parts of one map in front of another, for more contours and junctions. */
function overlay(back: Field, front: Field, random: Random): Field {
  const lift =
    at(back, back.width >> 1, back.height >> 1) -
    at(front, front.width >> 1, front.height >> 1) +
    between(random, -20, 20);
  const shape = noise(back, random, between(random, 5, 12));
  return draw(Math.min(back.width, front.width), Math.min(back.height, front.height), (x, y) =>
    at(shape, x, y) > 0.6 ? Math.max(at(back, x, y), at(front, x, y) + lift + 15) : at(back, x, y),
  );
}

/** Cubic resampling along x, widened where it shrinks. The result is transposed, so two calls make a window. */
function resampleRows({ width, height, data }: Field, from: number, pitch: number, count: number): Field {
  const widening = Math.max(pitch, 1);
  const cubic = (t: number) => (t < 1 ? (1.5 * t - 2.5) * t * t + 1 : t < 2 ? ((2.5 - 0.5 * t) * t - 4) * t + 2 : 0);
  const result = new Float32Array(count * height);
  for (let i = 0; i < count; i++) {
    const middle = from + i * pitch;
    const first = Math.max(Math.ceil(middle - 2 * widening), 0);
    const length = Math.min(Math.floor(middle + 2 * widening), width - 1) - first + 1;
    const taps = Float64Array.from({ length }, (_, k) => cubic(Math.abs(first + k - middle) / widening));
    const total = taps.reduce((a, b) => a + b);
    for (let y = 0; y < height; y++) {
      let sum = 0;
      for (let k = 0; k < length; k++) sum += taps[k] * data[y * width + first + k];
      result[i * height + y] = sum / total;
    }
  }
  return { width: height, height: count, data: result };
}

/** A window of the field at another size. `pitch` is the distance between its samples. */
function rescaled(field: Field, random: Random, pitch: number): Field {
  const [width, height] = [field.width, field.height].map((side) =>
    Math.min(Math.floor((side - 1) / pitch), Math.round(1.2 * SIDE)),
  );
  const [left, top] = [field.width - 1 - width * pitch, field.height - 1 - height * pitch].map(
    (room) => random() * room,
  );
  return resampleRows(resampleRows(field, left, pitch, width), top, pitch, height);
}

/** A map on the scale of 8-bit samples. */
function normalized({ width, height, data }: DepthMap): Field & { isDeep: boolean } {
  if (data instanceof Uint8Array) return { width, height, data, isDeep: false };
  const sorted = Float32Array.from(data).sort();
  const [least, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
  return { width, height, data: Float32Array.from(data, (value) => (255 * (value - least)) / span), isDeep: true };
}

/** Distances fall where disparities rise, so a quarter of the maps are inverted. */
function sampled({ width, height, data }: Field, random: Random, isDeep: boolean, terrace = 1): TrainingMap {
  const inverted = random() < 0.25;
  const unit = isDeep ? 256 : 1;
  const samples = new (isDeep ? Uint16Array : Uint8Array)(width * height);
  for (let i = 0; i < samples.length; i++) {
    const sample = Math.min(Math.max(terrace * Math.round((unit * data[i]) / terrace), 0), 255 * unit);
    // Deep maps stay off 0, which is a hole.
    samples[i] = (inverted ? 255 * unit - sample : sample) + Number(isDeep);
  }
  return { map: { width, height, data: samples }, unit };
}

/** `network` is the output of real networks, and `soft` a blurred sharp map. */
export type Style = 'sharp' | 'rendered' | 'network' | 'soft' | 'rough' | 'sensor';

/** Returns a function that makes a fresh map of a style on each call. */
function trainingMaps(): (random: Random, style: Style) => TrainingMap {
  const measured = corpusFrames('training');
  const sensed = corpusList('training-sensor').flatMap(corpusFrames);
  const inferred = corpusFrames('training-network').map(normalized);
  const scenes = Array.from({ length: RENDERED_SCENES }, (_, seed) => renderScene({ width: 448, height: 352, seed }));
  const rendered = scenes.map(({ disparity }) => disparity);
  const distances = scenes.map(({ depth }) => normalized(depth));

  function sharp(random: Random): Field {
    const real = () => view(pick(random, measured), random, pick(random, [1, 1, 1, between(random, 1, 2), 2]));
    const kind = random();
    return kind < 0.68
      ? real()
      : kind < 0.82
        ? overlay(real(), real(), random)
        : view(pick(random, rendered), random, 1);
  }

  /** People keep these maps at any size from the network's own, about 400 pixels, to that of the photo. */
  function network(random: Random): TrainingMap {
    const source = pick(random, inferred);
    const side = Math.sqrt(source.width * source.height);
    const pitch = random() < (side < 700 ? 0.55 : 0.2) ? 1 : Math.max(side / between(random, 330, 800), 0.6);
    const field = view(pitch === 1 ? source : rescaled(source, random, pitch), random, 1);
    return sampled(field, random, (source.isDeep || pitch > 1.8) && random() < 0.3);
  }

  return (random, style) => {
    if (style === 'network') return network(random);
    if (style === 'rendered') return sampled(view(pick(random, distances), random, 1), random, true);
    if (style === 'sensor') {
      const { width, height, data } = view(pick(random, sensed), random, 1);
      const samples = Uint16Array.from(data);
      return { map: { width, height, data: samples }, unit: samples.reduce((a, b) => Math.max(a, b)) / 400 };
    }
    const base = sharp(random);
    if (style !== 'sharp')
      return sampled(style === 'soft' ? soften(base, random) : roughen(base, random), random, false);
    // Some maps have a few levels only.
    return sampled(base, random, false, random() < 0.05 ? pick(random, [4, 8, 16]) : 1);
  };
}

/** Two maps in five are from networks. These are the others. */
const MIX: Style[] = [
  'sharp',
  'rough',
  'sharp',
  'sensor',
  'sharp',
  'rough',
  'sharp',
  'rendered',
  'sharp',
  'soft',
  'rough',
  ...Array<Style>(4).fill('sharp'),
];

export function mixedMaps(count: number, random: Random): (TrainingMap & { style: Style })[] {
  const next = trainingMaps();
  return Array.from({ length: count }, (_, i) => {
    const style = i % 5 < 2 ? 'network' : pick(random, MIX);
    return { style, ...next(random, style) };
  });
}

/** The same map, flipped and a little cropped at random, so that it falls on the pyramid's cells in another way. */
export function varied({ width, height, data }: DepthMap, random: Random): DepthMap {
  const [left, top] = [Math.floor(32 * random()), Math.floor(32 * random())];
  const [flipX, flipY] = [random() < 0.5, random() < 0.2];
  const result = { width: width - left, height: height - top, data: data.slice(0, (width - left) * (height - top)) };
  for (let y = 0; y < result.height; y++) {
    const from = (top + (flipY ? result.height - 1 - y : y)) * width + left;
    const row = data.slice(from, from + result.width);
    result.data.set(flipX ? row.reverse() : row, y * result.width);
  }
  return result;
}
