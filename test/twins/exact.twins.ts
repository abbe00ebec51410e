import exact from '#kernels/exact';
import packed from '#kernels/packed';
import predictive from '#kernels/predictive';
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
  const groups = Math.ceil(width / 64) * height;
  const plane = engine.put(ranksOf(width, height, random));
  const earlier = gradient ? 0 : engine.put(ranksOf(width, height, random));
  const scratch = engine.reserve(kernels.scratchBytes(width));
  const [control, blocks] = [engine.reserve(10 * groups), engine.reserve(132 * groups)];
  const pack = () => kernels.packPlane(plane, earlier, width, height, gradient, scratch, control, blocks) - blocks;
  const blockBytes = pack();
  const outputs = [
    [control, kernels.endOfControl() - control],
    [blocks, blockBytes],
  ];
  return { kernels, earlier, scratch, pack, outputs };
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
      const { kernels, earlier, scratch, outputs } = packing(engine, width, height, random, gradient);
      const streams = Buffer.concat([...outputs.map((output) => engine.takeBytes(...output)), Buffer.alloc(160)]);
      const control = engine.put(streams);
      const [blocks, end] = [control + outputs[0][1], control + streams.length - 160];
      const plane = engine.reserve(2 * (width * height + 64));
      return {
        run: () => kernels.unpackPlane(plane, earlier, width, height, gradient, scratch, control, blocks, end),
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
