// Diffusion layers against HEVC intra, by the MSSIM and the Edge MSSIM of a rendered view.

import contourLibrary from '#kernels/contours';
import { corpusBytes, corpusColor, corpusMap } from '../../scripts/corpus.js';
import { decode, encode, synthesizeView } from '../../src/index.js';
import { detectEdges } from '../../src/methods/diffusion/canny.js';
import { openSource } from '../../src/methods/lossy/levels.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { allocatePlane } from '../../src/runtime/grid.js';
import { headerOf } from '../../src/samples.js';
import type { ColorImage, DepthMap } from '../../src/types.js';
import { bytesForRate, qualityAt } from './support/curves.js';
import { lumaOf } from './support/quality.js';
import { roundTrip } from './support/rivals.js';
import { loadScene, sceneNames, type View } from './support/scenes.js';
import { maskedMssim, mssim } from './support/ssim.js';
import { fixed, printTable } from './support/table.js';

/** Bits for each pixel of each depth map. */
const RATES = [0.015, 0.03, 0.06];
/** Of the largest jump: 18 times the thresholds that the paper gives for Poznan Street. */
const MASK_THRESHOLDS = { high: 0.28, low: 0.11 };
const MASK_WIDTH = 8;

interface SetUp {
  name: string;
  views: View[];
  render(views: View[]): ColorImage;
  /** HEVC's quantisers, which span the rates. */
  quantizers: number[];
}

function stereoPair(name: string): SetUp {
  const { left, right, disparityScale } = loadScene(name);
  const render = ([left, right]: View[]) => synthesizeView({ left, right, position: 0.5, disparityScale });
  return { name, views: [left, right], render, quantizers: [51, 41, 31, 20] };
}

/** One view, rendered for the camera next to it. */
function poznanStreet(): SetUp {
  const folder = 'cameras/poznan-street';
  const calibration = corpusBytes(`${folder}/camera.txt`).toString();
  const baseline = Number(/translation of ([\d.]+)/.exec(calibration)?.[1]);
  const numbers = calibration.replace(/#.*/g, '').trim().split(/\s+/).map(Number);
  const [fx, , cx, , fy, cy] = numbers;
  const [near, far] = numbers.slice(-2);
  const meaning = { camera: { fx, fy, cx, cy }, inverseDepth: { near, far } };
  return {
    name: 'Poznan Street',
    views: [{ color: corpusColor(`${folder}/color.png`), depth: corpusMap(`${folder}/depth.png`) }],
    render: ([{ color, depth }]) =>
      synthesizeView({ left: { color, depth: { ...depth, ...meaning } }, position: 1, baseline }),
    quantizers: [43, 36, 29, 22],
  };
}

function largestJump({ width, data }: DepthMap): number {
  let largest = 0;
  for (let i = width; i < data.length; i++) {
    largest = Math.max(largest, Math.abs(data[i] - data[i - width]), i % width ? Math.abs(data[i] - data[i - 1]) : 0);
  }
  return largest;
}

/** The pixels around the strongest edges of a depth map. */
function edgeMask(depth: DepthMap): Uint8Array {
  const engine = defaultEngine();
  const { width, height } = depth;
  return engine.scope(() => {
    const source = openSource(engine, headerOf(depth), depth.data);
    const { stride } = source.grid;
    const largest = largestJump(depth) * source.scale;
    const { chains } = detectEdges(source, MASK_THRESHOLDS.high * largest, MASK_THRESHOLDS.low * largest);
    const links = allocatePlane(engine, source.grid, 1);
    engine.load(contourLibrary).cutChains(links, chains, stride);
    const cuts = engine.view(Uint8Array, links, height * stride);
    // An edge is cut into the pixels on both of its sides, which makes two of the mask's width.
    const reach = MASK_WIDTH / 2 - 1;
    const mask = new Uint8Array(width * height);
    cuts.forEach((cut, i) => {
      if (cut === 0) return;
      const [x, y] = [i % stride, Math.floor(i / stride)];
      for (let row = Math.max(y - reach, 0); row <= y + reach; row++) {
        mask.fill(1, row * width + Math.max(x - reach, 0), row * width + Math.min(x + reach + 1, width));
      }
    });
    return mask;
  });
}

function asGrey({ width, height, data: grey }: DepthMap): ColorImage {
  const data = new Uint8Array(4 * grey.length).fill(255);
  for (let i = 0; i < grey.length; i++) data.fill(grey[i], 4 * i, 4 * i + 3);
  return { width, height, data };
}

function rowsOf({ name, views, render, quantizers }: SetUp): string[][] {
  const reference = lumaOf(render(views));
  // No depth was recorded at the rendered view, so it is rendered there too.
  const mask = edgeMask(lumaOf(render(views.map(({ depth }) => ({ depth, color: asGrey(depth) })))));
  function measure(code: (depth: DepthMap) => { bytes: number; depth: DepthMap }) {
    const coded = views.map(({ color, depth }) => ({ color, ...code(depth) }));
    const view = lumaOf(render(coded.map(({ color, depth }) => ({ color, depth }))));
    const bytes = coded.reduce((sum, { bytes }) => sum + bytes, 0) / views.length;
    return { bytes, edge: maskedMssim(reference, view, mask), whole: mssim(reference, view) };
  }
  const hevc = quantizers.map((quantizer) =>
    measure((depth) => {
      const { bytes, maps } = roundTrip('x265', depth, { quantizer });
      return { bytes, depth: maps[0] };
    }),
  );
  return RATES.map((rate) => {
    const bytes = bytesForRate(rate, reference);
    const ours = measure((depth) => {
      const stream = encode(depth, { method: 'diffusion', bytes });
      return { bytes: stream.length, depth: decode(stream) };
    });
    const figures = (['edge', 'whole'] as const).flatMap((kind) => {
      const curve = hevc.map((point) => ({ bytes: point.bytes, quality: point[kind] }));
      return [ours[kind], qualityAt(curve, bytes)].map((figure) => fixed(figure, kind === 'edge' ? 5 : 4));
    });
    return [name, `${rate}`, ...figures];
  });
}

export async function run(): Promise<void> {
  printTable(
    'The rendered view, against the one rendered from the original depth',
    ['Scene', 'Bits a pixel', 'Edge MSSIM, diffusion', 'Edge MSSIM, HEVC', 'MSSIM, diffusion', 'MSSIM, HEVC'],
    [...sceneNames().flatMap((name) => rowsOf(stereoPair(name))), ...rowsOf(poznanStreet())],
  );
}
