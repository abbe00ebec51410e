// Trains the starting weights of the predictive method's network.
// Usage: npx tsx scripts/train/predictive.ts NEW.generated.ts
// The codec learns as it codes, so training is coding many tiles in a row.

import library from '#kernels/predictive';
import { codeRanks } from '../../src/methods/predictive/ranks.js';
import { MAX_INDEX, weightOfIndex, ZERO_CODE } from '../../src/methods/predictive/weights.js';
import { encodeStream } from '../../src/runtime/coder.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { seededRandom } from '../../src/scene/random.js';
import { buildTrainingSet, drawTile } from './predictive-frames.js';
import { tableWriter } from './table.js';

const TILES = 20_000;
const [TILE_WIDTH, TILE_HEIGHT] = [96, 40];
const [FIRST_RATE, LAST_RATE] = [0.01, 0.001];
/** Shrinks the weights a little after each tile, so that the random start fades. */
const DECAY = 0.01;
/** The result is the mean over these last tiles, and so favours none of them. */
const AVERAGED_TILES = 2000;

const writeTable = tableWriter(process.argv[2], 'three rendered rooms, in metres and in millimetres');
const engine = defaultEngine();
const kernels = engine.load(library);
const random = seededRandom(1);
const trainingSet = buildTrainingSet(engine);
const count = kernels.weightCount();
const weights = engine.put(Float32Array.from({ length: count }, () => 0.4 * (random() - 0.5)));
const mean = new Float64Array(count);

for (let tile = 0; tile < TILES; tile++) {
  const learningRate = FIRST_RATE + ((LAST_RATE - FIRST_RATE) * tile) / TILES;
  const { width, height, ranks, earlier } = drawTile(trainingSet, TILE_WIDTH, TILE_HEIGHT, random);
  engine.scope(() => {
    const planes = { width, height, size: 4, ranks: engine.put(ranks), earlier: earlier && engine.put(earlier) };
    const model = engine.allocate(kernels.modelBytes(1));
    encodeStream(engine, 2 * ranks.byteLength, () =>
      codeRanks(engine, { ...planes, model, weights, learningRate, decoding: false }),
    );
  });
  const learnt = engine.view(Float32Array, weights, count);
  for (let i = 0; i < count; i++) {
    learnt[i] *= 1 - DECAY * learningRate;
    if (tile >= TILES - AVERAGED_TILES) mean[i] += learnt[i] / AVERAGED_TILES;
  }
}

function characterOf(weight: number): string {
  let index = -MAX_INDEX;
  while (index < MAX_INDEX && weightOfIndex(index) + weightOfIndex(index + 1) < 2 * weight) index++;
  return String.fromCharCode(ZERO_CODE + index);
}

const characters = Array.from(mean, characterOf).join('');
writeTable(`export const WEIGHTS: string =\n  '${characters}';\n`);
