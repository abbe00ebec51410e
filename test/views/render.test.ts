import { describe, expect, test } from 'vitest';
import { colorPsnr } from '../../bench/papers/support/quality.js';
import { createCodec, depthToPoints, synthesizeView } from '../../build/index.js';
import { renderScene } from '../../src/scene/index.js';
import { corpusBytes, corpusColor, corpusMap, corpusTest } from '../support/corpus.js';
import { greyAt, mapOf, pictureOf, refusal } from '../support/pictures.js';

const camera = { fx: 100, fy: 100, cx: 19.5, cy: 9.5 };
const ramp = pictureOf(40, 20, (x, y) => 4 * x + 2 * y);
const flat = (kind, sample, metadata) => mapOf(kind, 40, 20, () => sample, metadata);
const wall = { color: ramp, depth: flat(Uint8Array, 8, { disparityScale: 0.5 }) };
const [left, middle, right] = [0, 0.5, 1].map((position) => renderScene({ width: 160, height: 100, position }));
const viewOf = ({ color, disparity }) => ({ color, depth: disparity });

describe.each(['simd', 'wasm', 'js'])('synthesizeView on %s', (backend) => {
  const { synthesizeView } = createCodec({ backend });

  test("gives a camera's own picture at its own position", () => {
    for (const [position, { color }] of [left, right].entries()) {
      const view = synthesizeView({ left: viewOf(left), right: viewOf(right), position });
      expect(Buffer.compare(Buffer.from(view.data), color.data)).toBe(0);
    }
  });

  test('shifts a wall by a fraction of a pixel, and beyond the pair', () => {
    for (const [scene, shift] of [
      [{ left: wall, position: 0.3125 }, 1.25],
      [{ left: wall, position: -1 }, -4],
      [{ right: wall, position: 0.5 }, -2],
    ]) {
      expect(greyAt(synthesizeView(scene), 20, 5)).toBe(4 * (20 + shift) + 10);
    }
  });

  test.each([
    ['8-bit disparity', flat(Uint8Array, 8, { disparityScale: 0.5 })],
    ['millimetres', flat(Uint16Array, 2500, { metersPerUnit: 0.001 })],
    ['float metres', flat(Float32Array, 2.5, { metersPerUnit: 1 })],
    ['double disparity', flat(Float64Array, 4, { disparityScale: 1 })],
    ['8-bit inverse depth', flat(Uint8Array, 85, { inverseDepth: { near: 1, far: 10 } })],
    ['16-bit inverse depth', flat(Uint16Array, 26214, { inverseDepth: { near: 1, far: Number.POSITIVE_INFINITY } })],
  ])('moves a wall at 2.5 m by 4 pixels, from %s', (_, map) => {
    const depth = { ...map, camera };
    const rectified = synthesizeView({ left: { color: ramp, depth }, position: 1, baseline: 0.1 });
    const views = [{ color: ramp, depth, baseline: 0.1 }];
    const calibrated = synthesizeView({ views, camera: { ...camera, translation: [-0.1, 0, 0] } });
    expect([greyAt(rectified, 20, 5), greyAt(calibrated, 20, 5)]).toEqual([106, 106]);
  });

  test('draws the front over the back, and fills what it uncovers from the back', () => {
    const inBar = (x) => x >= 18 && x < 24;
    const color = pictureOf(40, 20, (x) => (inBar(x) ? 200 : 50));
    const depth = mapOf(Uint8Array, 40, 20, (x) => (inBar(x) ? 10 : 0), { disparityScale: 1 });
    const view = synthesizeView({ left: { color, depth }, position: 1 });
    expect([4, 8, 13, 17, 22, 30].map((x) => greyAt(view, x, 10))).toEqual([50, 200, 200, 50, 50, 50]);
  });

  test.each([0, Number.NaN, Number.NEGATIVE_INFINITY, -3])('puts a distance of %d on the surface around it', (hole) => {
    const depth = mapOf(Float32Array, 40, 20, (x, y) => (x < 25 && y < 8 ? hole : 2.5), { camera, metersPerUnit: 1 });
    const view = synthesizeView({ left: { color: ramp, depth }, position: 1, baseline: 0.1 });
    expect(greyAt(view, 10, 5)).toBe(greyAt(ramp, 14, 5));
  });

  test('turns and magnifies the picture with the camera', () => {
    const views = [{ color: ramp, depth: flat(Float32Array, 2), camera }];
    const turned = { fx: 200, fy: 200, cx: 39, cy: 39, rotation: [0, -1, 0, 1, 0, 0, 0, 0, 1] };
    const view = synthesizeView({ views, camera: turned, width: 79, height: 79 });
    // (29, 60) is 10 left of the centre and 21 below; in the source, that is 10.5 right and 5 below.
    expect(greyAt(view, 29, 60)).toBe(4 * 30 + 2 * 14.5);
  });

  test('gives a transparent picture to a camera that looks away', () => {
    const views = [{ color: ramp, depth: flat(Float32Array, 2), camera }];
    const view = synthesizeView({ views, camera: { ...camera, rotation: [-1, 0, 0, 0, 1, 0, 0, 0, -1] } });
    expect(view.data.every((byte) => byte === 0)).toBe(true);
  });

  test('leaves a picture with no depth at all in place', () => {
    const depth = flat(Uint16Array, 0, { disparityScale: 1 });
    expect([...synthesizeView({ left: { color: ramp, depth }, position: 1 }).data]).toEqual([...ramp.data]);
  });
});

