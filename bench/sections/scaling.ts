// Whether time and working memory follow the pixel count.

import { Engine } from '../../src/runtime/engine.js';
import { stillCodec } from '../../src/stills/api.js';
import type { DepthMap, EncodeOptions } from '../../src/types.js';
import { mapPsnr } from '../papers/support/quality.js';
import { printTable } from '../papers/support/table.js';
import { isWithin, raceTrials, type Trial, verify } from '../support/contender.js';
import { TIMED_STEP } from '../support/edgel.js';
import { figure } from '../support/figures.js';
import { describeSize, sensorFrames, sizeOf, stills, tiled } from '../support/inputs.js';

/** The least that TIMED_STEP gives. */
const LEAST_PSNR = 36;

/** It runs on engines of its own, whose high-water marks are the working memory. */
function trialOf(map: DepthMap, options: EncodeOptions): Trial & { peaks: number[] } {
  const engines = [new Engine('simd'), new Engine('simd')];
  const [encoder, decoder] = engines.map((engine) => stillCodec(() => engine));
  const stream = encoder.encode(map, options);
  const copy = decoder.decode(stream);
  const holds = options.step ? mapPsnr(map, copy) > LEAST_PSNR : isWithin(map.data, copy.data, 0);
  verify(holds, `${options.method} at ${describeSize(map)}`);
  return {
    bytes: stream.length,
    copy: copy.data,
    encode: { run: () => encoder.encode(map, options) },
    decode: { run: () => decoder.decode(stream) },
    peaks: engines.map(({ peakBytes }) => peakBytes),
  };
}

export async function run(quick: boolean): Promise<void> {
  // The large map is 3 by 3.33 mirrored copies of the small one.
  const small = sizeOf(1216, 824, quick);
  const large = { width: 3 * small.width, height: Math.round((10 * small.height) / 3) };
  const pixels = [small, large].map(({ width, height }) => width * height);
  const atBothSizes = (source: DepthMap) => [tiled(source, small), tiled(tiled(source, small), large)];
  const cases: [string, DepthMap, EncodeOptions][] = [
    ['Lossless', sensorFrames(quick)[0], { method: 'predictive' }],
    ['Lossless, fast', sensorFrames(quick)[0], { method: 'packed' }],
    ['Lossy', stills(quick)[0], { method: 'pyramid', step: TIMED_STEP }],
  ];
  const rows = [];
  for (const [name, source, options] of cases) {
    const trials = atBothSizes(source).map((map) => trialOf(map, options));
    const times = await raceTrials(trials, quick);
    const perPixel = (totals: number[]) => totals.map((total, i) => figure(total / pixels[i])).join(', ');
    rows.push([
      name,
      ...(['encode', 'decode'] as const).map((way) => perPixel(times.map((ms) => 1e6 * ms[way]))),
      ...[0, 1].map((way) => perPixel(trials.map(({ peaks }) => peaks[way]))),
    ]);
  }
  printTable(
    `Time and working memory for each pixel, at ${describeSize(small)} and then ${describeSize(large)}`,
    ['Coding', 'Encode, ns', 'Decode, ns', 'Encode, bytes', 'Decode, bytes'],
    rows,
  );
}
