import { describe, expect, test } from 'vitest';
import { decodeSequence, encodeSequence } from '../../build/index.js';
import { lazy } from '../../src/runtime/library.js';
import { renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';

const INTERVAL = 6;
const STEP = 60;
const { width, height, data: meters } = renderScene({ width: 160, height: 120, seed: 1 }).depth;

/** A still scene in millimetres, with noise of this standard deviation. */
function still(deviation) {
  const random = seededRandom(1);
  const noise = () => deviation * 2 * (random() + random() + random() - 1.5);
  return Array.from({ length: 2 * INTERVAL + 1 }, () => ({
    width,
    height,
    data: Uint16Array.from(meters, (value) => Math.round(1000 * value + noise())),
  }));
}

/** The RMS change from one map to the next: into keyframes, and into the other frames. */
function changesOf(maps) {
  const changes = maps
    .slice(1)
    .map((map, k) => map.reduce((sum, value, i) => sum + (value - maps[k][i]) ** 2, 0) / map.length);
  const rms = (isKey) => {
    const chosen = changes.filter((_, k) => ((k + 1) % INTERVAL === 0) === isKey);
    return Math.sqrt(chosen.reduce((sum, value) => sum + value) / chosen.length);
  };
  return { across: rms(true), within: rms(false) };
}

function flickerOf(frames, effort) {
  const file = encodeSequence(frames, { step: STEP, effort, keyframeInterval: INTERVAL });
  const maps = Array.from(decodeSequence(file), ({ data }) => data);
  const errors = maps.map((data, k) => Float64Array.from(data, (value, i) => value - frames[k].data[i]));
  return { samples: changesOf(maps), errors: changesOf(errors) };
}

describe.each(['fast', 'normal', 'best'])('at %s effort', (effort) => {
  const [clean, noisy] = [0, 2].map((deviation) => lazy(() => flickerOf(still(deviation), effort)));

  test('a clean still scene does not jump at a keyframe', () => {
    expect(clean().errors.within).toBeLessThan(STEP / 100);
    expect(clean().errors.across).toBeLessThan(clean().errors.within + STEP / 100);
  });

  test('a noisy still scene stands still within a group', () => {
    expect(noisy().samples.within).toBeLessThan(STEP / 60);
  });
});
