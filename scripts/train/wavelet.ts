// Trains the weights that SPIHT's model starts from, by letting one model learn ever more slowly from map after map.
// Usage: npm run build -- code && npx tsx scripts/train/wavelet.ts NEW.generated.ts

import { MODEL_BYTES, MODEL_WEIGHTS } from '../../assembly/methods/wavelet/model.js';
import { openSource } from '../../src/methods/lossy/levels.js';
import { prepareWavelet } from '../../src/methods/wavelet/encode.js';
import { PRIOR_UNIT } from '../../src/methods/wavelet/format.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { headerOf } from '../../src/samples.js';
import { renderScene } from '../../src/scene/index.js';
import { seededRandom } from '../../src/scene/random.js';
import type { DepthMap } from '../../src/types.js';
import { corpusList, corpusMap } from '../corpus.js';
import { tableWriter } from './table.js';

const ROOMS = 6;
/** One round through the maps for each. */
const RATES = [32, 24, 16, 12, 8, 8, 6, 6, 4, 4, 3, 3, 2, 2, 2, 2];
/** Steps are drawn from this range of octaves. */
const [FINEST, COARSEST] = [2.5, 7];

const writeTable = tableWriter(process.argv[2], `${ROOMS} rendered rooms`);
const random = seededRandom(1);
const toss = () => random() < 0.5;

/** The map mirrored, transposed and negated at random, so that the weights favour no direction or sign. */
function shuffled({ width, height, data }: DepthMap): DepthMap {
  const [mirror, flip, transpose, negate] = [toss(), toss(), toss(), toss()];
  const turned = Uint8Array.from(data, (_, i) => {
    const [x, y] = transpose ? [Math.floor(i / height), i % height] : [i % width, Math.floor(i / width)];
    const sample = data[(flip ? height - 1 - y : y) * width + (mirror ? width - 1 - x : x)];
    return negate ? 255 - sample : sample;
  });
  return transpose ? { width: height, height: width, data: turned } : { width, height, data: turned };
}

const maps = [
  ...corpusList('training').map(corpusMap),
  ...Array.from({ length: ROOMS }, (_, seed) => renderScene({ width: 480, height: 360, seed }).disparity),
];
const engine = defaultEngine();
const model = engine.allocate(MODEL_BYTES);
for (const rate of RATES) {
  for (const map of maps.map(shuffled)) {
    engine.scope(() => {
      const source = openSource(engine, headerOf(map), map.data);
      const step = source.scale * 2 ** (FINEST + random() * (COARSEST - FINEST));
      prepareWavelet(source, { effort: 'fast', learning: { model, rate } })(step);
    });
  }
}

const priors = Int8Array.from(engine.view(Int32Array, model, MODEL_WEIGHTS), (weight) =>
  Math.min(Math.max(Math.round(weight / PRIOR_UNIT), -127), 127),
);
const base64 = Buffer.from(priors.buffer).toString('base64');
writeTable(`export const PRIORS =\n  '${base64}';\n`);
