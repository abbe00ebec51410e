// The frames that the predictive method's network learns from, as ranks, and random tiles of them.

import { applyBound } from '../../src/methods/exact/bound.js';
import { ExactFrame } from '../../src/methods/exact/frame.js';
import { rankFloats, rankIntegers, rankSize, toNearestRanks } from '../../src/methods/exact/palette.js';
import type { Engine, Pointer } from '../../src/runtime/engine.js';
import { headerOf } from '../../src/samples.js';
import { renderScene } from '../../src/scene/index.js';
import type { DepthMap } from '../../src/types.js';
import { corpusFrames, corpusList, corpusMap } from '../corpus.js';

export interface TrainingFrame {
  width: number;
  height: number;
  ranks: Int32Array;
  /** The frame before, in the same ranks. */
  earlier?: Int32Array;
}

/** Each kind of data, and its share of the tiles. */
export type TrainingSet = { share: number; examples: TrainingFrame[] }[];

function trainingFrameOf(engine: Engine, [map, before]: DepthMap[], maxError = 0): TrainingFrame {
  return engine.scope(() => {
    const frame = new ExactFrame(engine, headerOf(map));
    const history = {};
    const quantized = ({ data }: DepthMap): Pointer => {
      const samples = frame.put(data);
      const { memory } = applyBound(frame, data, samples, { effort: 'best', maxError }, history);
      Object.assign(history, { state: { samples: frame.take(samples), bound: memory } });
      return samples;
    };
    const earlier = before && quantized(before);
    const samples = quantized(map);
    const { palette } = frame.isInteger
      ? rankIntegers(frame, samples, 1)
      : rankFloats(frame, samples, frame.count >> 3);
    const kind = rankSize(frame, palette) === 2 ? Uint16Array : Int32Array;
    const read = (ranks: Pointer) => Int32Array.from(engine.view<Uint16Array | Int32Array>(kind, ranks, frame.count));
    return {
      ...map,
      ranks: read(samples),
      earlier: earlier ? read(toNearestRanks(frame, palette, earlier)) : undefined,
    };
  });
}

/** Ground truth from stereo has holes where one camera could not see; these are made the same way. */
function withOcclusions({ width, height, data }: DepthMap): DepthMap {
  const occluded = data.slice();
  for (let y = 0; y < height; y++) {
    for (let x = width - 1, leftmost = Infinity; x >= 0; x--) {
      const projected = x - data[y * width + x] / 6;
      if (projected > leftmost + 1) occluded[y * width + x] = 0;
      leftmost = Math.min(leftmost, projected);
    }
  }
  return { width, height, data: occluded };
}

export function buildTrainingSet(engine: Engine): TrainingSet {
  const pairs = corpusList('training-sensor').map(corpusFrames);
  const bothWays = pairs.flatMap((pair) => [pair, pair.toReversed()]);
  const stills = corpusList('training').map(corpusMap);
  const rendered = [1, 2, 3].map((seed) =>
    [1, 0].map((time) => renderScene({ width: 400, height: 300, seed, time, movingCamera: seed > 1 }).depth),
  );
  const inMillimeters = rendered.map((pair) =>
    pair.map((map) => ({ ...map, data: Uint16Array.from(map.data, (meters) => Math.round(1000 * meters)) })),
  );
  const examples = (sets: DepthMap[][], maxError = 0) => sets.map((set) => trainingFrameOf(engine, set, maxError));
  return [
    { share: 0.44, examples: examples(bothWays) },
    { share: 0.18, examples: [3, 8, 20].flatMap((maxError) => examples(pairs, maxError)) },
    { share: 0.28, examples: examples(stills.map((map, i) => [i % 2 ? map : withOcclusions(map)])) },
    { share: 0.1, examples: examples([...rendered, ...inMillimeters]) },
  ];
}

/** A tile of an example, mirrored at random. Half of those that have a frame before them go without it. */
export function drawTile(trainingSet: TrainingSet, width: number, height: number, random: () => number): TrainingFrame {
  let ticket = random();
  const { examples } =
    trainingSet.find(({ share }) => {
      ticket -= share;
      return ticket < 0;
    }) ?? trainingSet[0];
  const example = examples[Math.floor(random() * examples.length)];
  const left = Math.floor(random() * (example.width - width));
  const top = Math.floor(random() * (example.height - height));
  const [flipsX, flipsY, sign] = [random() < 0.5, random() < 0.5, random() < 0.5 ? 1 : -1];
  const cut = (ranks: Int32Array) => {
    const tile = new Int32Array(width * height);
    for (let y = 0; y < height; y++) {
      const row = (top + (flipsY ? height - 1 - y : y)) * example.width + left;
      for (let x = 0; x < width; x++) tile[y * width + x] = sign * ranks[row + (flipsX ? width - 1 - x : x)];
    }
    return tile;
  };
  return {
    width,
    height,
    ranks: cut(example.ranks),
    earlier: example.earlier && random() < 0.5 ? cut(example.earlier) : undefined,
  };
}
