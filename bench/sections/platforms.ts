// The default methods on each back end, and lossy video in Chromium.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { launchChromium } from '../../scripts/chromium.js';
import { BACKENDS } from '../../src/runtime/backends.js';
import { bytesOf } from '../../src/samples.js';
import { renderScene } from '../../src/scene/index.js';
import type { DepthMap, EncodeOptions } from '../../src/types.js';
import { printTable } from '../papers/support/table.js';
import { edgelOn, raceTrials, verify, verifyAlike } from '../support/contender.js';
import { BACKEND_NAMES, builtPath, edgel, TIMED_STEP } from '../support/edgel.js';
import { figure } from '../support/figures.js';
import { describeSize, largeStill, type NamedMap, type Size, sensorFrames, sizeOf } from '../support/inputs.js';
import type { Filmed, timeVideo } from '../support/video-page.js';

const FRAMES = 16;
const ROUNDS = 5;

async function rowOf(name: string, map: NamedMap, options: EncodeOptions, quick: boolean): Promise<string[]> {
  const trials = [];
  for (const backend of BACKENDS) trials.push(await edgelOn(backend, name, () => options).trial(map, 0));
  verifyAlike(name, trials);
  const times = await raceTrials(trials, quick);
  return [name, map.name, ...times.map(({ encode, decode }) => `${figure(encode)} / ${figure(decode)}`)];
}

async function printBackends(quick: boolean): Promise<void> {
  const [[sensor], still] = [sensorFrames(quick), largeStill(quick)];
  const rows = [
    await rowOf('Lossless', sensor, {}, quick),
    await rowOf('Lossless, fast', sensor, { effort: 'fast' }, quick),
    await rowOf(`\`step: ${TIMED_STEP}\``, still, { step: TIMED_STEP }, quick),
  ];
  printTable('Milliseconds to encode / decode', ['Coding', 'Input', ...BACKENDS.map((b) => BACKEND_NAMES[b])], rows);
}

const film = (size: Size): DepthMap[] =>
  Array.from({ length: FRAMES }, (_, time) => ({
    ...size,
    data: renderScene({ ...size, time, movingCamera: true }).disparity.data,
  }));

async function printChromium(quick: boolean): Promise<void> {
  const browser = await (async () => launchChromium())().catch(() => undefined);
  if (!browser) return console.log('Not installed: Chromium.\n');
  try {
    const entryPoints = [fileURLToPath(new URL('../support/video-page.ts', import.meta.url))];
    const { outputFiles } = await build({ entryPoints, bundle: true, globalName: 'bench', write: false });
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const rows = [];
    for (const size of [sizeOf(640, 480, quick), sizeOf(1920, 1080, quick)]) {
      const maps = film(size);
      const frames = maps.map(({ data }) => Buffer.from(bytesOf(data)).toString('base64'));
      const filmed: Filmed = { ...size, frames, step: TIMED_STEP, rounds: quick ? 1 : ROUNDS };
      const timed = await page.evaluate(
        (args) => (globalThis as unknown as { bench: { timeVideo: typeof timeVideo } }).bench.timeVideo(...args),
        [readFileSync(builtPath('index.js'), 'utf8'), filmed] as const,
      );
      const { length } = edgel.encodeSequence(maps, { step: TIMED_STEP });
      verify(timed.frames === FRAMES && timed.bytes === length, 'Chromium differs from Node');
      rows.push([describeSize(size), ...[timed.encode, timed.decode].map((ms) => figure((1000 * FRAMES) / ms))]);
    }
    const title = `Frames a second in Chromium ${browser.version()}: ${FRAMES} rendered frames from a moving camera`;
    printTable(`${title}, at \`step: ${TIMED_STEP}\``, ['Size', 'Encode', 'Decode'], rows);
  } finally {
    await browser.close();
  }
}

export async function run(quick: boolean): Promise<void> {
  await printBackends(quick);
  await printChromium(quick);
}
