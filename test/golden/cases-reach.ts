// Streams of revision 1 that reach what small, ordinary frames do not.

import { ByteWriter } from '../../src/container/bytes.js';
import { readPicture, writePicture } from '../../src/container/picture.js';
import type { Codec, DepthMap, EncodeOptions } from '../../src/index.js';
import { REVISIONS } from '../../src/methods/registry.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { asRelease1, type Cases } from './topics.js';

export const release = '1.0';

type Kind = Uint8ArrayConstructor | Uint16ArrayConstructor | Float32ArrayConstructor | Float64ArrayConstructor;

function drawn(kind: Kind, width: number, height: number, sample: (x: number, y: number) => number): DepthMap {
  const data = new kind(width * height);
  for (let i = 0; i < data.length; i++) data[i] = sample(i % width, Math.floor(i / width));
  return { width, height, data };
}

/** A disc and a bar, whose edges are ramps of about a Gaussian blur with this sigma. */
function blurred(sigma: number): DepthMap {
  const ramp = (inside: number) => 1 / (1 + Math.exp((-1.6 * inside) / sigma));
  return drawn(
    Uint8Array,
    72,
    56,
    (x, y) => 30 + 150 * ramp(17 - Math.hypot(x - 27.3, y - 27.6)) + 60 * ramp(x + y / 9 - 63),
  );
}

/** Shapes that cross, enter, leave and come nearer, over a wavy floor that pans. */
function traffic(width: number, height: number, time: number): DepthMap {
  return drawn(Uint8Array, width, height, (x, y) => {
    if (Math.hypot(x - 10 - 4 * time, y - height / 2) < 17) return 200 + time + 6 * Math.sin((x - 4 * time) / 3);
    if (Math.abs(x - width + 3 * time) < 14 && Math.abs(y - 8 - 2 * time) < 12) return 150 - (x + 3 * time) / 4;
    if (time % 9 > 5 && Math.abs(x - 30) + Math.abs(y - 14) < 11) return 250;
    return 40 + y / 2 + 9 * Math.sin((x + time) / 5) * Math.cos(y / 6);
  });
}

const times = (count: number): number[] => Array.from({ length: count }, (_, time) => time);

/** The sigma, step and effort at which release 1.0 chooses each softness, from 1 up. */
const SOFTNESSES = [
  [0.34, 20, 'normal'],
  [0.34, 20, 'best'],
  [0.36, 20, 'best'],
  [0.45, 20, 'best'],
  [0.51, 45, 'best'],
  [0.68, 45, 'best'],
  [0.86, 20, 'normal'],
  [1.02, 45, 'best'],
  [1.28, 20, 'normal'],
  [1.44, 20, 'normal'],
  [1.72, 20, 'normal'],
  [1.93, 20, 'normal'],
  [2.44, 20, 'normal'],
  [2.75, 45, 'normal'],
  [3.49, 20, 'normal'],
] as const;

