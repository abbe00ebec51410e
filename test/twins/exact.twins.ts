import exact from '#kernels/exact';
import packed from '#kernels/packed';
import predictive from '#kernels/predictive';
import { GRADIENT, GROUP, TEMPORAL } from '../../assembly/methods/packed/format.js';
import { MAX_GROUP_BLOCK_BYTES, MAX_GROUP_CONTROL_BYTES, OVERRUN_BYTES } from '../../assembly/methods/packed/planes.js';
import { putJob } from '../../src/methods/packed/planes.js';
import { codeRanks } from '../../src/methods/predictive/ranks.js';
import { trainedWeights } from '../../src/methods/predictive/weights.js';
import { encodeStream } from '../../src/runtime/coder.js';
import type { Twin } from './twin.js';

/** A slope with bands of holes, outliers, and noise that widens from row to row, so that every block code occurs. */
function ranksOf(width, height, random) {
  return Uint16Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    if ((x + 3 * y) % 200 > 120 || random() < 0.02) return 0;
    const noise = Math.floor(random() * (random() < 0.03 ? 2 ** (16 * random()) : 2 ** (y % 34 < 17 ? 1 : y % 17)));
    return 1000 + (x >> 2) + noise;
  });
}

function packing(engine, width, height, random, gradient) {
  const kernels = engine.load(packed);
  const groups = Math.ceil(width / GROUP) * height;
  const plane = engine.put(ranksOf(width, height, random));
  const earlier = gradient ? 0 : engine.put(ranksOf(width, height, random));
  const jobFor = (ranks) => putJob(engine, { width, height }, ranks, earlier, gradient ? GRADIENT : TEMPORAL);
  const job = jobFor(plane);
  const [control, blocks] = [
    engine.reserve(MAX_GROUP_CONTROL_BYTES * groups),
    engine.reserve(MAX_GROUP_BLOCK_BYTES * groups),
  ];
  const pack = () => kernels.packPlane(job, control, blocks) - blocks;
  const blockBytes = pack();
  const outputs = [
    [control, kernels.endOfControl() - control],
    [blocks, blockBytes],
  ];
  return { kernels, jobFor, pack, outputs };
}

const packingTwins = [0, 1].flatMap((gradient): Twin[] => [
  {
    name: `bit packing, ${gradient ? 'gradient' : 'temporal'} predictor`,
    prepare(engine, width, height, random) {
      const { pack, outputs } = packing(engine, width, height, random, gradient);
      return { run: pack, outputs };
    },
  },
  {
    name: `bit unpacking, ${gradient ? 'gradient' : 'temporal'} predictor`,
    prepare(engine, width, height, random) {
      const { kernels, jobFor, outputs } = packing(engine, width, height, random, gradient);
      const streams = Buffer.concat([
        ...outputs.map((output) => engine.takeBytes(...output)),
        Buffer.alloc(OVERRUN_BYTES),
      ]);
      const control = engine.put(streams);
      const [blocks, end] = [control + outputs[0][1], control + streams.length - OVERRUN_BYTES];
      const plane = engine.reserve(2 * (width * height + GROUP));
      const job = jobFor(plane);
      return {
        run: () => kernels.unpackPlane(job, control, blocks, end),
        outputs: [[plane, 2 * width * height]],
      };
    },
  },
]);

const modelTwins = ['normal', 'best'].map(
  (effort): Twin => ({
    name: `predictive model, ${effort} effort`,
    prepare(engine, width, height, random) {
      const [ranks, earlier] = [0, 1].map(() => engine.put(ranksOf(width, height, random)));
      const model = engine.allocate(engine.load(predictive).modelBytes(Number(effort === 'best')));
      const weights = effort === 'best' ? engine.put(trainedWeights()) : undefined;
      const job = { width, height, size: 2, ranks, earlier, model, weights, learningRate: 1 / 256, decoding: false };
      return {
        run: () => engine.scope(() => encodeStream(engine, 8 * width * height + 8, () => codeRanks(engine, job))),
        outputs: [],
      };
    },
  }),
);

export const twins: Twin[] = [
  {
    name: 'palette marking and look-up',
    prepare(engine, width, height, random) {
      const kernels = engine.load(exact);
      const count = width * height;
      const samples = engine.put(ranksOf(width, height, random));
      const table = engine.put(Uint16Array.from({ length: 65536 }, (_, i) => 3 * i + (width % 2)));
      const present = engine.allocate(65536);
      return {
        run() {
          kernels.markIntegers(samples, count, present);
          kernels.lookUpIntegers(samples, count, table);
        },
        outputs: [
          [samples, 2 * count],
          [present, 65536],
        ],
      };
    },
  },
  ...packingTwins,
  ...modelTwins,
];
