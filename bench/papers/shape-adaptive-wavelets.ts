// Maitre and Do, "Depth and Depth-Color Coding using Shape-Adaptive Wavelets": its figures 12 to 15.

import { decodeColor, encodeColor } from '../../src/color/layer.js';
import { colorShape } from '../../src/color/part.js';
import { type Payload, pictureLength } from '../../src/container/picture.js';
import { methodNamed } from '../../src/methods/encoders.js';
import type { WaveletSettings } from '../../src/methods/wavelet/encode.js';
import { EXTENSIONS, FILTERS, type Wavelet } from '../../src/methods/wavelet/shape.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { headerOf } from '../../src/samples.js';
import type { ColorImage, DepthMap } from '../../src/types.js';
import { bytesAt, bytesForRate, type Point, qualityAt } from './support/curves.js';
import { colorPsnr, lumaOf, lumaPsnr, mapPsnr } from './support/quality.js';
import { rivalCurve } from './support/rivals.js';
import { loadScene, loadStill, sceneNames } from './support/scenes.js';
import { fixed, printTable, signed } from './support/table.js';

const wavelet = methodNamed('wavelet');

const STILLS = ['teddy', 'cones', 'tsukuba', 'venus'];
const SHARES = [0, 0.1, 0.2, 0.3, 0.4];
const RATES = [0.05, 0.1, 0.2];
const PAPER_WAVELET: Wavelet = { filter: '9/7', extension: 'symmetric' };
/** In bits a pixel, in the paper's experiment with colour. */
const PAPER_CONTOUR_RATE = 0.015;

const engine = defaultEngine();

function codeDepth(map: DepthMap, settings: Partial<WaveletSettings>): Point & { payload: Payload } {
  const header = headerOf(map);
  const payload = engine.scope(() => wavelet.encode(engine, header, map.data, { effort: 'normal', ...settings }));
  const data = engine.scope(() => wavelet.decode(engine, header, payload));
  return {
    payload,
    bytes: pictureLength({ header, method: wavelet, payload }),
    quality: mapPsnr(map, { ...map, data }),
  };
}

const psnrAt = (map: DepthMap, rate: number, settings: Partial<WaveletSettings> = {}): number =>
  codeDepth(map, { bytes: bytesForRate(rate, map), ...settings }).quality;

/** The paper's codec, with this share of the bytes for contours. */
const paperPsnrAt = (map: DepthMap, rate: number, share: number): number =>
  psnrAt(map, rate, { wavelet: PAPER_WAVELET, contourBytes: share * bytesForRate(rate, map) });

const decibels = (psnr: number): string => (psnr === Number.POSITIVE_INFINITY ? 'exact' : fixed(psnr));

const gain = (psnr: number, base: number): string => (Number.isFinite(psnr) ? signed(psnr - base) : '–');

function compareDepth(): void {
  const results = STILLS.flatMap((name) => {
    const map = loadStill(name);
    return RATES.map((rate) => ({
      name,
      map,
      rate,
      sweep: SHARES.map((share) => paperPsnrAt(map, rate, share)),
      own: psnrAt(map, rate),
    }));
  });
  printTable(
    'Gain over the same transform without contours, in dB at 0.1 bit a pixel',
    ['Map', 'No contours', "Paper's choice, 30%", 'Gain', 'Default', 'Gain'],
    results
      .filter(({ rate }) => rate === 0.1)
      .map(({ name, sweep: [none, , , paper], own }) => [
        name,
        none,
        decibels(paper),
        gain(paper, none),
        decibels(own),
        gain(own, none),
      ]),
  );
  printTable(
    "PSNR by the contours' share of the bytes",
    ['Map', 'Bits a pixel', ...SHARES.map((share) => `${100 * share}%`), 'Default'],
    results.map(({ name, rate, sweep, own }) => [name, rate, ...sweep.map(decibels), decibels(own)]),
  );
  const h264 = new Map(
    STILLS.map((name) => [name, rivalCurve('x264', loadStill(name), [4, 10, 16, 22, 28, 34, 40, 46])]),
  );
  printTable(
    'PSNR against H.264',
    ['Map', 'Bits a pixel', 'x264', "Paper's choice, 40%", 'Default'],
    results.map(({ name, map, rate, sweep, own }) => [
      name,
      rate,
      qualityAt(h264.get(name) ?? [], bytesForRate(rate, map)),
      decibels(sweep[4]),
      decibels(own),
    ]),
  );
}

function compareWavelets(): void {
  const map = loadStill('teddy');
  printTable(
    'PSNR of Teddy at 0.1 bit a pixel, by filter and extension',
    ['Filter', ...EXTENSIONS],
    FILTERS.map((filter) => [
      filter,
      ...EXTENSIONS.map((extension) => psnrAt(map, 0.1, { wavelet: { filter, extension } })),
    ]),
  );
}

/** A photo after coding in `bytes` on the contours of a payload. */
function codePhoto(photo: ColorImage, map: DepthMap, payload: Payload, bytes: number): ColorImage {
  return engine.scope(() => {
    const shape = colorShape(engine, headerOf(map), payload);
    return decodeColor(shape, encodeColor(shape, photo, bytes));
  });
}

function compareLuma(): void {
  const { color, depth } = loadScene('teddy').left;
  const luma = lumaOf(color).data;
  const grey = { ...color, data: Uint8Array.from(color.data, (_, i) => luma[i >> 2]) };
  const payloads = [0, bytesForRate(PAPER_CONTOUR_RATE, depth)].map(
    (contourBytes) => codeDepth(depth, { step: 32, contourBytes }).payload,
  );
  printTable(
    "PSNR of Teddy's luma, on depth contours of 0.015 bit a pixel",
    ['Bits a pixel', 'No contours', 'Contours', 'Gain'],
    [0.05, 0.1, 0.2, 0.4, 0.8].map((rate) => {
      const [plain, shaped] = payloads.map((payload) =>
        lumaPsnr(grey, codePhoto(grey, depth, payload, bytesForRate(rate, depth))),
      );
      return [rate, plain, shaped, signed(shaped - plain)];
    }),
  );
}

/** Each way has the same depth stream, and a photo of the same PSNR. Own contours are found in the luma. */
function compareJoint(): void {
  const rows = sceneNames().map((name) => {
    const { color, depth } = loadScene(name).left;
    const { payload, bytes } = codeDepth(depth, { bytes: bytesForRate(0.05, depth) });
    const colorBytes = 4 * bytes;
    const quality = colorPsnr(color, codePhoto(color, depth, payload, colorBytes));
    const [own, none] = [payload.sections[1].length, 0].map((contourBytes) => {
      const luma = lumaOf(color);
      const other = codeDepth(luma, { step: 256, contourBytes }).payload;
      const pointAt = (scale: number): Point => {
        const length = Math.round(scale * colorBytes);
        return { bytes: length, quality: colorPsnr(color, codePhoto(color, luma, other, length)) };
      };
      return Math.round(bytes + other.sections[1].length + bytesAt([0.75, 0.95, 1.2].map(pointAt), quality));
    });
    return [name, quality, bytes + colorBytes, own, none];
  });
  printTable(
    "Bytes of depth and colour at equal quality, by the colour's contours",
    ['Scene', 'Colour PSNR', 'Shared', 'Its own', 'None'],
    rows,
  );
}

export async function run(): Promise<void> {
  compareWavelets();
  compareLuma();
  compareJoint();
  compareDepth();
}
