// Trains the light network that predicts a contour from the moved contours of the frame before, after a build:
// `npx tsx scripts/train/motion.ts src/methods/motion/<name>.generated.ts [effort]`. It shares the light move network's
// inputs, so it must be trained again if those change.

import library from '#kernels/hints';
import { LIGHT_INPUTS } from '../../assembly/contours/light.js';
import { LIGHT_HINT_INPUTS } from '../../assembly/contours/light-hint.js';
import { WALKER_WORDS } from '../../assembly/contours/walker.js';
import { GROUP } from '../../assembly/runtime/network/layer.js';
import { encodeContours, traceContours } from '../../src/contours/index.js';
import { openSource } from '../../src/methods/lossy/levels.js';
import { referenceOf } from '../../src/methods/lossy/reference.js';
import { hintOf, move, sceneOf } from '../../src/methods/motion/predict.js';
import { pruneChains, searchField } from '../../src/methods/motion/search.js';
import { preparePyramid } from '../../src/methods/pyramid/encode.js';
import { PYRAMID_1 } from '../../src/methods/pyramid/revisions.js';
import { Engine, type Pointer } from '../../src/runtime/engine.js';
import { copyPlane } from '../../src/runtime/grid.js';
import { unpackNetwork } from '../../src/runtime/network.js';
import { headerOf } from '../../src/samples.js';
import { seededRandom } from '../../src/scene/random.js';
import { Examples } from './examples.js';
import { moveLoss } from './lossy/losses.js';
import { trainingPairs } from './motion/pairs.js';
import { tableWriter } from './table.js';
import { Trainer } from './trainer.js';

const writeTable = tableWriter(process.argv[2], 'rendered rooms, and those maps as layers in motion');
/** Scales the amount of data and of training. */
const effort = Number(process.argv[3] ?? 1);
const PAIRS = Math.ceil(400 * effort);
const QUOTA = 3000;
const INPUTS = LIGHT_HINT_INPUTS + LIGHT_INPUTS;
/** One input is the network's own recent surprise, so a short first round comes before the examples that count. */
const ROUNDS = [1e6, 30e6];

const engine = new Engine('simd');
const random = seededRandom(1);
const nextPair = trainingPairs();

/** Finds the contours of a pair's second frame, after its first as a keyframe. Its blocks stay in the arena. */
function study() {
  const { maps, unit } = nextPair(random);
  const sampleStep = unit * 5 * 24 ** random();
  const settings = { effort: 'normal' } as const;
  const frame = openSource(engine, headerOf(maps[1]), maps[1].data);
  const reference = engine.scope(() => {
    const first = openSource(engine, headerOf(maps[0]), maps[0].data);
    const keyframe = preparePyramid(PYRAMID_1.format, first, { effort: 'fast', step: sampleStep });
    return referenceOf(first, keyframe(sampleStep * first.scale).plane);
  });
  const scene = sceneOf(frame, reference, sampleStep * frame.scale);
  searchField(frame, scene, settings.effort);
  const moved = move(frame, scene);
  const kept = pruneChains(frame, scene, moved, traceContours(frame, scene.step, settings));
  const surface = () => ({ ...frame, links: copyPlane(engine, frame.grid, frame.links, 1) });
  const { bytes, chains } = encodeContours(surface(), kept);
  const { recordHintedMoves } = engine.load(library);
  const record = (log: Pointer, network: Pointer) =>
    recordHintedMoves(
      log,
      network,
      hintOf(surface(), moved),
      chains,
      engine.reserve(4 * WALKER_WORDS),
      frame.grid.stride,
    );
  return { record, pixels: maps[1].data.length, weight: 1 / Math.sqrt(100 + bytes.length) };
}

const studies = Array.from({ length: PAIRS }, study);
const trainer = new Trainer([INPUTS, GROUP, GROUP, 3]);
for (const draws of ROUNDS) {
  const examples = new Examples(INPUTS, PAIRS * QUOTA);
  const network = engine.put(unpackNetwork(trainer.pack()));
  for (const { record, pixels, weight } of studies) {
    engine.scope(() =>
      examples.sample(
        examples.record(engine, pixels, (log) => record(log, network)),
        QUOTA,
        weight,
        random,
      ),
    );
  }
  const nats = trainer.fit(examples, moveLoss, { draws: draws * effort, rate: 6e-3, decay: 0.01 });
  console.log(`${examples.count} moves at ${(nats / Math.LN2).toFixed(3)} bits`);
}
const { widths, units } = trainer.pack();
writeTable(`export const LIGHT_HINT_NETWORK = {\n  widths: [${widths.join(', ')}],\n  units: '${units}',\n};\n`);
