// Payloads that are damaged behind a valid checksum, given to the methods directly.

import assert from 'node:assert/strict';
import { expect, test } from 'vitest';
import { EdgelError } from '../../src/errors.js';
import { methodNamed } from '../../src/methods/encoders.js';
import { BACKENDS } from '../../src/runtime/backends.js';
import { Engine } from '../../src/runtime/engine.js';
import { headerOf } from '../../src/samples.js';
import { seededRandom } from '../../src/scene/random.js';
import { bytesOf, draw, EFFORTS, TYPES } from './maps.js';

const engines = BACKENDS.map((backend) => new Engine(backend));

function damaged(section, random) {
  const bytes = section.slice(0, random() < 0.1 ? section.length * random() : undefined);
  const at = Math.floor(bytes.length * random() ** 2);
  if (random() < 0.7) bytes[at] ^= 1 << (8 * random());
  else for (let i = at; i < bytes.length; i++) bytes[i] = 256 * random();
  return bytes;
}

/** The samples in hex, or the error's code. Each engine starts from different leftovers. */
function outcome(engine, method, header, sections, state) {
  engine.scope(() => engine.view(Uint8Array, engine.reserve(1 << 20), 1 << 20).fill(engine.backend.charCodeAt(0)));
  try {
    const data = engine.scope(() => method.decode(engine, header, { sections }, { state: structuredClone(state) }));
    assert.equal(data.length, header.width * header.height);
    return bytesOf(data).toString('hex');
  } catch (error) {
    if (!(error instanceof EdgelError)) throw error;
    return error.code;
  }
}

test.each(EFFORTS)('any payload of %s effort gives the same map or the same error on every back end', (effort) => {
  const method = methodNamed(effort === 'fast' ? 'packed' : 'predictive');
  const random = seededRandom(1);
  const seen = new Set();
  for (const Type of TYPES) {
    for (const [step, maxError] of [
      [1e-4, 0],
      [9, 0],
      [1e-4, 0.1],
    ]) {
      const sample = (x, y) =>
        (x + y) % 23 < 3 ? 0 : step * Math.round((90 + x / 2 + (y > 4 ? 60 : 0) + random()) / step);
      const history = {};
      for (const map of [0, 1].map(() => draw(Type, 67, 8, sample))) {
        const [header, { state }] = [headerOf(map), history];
        const payload = engines[0].scope(() =>
          method.encode(engines[0], header, map.data, { effort, maxError }, history),
        );
        for (let trial = 0; trial < (effort === 'best' ? 4 : 10); trial++) {
          const sections = payload.sections.with(+(trial > 1), damaged(payload.sections[+(trial > 1)], random));
          const [first, ...others] = engines.map((engine) => outcome(engine, method, header, sections, state));
          expect(others).toEqual([first, first]);
          seen.add(first === 'corrupt');
        }
      }
    }
  }
  expect(seen.size).toBe(2);
});
