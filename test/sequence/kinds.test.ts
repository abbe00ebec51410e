// Each kind of frame of revision 2 of shaped motion.

import assert from 'node:assert/strict';
import { describe, expect, test } from 'vitest';
import { decodeSequence as decodeOnly } from '../../build/decode.js';
import { decodeSequence, EdgelError } from '../../build/index.js';
import { Engine } from '../../src/runtime/engine.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { handOver } from '../../src/sequence/hand-over.js';
import { trackOf } from '../../src/sequence/metadata.js';
import { writePredicted } from '../../src/sequence/packets.js';
import { assertWithinBound, CODECS, draw } from '../exact/maps.js';
import { encodeKinds, FRAME_KINDS, kindOf, referenceIn } from '../support/motion.js';

const ENGINES = CODECS.map(({ backend }) => new Engine(backend));

const scenes = [0, 3, 6, 9].map((time) => renderScene({ width: 79, height: 53, seed: 4, time, movingCamera: true }));
const FILMS = {
  disparity: { frames: scenes.map(({ disparity }) => disparity), step: 8 },
  sensor: { frames: scenes.map(({ depth }, time) => asSensor(depth, time)), step: 150 },
  'floats with holes and a changing range': {
    frames: scenes.map(({ depth }, time) => ({
      ...depth,
      data: depth.data.map((meters, i) => ((i + time) % 301 < 9 ? [0, Number.NaN][i % 2] : meters * 1.5 ** time)),
    })),
    step: 0.2,
  },
};

/** A decoder must be left with the encoder's reference after every frame, or the two drift apart. */
function assertInStep(coded) {
  const [engine] = ENGINES;
  const history = {};
  coded.forEach(({ header, method, payload, reference }, number) => {
    const samples = engine.scope(() => method.decode(engine, header, payload, history));
    if (number === 0) handOver(engine, coded[1].method, history, header, () => samples);
    assert.deepEqual(referenceIn(engine, header, history), reference, `frame ${number}`);
  });
}

const isHole = (map, value) => !(map.data instanceof Uint8Array) && !value;

function assertNear(map, copy, mostError) {
  let sum = 0;
  map.data.forEach((value, i) => {
    if (isHole(map, value)) assert.equal(copy.data[i], value);
    else sum += (copy.data[i] - value) ** 2;
  });
  expect(Math.sqrt(sum / map.data.length)).toBeLessThan(mostError);
}

describe.each(FRAME_KINDS)('%s frames', (kind) => {
  test.each(Object.keys(FILMS))('of %s come back, with the same bytes and samples on every back end', (name) => {
    const { frames, step } = FILMS[name];
    const [{ coded, file }, ...others] = ENGINES.map((engine) => encodeKinds(frames, [kind], { step }, engine));
    expect(coded.slice(1).map(({ payload }) => kindOf(payload.sections[1]))).toEqual([kind, kind, kind]);
    for (const other of others) assert.deepEqual(other.file, file);
    assertInStep(coded);
    const maps = [...decodeOnly(file)];
    for (const [i, frame] of frames.entries()) assertNear(frame, maps[i], step / 2);
    for (const codec of CODECS) assert.deepEqual([...codec.decodeSequence(file)], maps);
  });

  test('hold noise at the finest step, at any size', () => {
    const random = seededRandom(1);
    for (const [width, height] of [
      [1, 1],
      [1, 37],
      [70, 1],
      [15, 17],
      [32, 16],
    ]) {
      const frames = [0, 1, 2].map(() =>
        draw(Uint16Array, width, height, () => (random() < 0.1 ? 0 : 65536 * random())),
      );
      const [{ coded, file }, ...others] = ENGINES.map((engine) => encodeKinds(frames, [kind], { step: 0.01 }, engine));
      for (const other of others) assert.deepEqual(other.file, file);
      assertInStep(coded);
      for (const [i, map] of [...decodeSequence(file)].entries()) assertNear(frames[i], map, 1);
    }
  });

  test('keep a bound under a PSNR', () => {
    const { frames } = FILMS.disparity;
    const { coded, file } = encodeKinds(frames, [kind], { psnr: 38, maxError: 9 });
    assertInStep(coded);
    for (const [i, map] of [...decodeSequence(file)].entries()) assertWithinBound(frames[i], map, { maxError: 9 });
  });

  test.each(['disparity', 'sensor'])('of %s, if damaged, give the same map or EdgelError on every back end', (name) => {
    const { frames, step } = FILMS[name];
    const [key, first, second] = encodeKinds(frames.slice(0, 3), [kind], { step }).coded;
    const group = { header: key.header, interMethod: first.method, track: trackOf(key.header.metadata) };
    const random = seededRandom(3);
    const below = (limit) => Math.floor(limit * random());
    const damages = [
      (bytes) => bytes.with(below(bytes.length), below(256)),
      (bytes) => bytes.subarray(0, below(bytes.length)),
      (bytes) => Uint8Array.from({ length: 200 }, (_, i) => (i === 0 ? bytes[0] : below(256))),
      (bytes) => bytes.slice().fill(255, 1 + below(bytes.length)),
    ];
    const filled = first.payload.sections.flatMap(({ length }, i) => (length > 0 ? [i] : []));
    let decoded = 0;
    for (let trial = 0; trial < 40; trial++) {
      const at = filled[below(filled.length)];
      const sections = first.payload.sections.with(at, damages[trial % damages.length](first.payload.sections[at]));
      // The whole frame after it is predicted from whatever the damage left.
      const packets = [key.packet, writePredicted(1, first.header.metadata, { sections }, group), second.packet];
      const [outcome, ...others] = CODECS.map((codec) => {
        const decoder = codec.createSequenceDecoder();
        const results = [];
        try {
          for (const packet of packets) results.push(decoder.decode(packet));
        } catch (error) {
          assert(error instanceof EdgelError, error);
          results.push(error.code);
        }
        return results;
      });
      for (const other of others) assert.deepEqual(other, outcome);
      if (outcome[1].data) decoded++;
      expect(outcome[1].data?.length ?? outcome[1]).toBeOneOf([frames[0].data.length, 'corrupt']);
    }
    expect(decoded).toBeGreaterThan(10);
  });
});

test.each(['pyramid', 'wavelet'])('every kind can follow every other, after a %s keyframe', (method) => {
  const kinds = FRAME_KINDS.flatMap((first) => FRAME_KINDS.flatMap((second) => [first, second]));
  const { frames, step } = FILMS.sensor;
  const looped = Array.from({ length: kinds.length + 1 }, (_, i) => frames[i % frames.length]);
  assertInStep(encodeKinds(looped, kinds, { step, method }).coded);
});
