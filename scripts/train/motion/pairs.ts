// Pairs of consecutive frames to learn from: rendered rooms, the corpus's training maps in motion, and sensor frames.

import { renderScene } from '../../../src/scene/index.js';
import type { DepthMap } from '../../../src/types.js';
import { corpusFrames, corpusList } from '../../corpus.js';

type Random = () => number;

export interface Pair {
  maps: DepthMap[];
  /** What one step of an 8-bit sample would be in these maps' units. */
  unit: number;
}

const SIZE = { width: 320, height: 256 };

const around = (random: Random, reach: number): number => reach * (2 * random() - 1);
const pick = <T>(random: Random, items: readonly T[]): T => items[Math.floor(random() * items.length)];

/** A map's samples as a layer that slides, and perhaps turns and nears. Some layers jitter, as stereo matches do. */
function layerOf(random: Random, { width, height, data }: DepthMap): (x: number, y: number, time: number) => number {
  const deformation = pick(random, [0, 0.003, 0.01, 0.04]);
  const [slideX, slideY] = [around(random, 6), around(random, 4)];
  const [spin, zoom] = [around(random, deformation), around(random, deformation)];
  const [tilt, pitch] = pick(random, [true, false]) ? [0, 1] : [around(random, 3), 0.8 + random()];
  const jitter = pick(random, [0, 0, 0, 0, 0.5, 1.5]);
  return (x, y, time) => {
    const [angle, scale] = [tilt + spin * time, pitch * (1 + zoom * time)];
    const right = x - SIZE.width / 2 + slideX * time + jitter * Math.sin(y / 3 + 2 * Math.sin(x / 7) + 2 * time);
    const down = y - SIZE.height / 2 + slideY * time + jitter * Math.sin(x / 4 + 2 * Math.sin(y / 5) + 3 * time);
    const column = Math.round(width / 2 + scale * (right * Math.cos(angle) - down * Math.sin(angle)));
    const row = Math.round(height / 2 + scale * (right * Math.sin(angle) + down * Math.cos(angle)));
    return data[Math.min(Math.max(row, 0), height - 1) * width + Math.min(Math.max(column, 0), width - 1)];
  };
}

/** The nearer parts of one map move in front of another. */
function layered(random: Random, measured: DepthMap[]): DepthMap[] {
  const near = pick(random, measured);
  const [back, front] = [layerOf(random, pick(random, measured)), layerOf(random, near)];
  const cutoff = pick(random, [...near.data.subarray(0, near.data.length >> 1)]);
  return [0, 1].map((time) => {
    const data = new Uint8Array(SIZE.width * SIZE.height).map((_, i) => {
      const [x, y] = [i % SIZE.width, Math.floor(i / SIZE.width)];
      const level = front(x, y, time);
      return level > cutoff ? 100 + 0.6 * level : 0.6 * back(x, y, time);
    });
    return { ...SIZE, data };
  });
}

function rendered(random: Random): DepthMap[] {
  // Larger, so that they have long straight edges.
  const scene = { width: 512, height: 384, seed: 100 + Math.floor(1000 * random()), movingCamera: random() < 0.8 };
  const start = 50 * random();
  return [start, start + 0.2 * 20 ** random()].map((time) => renderScene({ ...scene, time }).disparity);
}

/** Returns a function that makes a fresh pair on each call. */
export function trainingPairs(): (random: Random) => Pair {
  const measured = corpusFrames('training');
  const sensed = corpusList('training-sensor').map(corpusFrames);
  return (random) => {
    const kind = random();
    if (kind < 0.97) return { maps: kind < 0.5 ? rendered(random) : layered(random, measured), unit: 1 };
    const maps = pick(random, sensed).slice(0, 2);
    return { maps, unit: (maps[0].data as Uint16Array).reduce((a, b) => Math.max(a, b)) / 400 };
  };
}