describe('synthesizeView', () => {
  test.each([
    [10, 5],
    [15, 7],
    [13, 13],
    [33, 9],
    [100, 70],
    [1, 1],
  ])('moves a wall as far with a map of %d×%d', (width, height) => {
    const [across, down] = [width / 40, height / 20];
    const own = { fx: 100 * across, fy: 100 * down, cx: (width - 1) / 2, cy: (height - 1) / 2 };
    const distances = mapOf(Float32Array, width, height, () => 2.5, { camera: own, metersPerUnit: 1 });
    const disparities = mapOf(Uint8Array, width, height, () => 8, { disparityScale: 0.5 * across });
    const views = [
      synthesizeView({ left: { color: ramp, depth: disparities }, position: 1 }),
      synthesizeView({ left: { color: ramp, depth: disparities }, position: 1, disparityScale: 0.5 }),
      synthesizeView({ views: [{ color: ramp, depth: distances }], camera: { ...camera, translation: [-0.1, 0, 0] } }),
    ];
    expect(views.map((view) => greyAt(view, 20, 5))).toEqual([106, 106, 106]);
  });

  test.each([
    [64, 40],
    [56, 35],
    [240, 150],
  ])('renders nearly as well from a map of %d×%d', (width, height) => {
    const quality = (size) => {
      const [a, b] = [left, right].map(({ color }, position) => ({
        color,
        depth: renderScene({ ...size, position }).disparity,
      }));
      return colorPsnr(middle.color, synthesizeView({ left: a, right: b, position: 0.5 }));
    };
    expect(quality({ width, height })).toBeGreaterThan(quality({ width: 160, height: 100 }) - 1);
  });

  test('comes closer to the true middle view with two views than with one', () => {
    const [one, two] = [undefined, viewOf(right)].map((other) =>
      colorPsnr(middle.color, synthesizeView({ left: viewOf(left), right: other, position: 0.5 })),
    );
    expect(one).toBeGreaterThan(colorPsnr(middle.color, left.color) + 5);
    expect(two).toBeGreaterThan(one + 1);
  });

  test('renders extreme floats alike on every back end', () => {
    const extremes = [1e308, -1e308, 5e-324, 1e-30, 1e14, 3, Number.NaN];
    const depth = mapOf(Float64Array, 40, 20, (x, y) => extremes[(x * x + y) % 7], { camera });
    for (const scene of [
      { left: { color: ramp, depth }, position: 0.5, disparityScale: 1 },
      { left: wall, position: 1e300 },
      { views: [{ color: ramp, depth }], camera: { ...camera, translation: [1, 1, -3] } },
    ]) {
      const [simd, js] = ['simd', 'js'].map((backend) => createCodec({ backend }).synthesizeView(scene).data);
      expect(Buffer.compare(Buffer.from(simd), Buffer.from(js))).toBe(0);
    }
  });

  corpusTest("renders one of Breakdancers' cameras from the next", () => {
    const [source, target] = [0, 1].map((i) => {
      const folder = `cameras/breakdancers-${i}`;
      const numbers = `${corpusBytes(`${folder}/camera.txt`)}`.replace(/#.*/g, '').trim().split(/\s+/).map(Number);
      const [fx, skew, cx, , fy, cy] = numbers;
      const pose = numbers.slice(9, 21);
      const [rotation, translation] = [false, true].map((last) => pose.filter((_, k) => (k % 4 === 3) === last));
      return {
        color: corpusColor(`${folder}/color.png`),
        depth: { ...corpusMap(`${folder}/depth.png`), inverseDepth: { near: 44, far: 120 } },
        camera: { fx, skew, cx, fy: -fy, cy: 767 - cy, rotation, translation },
      };
    });
    const view = synthesizeView({ views: [source], camera: target.camera });
    // The two cameras' exposures differ, which limits the gain.
    expect(colorPsnr(target.color, view)).toBeGreaterThan(colorPsnr(target.color, source.color) + 2.5);
  });

  const small = { color: pictureOf(4, 4, () => 0), depth: mapOf(Uint8Array, 4, 4, () => 1) };
  const views = [{ color: ramp, depth: flat(Float32Array, 2), camera }];
  test.each([
    [{ position: 0.5 }, /no view/],
    [{ left: wall }, /scene.position/],
    [{ left: { color: ramp }, position: 0 }, /scene.left.depth must be/],
    [{ left: wall, right: small, position: 0 }, /scene.right is 4×4/],
    [{ left: small, position: 0 }, /no disparityScale/],
    [{ left: { color: ramp, depth: flat(Uint16Array, 9, { metersPerUnit: 1 }) }, position: 0 }, /scene.baseline/],
    [{ views: [], camera }, /scene.views.length/],
    [{ views: [wall], camera }, /views\[0\].depth has no camera/],
    [{ views, camera: { ...camera, fy: 0 } }, /scene.camera is singular: its fy/],
    [{ views, camera: { ...camera, rotation: [1, 0, 0, 1, 0, 0, 0, 0, 1] } }, /singular: its rotation/],
    [{ views, camera: { ...camera, translation: [1, 2] } }, /translation must be 3/],
  ])('refuses a bad scene, and says why: %#', (scene, message) => {
    expect(() => synthesizeView(scene)).toThrow(refusal(message));
  });
});

describe('depthToPoints', () => {
  const lens = { fx: 2, fy: 4, cx: 0, cy: -2 };
  const pair = (kind, samples, metadata) => mapOf(kind, 2, 1, (x) => samples[x], { camera: lens, ...metadata });

  test.each([
    pair(Uint16Array, [0, 2000], { metersPerUnit: 0.001 }),
    pair(Uint8Array, [0, 255], { inverseDepth: { near: 2, far: Number.POSITIVE_INFINITY } }),
    pair(Float32Array, [-9999, 0.5], { disparityScale: 0.5, invalid: -9999 }),
    pair(Float64Array, [Number.NaN, 2]),
  ])('gives NaN for a pixel with no distance, and a point for the next: %#', (map) => {
    expect([...depthToPoints(map, { baseline: 0.25 })]).toEqual([Number.NaN, Number.NaN, Number.NaN, 1, 1, 2]);
  });

  test("undoes a camera's pose", () => {
    const posed = { ...lens, rotation: [0, -1, 0, 1, 0, 0, 0, 0, 1], translation: [0, 0, 5] };
    expect([...depthToPoints(pair(Float32Array, [2, 2]), { camera: posed }).subarray(3)]).toEqual([1, -1, -3]);
  });

  test('says what is missing', () => {
    expect(() => depthToPoints(flat(Uint16Array, 1))).toThrow(refusal(/options.camera/));
    expect(() => depthToPoints({ ...wall.depth, camera })).toThrow(refusal(/options.baseline/));
  });
});
