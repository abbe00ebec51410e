import { describe, expect, test } from 'vitest';
import { EXTENSIONS, FILTERS } from '../../src/methods/wavelet/shape.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { allocatePlane, gridOf } from '../../src/runtime/grid.js';
import { seededRandom } from '../../src/scene/random.js';
import { bordersOf, planeWith, randomCuts, shapeWith } from './frames.js';

const engine = defaultEngine();
const WAVELETS = FILTERS.flatMap((filter) => EXTENSIONS.map((extension) => ({ filter, extension })));

const indexOf = ({ origin, stride }, x, y) => origin + y * stride + (x >> 1) + (x & 1) * (stride / 2);
const floatsOf = (shape, coefficients) => engine.view(Float32Array, coefficients, shape.scales[0].end);

function analyzed(grid, cuts, wavelet, level) {
  const shape = shapeWith(engine, grid, cuts);
  shape.use(wavelet);
  return { shape, coefficients: shape.analyze(planeWith(engine, grid, level), 0) };
}

function synthesized({ shape, coefficients }, center = 0) {
  const plane = allocatePlane(engine, shape.grid);
  shape.synthesize(coefficients, center, plane);
  const { height, stride } = shape.grid;
  const levels = engine.view(Int32Array, plane, height * stride).slice();
  return (x, y) => levels[y * stride + x];
}

function largest({ width, height }, valueAt) {
  let most = 0;
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) most = Math.max(most, Math.abs(valueAt(x, y)));
  return most;
}

function largestDetail({ shape, coefficients }, depth) {
  const [scale, floats] = [shape.scales[depth], floatsOf(shape, coefficients)];
  return largest(scale, (x, y) => ((x | y) & 1 ? floats[indexOf(scale, x, y)] : 0));
}

describe.each(WAVELETS)('$filter with $extension extension', (wavelet) => {
  test('reconstructs 8-bit noise exactly under random contours and holes', () => {
    const random = seededRandom(5);
    for (const [width, height] of [
      [1, 1],
      [1, 23],
      [23, 1],
      [2, 2],
      [37, 30],
      [64, 41],
    ]) {
      for (const density of [0, 0.03, 0.3, 0.7, 1]) {
        const grid = gridOf(width, height);
        const cuts = randomCuts(grid, density, random);
        const noise = Array.from({ length: width * height }, () => Math.floor(random() * 256));
        const copy = synthesized(analyzed(grid, cuts, wavelet, (x, y) => noise[y * width + x] << 14));
        const error = (x, y) => (cuts.hole(x, y) ? 0 : Math.round(copy(x, y) / 2 ** 14) - noise[y * width + x]);
        expect(largest(grid, error), `${width}×${height} at ${density}`).toBe(0);
      }
    }
  });

  test('lets nothing out of a closed contour', () => {
    const grid = gridOf(50, 44);
    const inside = (x, y) => Number((x - 23) ** 2 + (y - 20) ** 2 < 200);
    const random = seededRandom(6);
    const transformed = analyzed(grid, bordersOf(inside), wavelet, (x, y) => inside(x, y) * Math.round(random() * 1e6));
    transformed.shape.scales.forEach((scale, depth) => {
      const floats = floatsOf(transformed.shape, transformed.coefficients);
      expect(largest(scale, (x, y) => (inside(x << depth, y << depth) ? 0 : floats[indexOf(scale, x, y)]))).toBe(0);
    });
  });
});

describe('vanishing details', () => {
  const grid = gridOf(90, 80);
  /** Four rectangles, with borders at odd and at even positions. */
  const region = (x, y) => Number(x > (y > 38 ? 44 : 41)) + 2 * Number(y > 38);
  const polynomial = (degree) => (x, y) => {
    const [u, v, k] = [x - 45, y - 40, region(x, y) + 1];
    return (
      300000 * k +
      [0, 900 * k * u - 700 * v, 60 * k * u * u - 90 * v * v + 20 * u * v, 2 * u ** 3 - k * v ** 3]
        .slice(0, degree + 1)
        .reduce((a, b) => a + b)
    );
  };
  const detail = (wavelet, degree) => largestDetail(analyzed(grid, bordersOf(region), wavelet, polynomial(degree)), 0);

  test.each([
    ['5/3', 'symmetric', 0],
    ['5/3', 'linear', 1],
    ['9/7', 'symmetric', 0],
    ['9/7', 'linear', 1],
    ['9/7', 'quadratic', 2],
    ['9/7', 'cubic', 3],
  ])(
    '%s with %s extension leaves none on pieces of degree %i, and the extension below it does',
    (filter, extension, degree) => {
      const lower = EXTENSIONS[EXTENSIONS.indexOf(extension) - 1];
      // Levels are about a million, which f32 rounds by a tenth, and extrapolation magnifies that.
      const left = detail({ filter, extension }, degree);
      expect(left).toBeLessThan(degree < 3 ? 4 : 20);
      expect(detail({ filter, extension: lower }, degree)).toBeGreaterThan(5 * Math.max(left, 4));
    },
  );

  test.each(FILTERS)(
    '%s leaves none at the tips of a flat diamond, which no row or column filter reaches',
    (filter) => {
      for (const [tipX, tipY] of [
        [41, 40],
        [40, 41],
        [41, 41],
      ]) {
        const inside = (x, y) => Number(Math.abs(x - tipX) + Math.abs(y - tipY) <= 20);
        const transformed = analyzed(
          grid,
          bordersOf(inside),
          { filter, extension: 'symmetric' },
          (x, y) => 1e6 * inside(x, y),
        );
        for (const depth of [0, 1, 2]) expect(largestDetail(transformed, depth)).toBeLessThan(4);
      }
    },
  );
});

test('the 9/7 high-pass filter has the taps of JPEG 2000', () => {
  const taps = [1.115087, -0.591272, -0.057544, 0.091272];
  taps.forEach((tap, distance) => {
    const impulse = (x) => (x === 15 + distance ? 1e6 : 0);
    const { shape, coefficients } = analyzed(gridOf(32, 1), {}, { filter: '9/7', extension: 'symmetric' }, impulse);
    // The standard scales its details by K, and the lone row has been scaled by the same.
    expect(floatsOf(shape, coefficients)[indexOf(shape.scales[0], 15, 0)] / 1e6).toBeCloseTo(tap, 5);
  });
});