export function cases(latest: Codec): Cases {
  const codec = asRelease1(latest);
  const all: Cases = {};
  const still = (name: string, map: () => DepthMap, options: EncodeOptions) => {
    all[name] = () => codec.encode(map(), options);
  };
  const sequence = (name: string, frames: () => DepthMap[], options: EncodeOptions) => {
    all[name] = () => codec.encodeSequence(frames(), { ...options, keyframeInterval: 1000 });
  };
  const room = (width: number, height: number, time = 0) =>
    renderScene({ width, height, seed: 4, time, movingCamera: true });

  for (const step of [6, 30, 90]) still(`pyramid-vga-${step}`, () => room(640, 480).disparity, { step });
  still('pyramid-sensor', () => asSensor(room(320, 240).depth, 0), { step: 150 });
  for (const method of ['pyramid', 'wavelet', 'graph', 'diffusion'] as const) {
    const strip = () => drawn(Uint8Array, 2100, 9, (x, y) => (y > 4 + 3 * Math.sin(x / 90) ? 200 : 40) + x / 60);
    still(`${method}-wide`, strip, { method, step: 8 });
  }
  for (const [i, [sigma, step, effort]] of SOFTNESSES.entries()) {
    still(`softness-${i + 1}`, () => blurred(sigma), { step, effort });
  }

  for (const effort of ['fast', 'normal', 'best'] as const) {
    sequence(`motion-long-${effort}`, () => times(24).map((time) => traffic(90, 56, time)), { step: 10, effort });
  }
  sequence('motion-large', () => times(3).map((time) => traffic(300, 170, 7 * time)), { step: 20 });
  sequence('motion-sensor', () => times(5).map((time) => asSensor(room(120, 90, time).depth, time)), { step: 120 });
  sequence(
    'motion-cut',
    () =>
      [traffic(64, 48, 0), room(64, 48).disparity, traffic(64, 48, 3)].map(({ width, height, data }) => ({
        width,
        height,
        data,
      })),
    { step: 8 },
  );
  // With distances for disparities, the front of a split block lies below its dividing level.
  const inverted = (map: DepthMap) => ({ ...map, data: map.data.map((sample) => 255 - sample) });
  sequence('motion-inverted', () => times(6).map((time) => inverted(traffic(160, 96, 2 * time))), {
    step: 6,
    effort: 'best',
  });
  // Half of the frame shows something new each time, so its blocks are fresh.
  const halfNew = (time: number) =>
    drawn(Uint8Array, 128, 64, (x, y) =>
      x < 64
        ? 90 + 40 * Math.sin((x + time) / 4) * Math.cos(y / 5)
        : time % 2
          ? 30
          : 170 + 60 * Math.sin((x * y) / 150),
    );
  sequence('motion-fresh', () => times(4).map(halfNew), { step: 6, effort: 'best' });
  const twinkling = (time: number) =>
    drawn(Uint16Array, 96, 64, (x, y) => 900 + (x >> 4) + Number((x * 31 + y * y * 7) % 61 === time));
  sequence('lossless-mostly-still', () => times(3).map(twinkling), {});
  const noisy = (time: number) => asSensor(room(48, 36, time / 8).depth, time);
  for (const effort of ['fast', 'normal', 'best'] as const) {
    sequence(`bounded-long-${effort}`, () => times(20).map(noisy), { maxError: 25, effort });
  }
  still('lossless-sensor', () => asSensor(room(200, 150).depth, 0), {});

  // Palettes with gaps of a million units, and with entries at the top of their type.
  const palette = (kind: Kind, entries: number[]) => () =>
    drawn(kind, 40, 30, (x, y) => entries[((x >> 2) + (y >> 3)) % entries.length]);
  still('lossless-palette-gaps', palette(Float64Array, [1, 2, 3, 4, 5, 1048000, 1048001, 1048002, 1648002]), {});
  still('lossless-palette-top-f32', palette(Float32Array, [1e37, 1e38, 2e38, 3e38, 3.39e38, 3.402e38]), {});
  still('lossless-palette-top-f64', palette(Float64Array, [1e306, 3e307, 6e307, 9e307, 1.2e308, 1.5e308]), {});
  // Ranks that fill 32 bits, and spans of thousands of holes.
  for (const effort of ['normal', 'best'] as const) {
    const rough = () => {
      const random = seededRandom(1);
      return drawn(Float32Array, 48, 40, (x, y) => 1 + (x * y) / 60 + random() * 2 ** (y / 2 - 18));
    };
    still(`lossless-rough-${effort}`, rough, { effort });
    const sparse = (time: number) =>
      drawn(Uint16Array, 160, 120, (x, y) => ((x * 31 + y * y) % 997 === time ? 900 + x : 0));
    sequence(`lossless-sparse-${effort}`, () => times(2).map(sparse), { effort });
  }

  // Thousands of pieces along contours, so that their counters reach their memory.
  const stripes = () =>
    drawn(Uint8Array, 160, 120, (x, y) => (Math.floor((x + y / 7) / 9) % 2) * 130 + 50 + 25 * Math.sin(y / 3 + x / 40));
  still('diffusion-stripes', stripes, { method: 'diffusion', step: 3 });
  // Rounding moves the centroid of a whole cell off 0, by enough to change a sample.
  const waves = () =>
    drawn(Uint8Array, 128, 128, (x, y) => {
      const height =
        Math.sin(x / 12 + 1648) + Math.sin(y / 13 + Math.sin(x / 23 + 1648) * 2) + Math.sin((x + y) / 14) / 2;
      return 128 + 100 * Math.tanh(3 * height);
    });
  still('diffusion-centroids', waves, { method: 'diffusion', step: 20 });

  // Steps at which release 1.0 chooses the filter's other strengths, and the 5/3 wavelet.
  const hills = () =>
    drawn(
      Uint16Array,
      64,
      48,
      (x, y) => 9000 + 3000 * Math.sin(x / 11) * Math.cos(y / 13) + 900 * Math.abs(Math.sin(x / 5 + y / 9)),
    );
  for (const step of [3, 12, 30, 80, 200, 500, 1200, 3000, 4000, 7000])
    still(`graph-hills-${step}`, hills, { method: 'graph', step });
  const folds = () =>
    drawn(
      Uint16Array,
      97,
      65,
      (x, y) => 900 + 90 * Math.abs((x % 32) - 16) + 70 * Math.abs((y % 16) - 8) + 3 * x * (y > 32 ? y - 32 : 0),
    );
  still('wavelet-folds', folds, { method: 'wavelet', step: 30, effort: 'best' });

  // Noise for the most bit planes that a decoder takes. Its decisions drive some weights to their limit.
  all['wavelet-noise'] = () => {
    const picture = readPicture(codec.encode(hills(), { method: 'wavelet', step: 80 }), REVISIONS, {});
    const random = seededRandom(1);
    const noise = Uint8Array.from({ length: 12000 }, () => 256 * random());
    const [stepCode, planes, center] = [[0, 0], 40, 128];
    picture.payload.layers = [
      new ByteWriter()
        .bytes(Uint8Array.of(...stepCode, planes, center))
        .varint(noise.length)
        .bytes(noise)
        .finish(),
    ];
    return writePicture(picture);
  };
  // The most layers that a decoder takes, of which those after the first repeat it.
  all['diffusion-8-layers'] = () => {
    const picture = readPicture(
      codec.encode(blurred(0.1), { method: 'diffusion', step: 20, contourModel: 'von-mises' }),
      REVISIONS,
      {},
    );
    picture.payload.layers = Array(8).fill(picture.payload.layers?.[0]);
    return writePicture(picture);
  };
  return all;
}
