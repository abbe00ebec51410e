// Whether time and working memory follow the pixel count.

import { METHOD_NAMES, methodNamed } from '../../src/methods/encoders.js';
import { Engine } from '../../src/runtime/engine.js';
import { stillCodec } from '../../src/stills/api.js';
import type { DepthMap, EncodeOptions, MethodName } from '../../src/types.js';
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
  const maps = { lossy: atBothSizes(stills(quick)[0]), exact: atBothSizes(sensorFrames(quick)[0]) };
  const timeRows = [];
  const memoryRows = [];
  for (const { name, family } of METHOD_NAMES.map((name) => methodNamed(name))) {
    const options = { method: name as MethodName, ...(family === 'lossy' && { step: TIMED_STEP }) };
    const trials = maps[family].map((map) => trialOf(map, options));
    const times = await raceTrials(trials, quick);
    const columns = (['encode', 'decode'] as const).flatMap((way) => {
      const [atSmall, atLarge] = times.map((ms, i) => (1e6 * ms[way]) / pixels[i]);
      return [atSmall, atLarge, atLarge / atSmall];
    });
    timeRows.push([name, ...columns.map(figure)]);
    memoryRows.push([name, ...[0, 1].flatMap((way) => trials.map(({ peaks }, i) => figure(peaks[way] / pixels[i])))]);
  }
  const sizes = `${describeSize(small)} (small) and ${describeSize(large)} (large)`;
  printTable(
    `Nanoseconds a pixel at ${sizes}`,
    ['Method', 'Encode, small', 'Encode, large', 'Ratio', 'Decode, small', 'Decode, large', 'Ratio'],
    timeRows,
  );
  printTable(
    'Working memory, in bytes a pixel',
    ['Method', 'Encode, small', 'Encode, large', 'Decode, small', 'Decode, large'],
    memoryRows,
  );
}
