// The lane coder serves frames from 128×96 up, which the other tests of the exact methods are too small for.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, decodeSequence, encode, encodeSequence } from '../../build/index.js';
import { EdgelError } from '../../src/errors.js';
import { methodNamed } from '../../src/methods/encoders.js';
import { BACKENDS } from '../../src/runtime/backends.js';
import { Engine } from '../../src/runtime/engine.js';
import { headerOf } from '../../src/samples.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { assertSameBits, assertWithinBound, bytesOf, CODECS, draw, TYPES } from './maps.js';
import { bounds, check, onEveryBackend, sceneOf, scenesOfSize } from './scenes.js';

const scenes = scenesOfSize(fc.integer({ min: 128, max: 150 }), fc.integer({ min: 96, max: 105 }));
const predictive = methodNamed('predictive');
const engines = BACKENDS.map((backend) => new Engine(backend));

test('it is lossless, and the same on every back end', () => {
  check(40, scenes, (scene) => assertSameBits(sceneOf(scene), onEveryBackend(sceneOf(scene), {})));
});

test('every frame of a sequence keeps its bound, and is the same on every back end', () => {
  check(12, scenes, bounds, (scene, bound) => {
    const maps = [0, 0, 1, 2].map((time) => sceneOf(scene, time));
    const [file, ...others] = CODECS.map((codec) => codec.encodeSequence(maps, bound));
    for (const other of others) assert.deepEqual(other, file);
    for (const codec of CODECS) {
      for (const [i, copy] of [...codec.decodeSequence(file)].entries()) assertWithinBound(maps[i], copy, bound);
    }
  });
});

test.each([
  [65535, 16],
  [16, 65535],
])('a %i×%i frame comes back', (width, height) => {
  const random = seededRandom(1);
  const map = draw(Uint16Array, width, height, (x, y) => ((x + y) % 97 < 5 ? 0 : 500 + (x + y) / 9 + 3 * random()));
  assertSameBits(map, decode(encode(map)));
});

test('a sensor frame is within 5% of the serial coder, though its stream is another', () => {
  const map = asSensor(renderScene({ width: 320, height: 240 }).depth);
  const [lanes, serial] = [{}, { compatibility: '1.0' }].map((options) => encode(map, options));
  expect(Math.abs(lanes.length - serial.length)).toBeGreaterThan(1);
  expect(lanes.length).toBeLessThan(1.05 * serial.length);
});

test('flat, empty and unchanged frames take next to no bytes', () => {
  for (const [value, most] of [
    [0, 24],
    [1234, 150],
  ]) {
    expect(encode(draw(Uint16Array, 640, 480, () => value)).length).toBeLessThan(most);
  }
  const random = seededRandom(3);
  for (const Type of [Uint16Array, Float32Array]) {
    const map = draw(Type, 320, 240, (x, y) => 900 + x / 3 + y / 5 + 4 * random());
    const [once, thrice] = [[map], [map, map, map]].map((maps) => encodeSequence(maps).length);
    expect(thrice - once).toBeLessThan(0.01 * once);
  }
});

test('noise inside the bound comes to cost a still camera under a fifth of a keyframe', () => {
  const random = seededRandom(2);
  const maps = Array.from({ length: 25 }, () =>
    draw(Uint16Array, 160, 96, (x, y) => 1000 + 0.7 * x + 1.3 * y + 4 * random()),
  );
  const [first, most, all] = [1, 21, 25].map((count) => encodeSequence(maps.slice(0, count), { maxError: 5 }));
  expect((all.length - most.length) / 4).toBeLessThan(0.2 * first.length);
  for (const [i, copy] of [...decodeSequence(all)].entries()) assertWithinBound(maps[i], copy, { maxError: 5 });
});

/** The samples, or the error's code. Each engine starts from different leftovers. */
function outcome(engine, header, sections, state) {
  engine.scope(() => engine.view(Uint8Array, engine.reserve(1 << 21), 1 << 21).fill(engine.backend.charCodeAt(0)));
  try {
    return bytesOf(
      engine.scope(() => predictive.decode(engine, header, { sections }, { state: structuredClone(state) })),
    ).toString('base64');
  } catch (error) {
    if (!(error instanceof EdgelError)) throw error;
    return error.code;
  }
}

test.each(TYPES)('any payload of a %o gives the same map or the same error on every back end', (Type) => {
  const random = seededRandom(1);
  const history = {};
  const codes = new Set();
  for (let frame = 0; frame < 2; frame++) {
    const map = draw(Type, 130, 97, (x, y) => ((x + y) % 53 < 9 ? 0 : 90 + x / 2 + (y > 40 ? 60 : 0) + 2 * random()));
    const [header, { state }] = [headerOf(map), history];
    const { sections } = engines[0].scope(() =>
      predictive.encode(engines[0], header, map.data, { effort: 'normal' }, history),
    );
    for (let trial = 0; trial < 12; trial++) {
      const damaged = sections[1].slice(0, trial === 0 ? -3 : undefined);
      damaged[Math.floor(damaged.length * random() ** 3)] ^= 1 << (8 * random());
      const [first, ...others] = engines.map((engine) => outcome(engine, header, [sections[0], damaged], state));
      expect(others.every((other) => other === first)).toBe(true);
      codes.add(first);
    }
  }
  expect(codes).toContain('corrupt');
});
