import { describe, expect, test } from 'vitest';
import { MODEL_BYTES } from '../../assembly/methods/wavelet/model.js';
import { mapPsnr } from '../../bench/papers/support/quality.js';
import { readPicture, writePicture } from '../../src/container/picture.js';
import { createCodec, decode, EdgelError, encode, inspect } from '../../src/index.js';
import { methodNamed } from '../../src/methods/encoders.js';
import { encodeLayer } from '../../src/methods/wavelet/embedded.js';
import { decodeStream } from '../../src/runtime/coder.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { gridOf } from '../../src/runtime/grid.js';
import { headerOf } from '../../src/samples.js';
import { renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { planeWith, shapeWith } from './frames.js';

const wavelet = methodNamed('wavelet');

const { disparity: map, depth: meters } = renderScene({ width: 131, height: 97 });
const method = 'wavelet';
const engine = defaultEngine();

describe('targets', () => {
  test.each(['fast', 'normal', 'best'])('reaches a PSNR at %s effort, and wastes little above it', (effort) => {
    const reached = mapPsnr(map, decode(encode(map, { method, psnr: 52, effort })));
    expect(reached).toBeGreaterThanOrEqual(52);
    expect(reached).toBeLessThan(52.5);
  });

  test('fills a byte budget', () => {
    const { length } = encode(map, { method, bytes: 900 });
    expect(length).toBeLessThanOrEqual(900);
    expect(length).toBeGreaterThan(810);
  });

  test('keeps 16-bit noise with holes exactly at a fine step, at any size', () => {
    const random = seededRandom(2);
    for (const [width, height] of [
      [1, 1],
      [1, 40],
      [40, 1],
      [2, 3],
      [97, 65],
    ]) {
      const data = Uint16Array.from({ length: width * height }, () => (random() < 0.1 ? 0 : random() * 65536));
      expect(decode(encode({ width, height, data }, { method, step: 0.02 })).data).toEqual(data);
    }
  });

  test('holes do not pull on the floats beside them', () => {
    const data = new Float32Array(40 * 30).map((_, i) => (i % 7 === 0 ? Number.NaN : 1 + (i % 40) / 100));
    const copy = decode(encode({ width: 40, height: 30, data }, { method, step: 0.002 })).data;
    expect(
      data.every((value, i) => (Number.isNaN(value) ? Number.isNaN(copy[i]) : Math.abs(value - copy[i]) < 0.01)),
    ).toBe(true);
  });
});

test('all back ends write the same bytes and decode the same samples, whole or cut', () => {
  const outcomes = ['simd', 'wasm', 'js'].map((backend) => {
    const codec = createCodec({ backend });
    const bytes = codec.encode(meters, { method, step: 0.05, effort: 'fast' });
    return [bytes, codec.decode(bytes).data, codec.decode(bytes.subarray(0, -40), { partial: true }).data];
  });
  expect(outcomes[1]).toEqual(outcomes[0]);
  expect(outcomes[2]).toEqual(outcomes[0]);
});

describe('a cut stream', () => {
  const bytes = encode(map, { method, psnr: 44 });
  const [base] = inspect(bytes).layerEnds;
  const prefix = (length, stream = bytes) => decode(stream.subarray(0, length), { partial: true });

  test('is truncated inside the contours, and without `partial`', () => {
    expect(() => prefix(base - 1)).toThrow(expect.objectContaining({ code: 'truncated' }));
    expect(() => decode(bytes.subarray(0, -1))).toThrow(expect.objectContaining({ code: 'truncated' }));
  });

  test('decodes at every byte after the contours, and no byte makes it much worse', () => {
    let best = 0;
    for (let length = base; length <= bytes.length; length++) {
      const quality = mapPsnr(map, prefix(length));
      // The basis is not orthogonal, so a true detail can cost a little.
      expect(quality, `at ${length} bytes`).toBeGreaterThan(best - 1.5);
      best = Math.max(best, quality);
    }
    expect(prefix(bytes.length - 4)).toEqual(decode(bytes));
  });

  test('yields only decisions that no continuation of its bytes could change', () => {
    const grid = gridOf(24, 20);
    const random = seededRandom(4);
    const shape = shapeWith(engine, grid, {});
    const plane = planeWith(engine, grid, () => random() * 4000);
    const untrained = () => ({ model: engine.allocate(MODEL_BYTES), rate: 24 });
    const layer = encodeLayer(shape, { filter: '9/7', extension: 'linear' }, [plane], 500, untrained()).bytes;
    const [planes, coded] = [layer[2] & 63, layer.subarray(6)];
    const knownFrom = (stream, validBytes) =>
      engine.scope(() => {
        const [known, { model, rate }] = [shape.allocateCoefficients(), untrained()];
        shape.kernels.useChannel(shape.finest, 0, known, model, rate);
        decodeStream(engine, stream, () => {
          for (let n = planes - 1; n >= 0; n--) shape.kernels.codePlane(n, validBytes);
        });
        return Buffer.from(engine.takeBytes(known, 4 * shape.scales[0].end));
      });
    expect(coded.length).toBeGreaterThan(128);
    for (let length = 0; length < coded.length; length++) {
      const truth = knownFrom(coded, length);
      for (const filler of [0, 255])
        expect(knownFrom(coded.slice().fill(filler, length), length).equals(truth)).toBe(true);
      if (length > 20) expect(knownFrom(coded, length - 8).equals(truth)).toBe(false);
    }
  });
});

test('any bytes in the layer give a map of the declared size or an EdgelError, whatever was decoded before', () => {
  const random = seededRandom(9);
  const small = renderScene({ width: 37, height: 29 }).disparity;
  const picture = readPicture(encode(small, { method, step: 6, effort: 'fast' }), [wavelet], {});
  const [js, simd] = ['js', 'simd'].map((backend) => createCodec({ backend }));
  let decoded = 0;
  for (let i = 0; i < 60; i++) {
    const layer = picture.payload.layers[0].slice();
    layer[Math.floor(random() * (i % 2 ? 4 : layer.length))] = random() * 256;
    const bytes = writePicture({ ...picture, payload: { ...picture.payload, layers: [layer] } });
    try {
      const { data } = simd.decode(bytes);
      expect(data).toHaveLength(37 * 29);
      expect(js.decode(bytes).data).toEqual(data);
      decoded++;
    } catch (error) {
      if (!(error instanceof EdgelError)) throw error;
    }
  }
  expect(decoded).toBeGreaterThan(30);
});

describe("the paper's choice of contours", () => {
  const coded = (source, contourBytes, step) =>
    engine.scope(() => {
      const payload = wavelet.encode(engine, headerOf(source), source.data, { effort: 'normal', step, contourBytes });
      return { contours: payload.sections[1].length, data: wavelet.decode(engine, headerOf(source), payload) };
    });

  test('spends about its budget', () => {
    expect(coded(map, 0, 16).contours).toBe(0);
    for (const budget of [50, 100]) expect(Math.abs(coded(map, budget, 16).contours / budget - 1)).toBeLessThan(0.15);
  });

  test('takes the strongest contour first', () => {
    // A faint disc comes first in raster order, and a strong one after it.
    const level = (x, y) => (Math.hypot(x - 30, y - 30) < 22 ? 80 : Math.hypot(x - 30, y - 90) < 22 ? 250 : 50);
    const data = Uint8Array.from({ length: 60 * 120 }, (_, i) => level(i % 60, Math.floor(i / 60)));
    const source = { width: 60, height: 120, data };
    const both = coded(source, 1000, 40).contours;
    // The first disc takes two thirds of the bytes, since the model learns from it.
    const copy = coded(source, 0.75 * both, 40).data;
    const worstIn = (from, to) =>
      Math.max(...data.subarray(from, to).map((value, i) => Math.abs(value - copy[from + i])));
    // A contour that is coded leaves a flat disc, and one that is not leaves ringing.
    expect(worstIn(60 * 66, 60 * 120)).toBeLessThan(worstIn(0, 60 * 54) / 2);
  });
});
